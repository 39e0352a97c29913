#pragma once

#include <memory>
#include <vector>

#include "cli/inputs.h"
#include "expand/core/program.h"

namespace relata::cli {

/// The programs to run for their tests, in path order. Leaves out a file that another of them
/// loads, and of the files found in folders, those with no miniKanren tests.
std::vector<std::shared_ptr<const Program>> selectTestPrograms(Inputs& inputs);

}  // namespace relata::cli
