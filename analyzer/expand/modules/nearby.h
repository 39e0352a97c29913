#pragma once

#include <string>
#include <vector>

#include "expand/core/program.h"

/// What the files around the entry show of how it is loaded. They are the sources beside it and one
/// folder up, those that the makefiles and shell scripts there name, and all that these load.
namespace relata::expand {

/// Fills in `definedNearby` and `mayFollowOtherFiles`.
void searchNearby(Program& program, const FileSystem& files);

/// The path of a miniKanren implementation in the entry's folder that it does not import; or empty.
std::string implementationBeside(const Program& program, const FileSystem& files);

/// The files around the entry that have a `call/fresh` other than the book's, if the entry uses the
/// built-in one.
std::vector<std::string> microKanrensNearby(const Program& program, const FileSystem& files);

}  // namespace relata::expand
