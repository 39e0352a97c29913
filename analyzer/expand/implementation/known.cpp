#include "expand/implementation/known.h"

#include <algorithm>
#include <string>

#include "base/text.h"

namespace relata::expand {
namespace {

/// A version that was compared with the solver; docs/engines.md tells how. It lists only the goals
/// and forms on which the two agree, each as the fingerprint of all the definitions that it
/// reaches.
struct KnownVersion {
  std::string_view name;
  Dialect dialect;
  std::string_view fingerprints;
};

constexpr KnownVersion knownVersions[] = {
#include "expand/implementation/known_versions.inc"
};

}  // namespace

std::string_view knownVersionWith(std::span<const std::uint64_t> fingerprints, Dialect dialect) {
  for (const KnownVersion& version : knownVersions) {
    const auto isListed = [&](std::uint64_t fingerprint) {
      return version.fingerprints.find(format("{:016x}", fingerprint)) != std::string_view::npos;
    };
    if (version.dialect == dialect && std::ranges::all_of(fingerprints, isListed)) {
      return version.name;
    }
  }
  return {};
}

}  // namespace relata::expand
