#pragma once

#include <string>
#include <vector>

namespace relata::platform {

/// Call it first in `main`. It makes the standard streams carry bytes unchanged, and a console show
/// UTF-8 and escape sequences. Returns the arguments as UTF-8, without the program's name.
std::vector<std::string> setUpProcess(int argc, const char* const* argv);

/// UTF-8; empty when it is not set.
std::string environmentValue(const char* name);

/// Relata's own folders, which may not exist yet: for what can be made again, and for what should
/// last, such as a history. Empty for a user who has none.
std::string cacheFolder();
std::string stateFolder();

}  // namespace relata::platform
