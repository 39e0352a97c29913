#pragma once

#include <memory>

#include "evaluate/evaluate.h"

namespace relata::evaluate {

/// What a sandboxed engine evaluates in place of `written`: the same files, with procedural macros
/// run and, for `Imported`, the implementation read as plain Scheme. Null when `written` will do.
/// `Options::limit` is written into `limited`, since the project's own `run` knows no other count.
/// Throws `BudgetExhausted` when cancelled.
std::shared_ptr<const Program> prepareFor(Engine engine, const Program& written,
                                          const Options& options, const core::Run* limited);

/// The outermost expression of `program` that stands where `expr` does in another expansion: for a
/// test, a test. Null without one.
const core::Expr* counterpartOf(const core::Expr& expr, const Program& program);

}  // namespace relata::evaluate
