#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "language/dialects.h"

namespace relata::expand {

/// The name of a published version that the solver reproduces under `dialect`, and that has every
/// one of `fingerprints`. Empty without one.
std::string_view knownVersionWith(std::span<const std::uint64_t> fingerprints, Dialect dialect);

}  // namespace relata::expand
