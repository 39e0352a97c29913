#pragma once

namespace relata::cli {

/// Does what the arguments ask, and returns the process's exit status.
int runCommandLine(int argc, const char* const* argv);

}  // namespace relata::cli
