#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.h"

/// libFuzzer's entry point. scripts/fuzz names the target in $RELATA_FUZZ_TARGET.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("RELATA_FUZZ_TARGET");
  static const auto target = relata::fuzzing::allTargets().at(name != nullptr ? name : "reader");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
