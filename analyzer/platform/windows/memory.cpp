#include "platform/memory.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <mutex>

#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

/// Windows charges for memory when it is committed, touched or not. So a reservation is committed
/// piece by piece, from the fault of its first touch.
class Reservations {
 public:
  /// Never destroyed, since threads may outlive `main`.
  static Reservations& all() {
    static auto* const reservations = new Reservations();
    return *reservations;
  }

  void add(void* region, std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    sizes_[std::bit_cast<std::uintptr_t>(region)] = bytes;
  }

  void remove(void* region) {
    const std::scoped_lock lock(mutex_);
    sizes_.erase(std::bit_cast<std::uintptr_t>(region));
  }

 private:
  Reservations() { AddVectoredExceptionHandler(1, onFault); }

  static LONG WINAPI onFault(EXCEPTION_POINTERS* fault) {
    const EXCEPTION_RECORD& record = *fault->ExceptionRecord;
    return record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION &&
                   all().commitAround(record.ExceptionInformation[1])
               ? EXCEPTION_CONTINUE_EXECUTION
               : EXCEPTION_CONTINUE_SEARCH;
  }

  bool commitAround(std::uintptr_t address) {
    constexpr std::size_t pieceBytes = std::size_t{4} << 20U;
    const std::scoped_lock lock(mutex_);
    const auto next = sizes_.upper_bound(address);
    if (next == sizes_.begin()) return false;
    const auto [start, size] = *std::prev(next);
    if (address - start >= size) return false;
    const std::size_t offset = (address - start) / pieceBytes * pieceBytes;
    return VirtualAlloc(std::bit_cast<void*>(start + offset), std::min(pieceBytes, size - offset),
                        MEM_COMMIT, PAGE_READWRITE) != nullptr;
  }

  std::mutex mutex_;
  std::map<std::uintptr_t, std::size_t> sizes_;
};

}  // namespace

void* reserveMemory(std::size_t bytes) {
  void* region = VirtualAlloc(nullptr, bytes, MEM_RESERVE, PAGE_READWRITE);
  if (region != nullptr) Reservations::all().add(region, bytes);
  return region;
}

void releaseMemory(void* region, std::size_t /*bytes*/) {
  Reservations::all().remove(region);
  VirtualFree(region, 0, MEM_RELEASE);
}

/// Large pages need a privilege that users lack.
void preferHugePages(void* /*part*/, std::size_t /*bytes*/) {}

/// The system's heap does so unasked.
void returnLargeBlocksToSystem() {}

}  // namespace relata::platform
