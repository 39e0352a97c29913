#pragma once

#include <memory>
#include <vector>

#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::mutation {

/// The insertions that declare the inferred types of the relations in one of a program's files.
std::vector<TextEdit> declarationsFor(std::shared_ptr<const Program> program,
                                      const SourceFile& file);

}  // namespace relata::mutation
