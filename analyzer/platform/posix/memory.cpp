#include "platform/memory.h"

#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace relata::platform {

void* reserveMemory(std::size_t bytes) {
  void* region = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return region == MAP_FAILED ? nullptr : region;
}

void releaseMemory(void* region, std::size_t bytes) { munmap(region, bytes); }

void preferHugePages([[maybe_unused]] void* part, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(part, bytes, MADV_HUGEPAGE);
#endif
}

void returnLargeBlocksToSystem() {
#ifdef __GLIBC__
  // This is the threshold that glibc starts with. Left alone, it moves ever larger blocks into
  // each thread's heap, which then keeps them.
  constexpr int largeBlockBytes = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, largeBlockBytes);
  // Each keystroke frees and takes about the same small blocks. Handing those back too costs a
  // fifth of its time in page faults.
  constexpr int keptFreeBytes = 8 << 20;
  mallopt(M_TRIM_THRESHOLD, keptFreeBytes);
#endif
}

}  // namespace relata::platform
