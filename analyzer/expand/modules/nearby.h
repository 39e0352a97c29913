#pragma once

#include <vector>

#include "base/file_system.h"
#include "expand/core/program.h"

namespace relata::expand {

/// For the names that are unbound in the entry, the first file beside it, or else one folder up,
/// that defines each at its top level and is no part of the program.
std::vector<NearbyDefinition> definitionsNearby(const Program& program, const FileSystem& files);

}  // namespace relata::expand
