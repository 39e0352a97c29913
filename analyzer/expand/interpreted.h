#pragma once

#include <memory>

#include "expand/core/program.h"

namespace relata {

/// The same files expanded with `ExpandOptions::interpretImplementation`, so that spans compare
/// equal between the two programs. Null when `program` imports no implementation's text.
std::shared_ptr<const Program> withImplementationInterpreted(const Program& program,
                                                             const Allowance& allowance);

}  // namespace relata
