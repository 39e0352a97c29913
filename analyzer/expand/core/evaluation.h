#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "expand/core/core.h"

/// How the expander and the evaluator of Scheme call each other, for procedural macros and `eval`.
///
/// Values pass between them as data with no place. Among those, a syntax object is a `Foreign`
/// datum whose `tail` is the syntax, which lasts as long as the program.
namespace relata {

/// Why a macro, or a request to the expander, gave no result.
struct SyntaxFailure {
  /// The code is at fault, as opposed to needing what Relata lacks.
  bool isError = false;
  std::string message;
  /// It used up its budget.
  bool passedLimit = false;
};

inline Datum syntaxObjectOf(const Datum& syntax) {
  return {.kind = DatumKind::Foreign, .tail = &syntax};
}

/// Null unless `value` is a syntax object.
inline const Datum* syntaxIn(const Datum& value) {
  return value.kind == DatumKind::Foreign ? value.tail : nullptr;
}

/// The expander, as evaluated code sees it. It reads no files. Each call may throw `SyntaxFailure`
/// and `BudgetExhausted`.
class SyntaxEnvironment {
 public:
  virtual ~SyntaxEnvironment() = default;
  /// Carries out the list `(operation argument ...)`. The result lasts until the next call.
  virtual const Datum& perform(const Datum& request, const Allowance& allowance) = 0;
  /// What `eval` must evaluate for `form`, in order, after any new `lateDefinitions`.
  virtual std::vector<const core::Expr*> expand(const Datum& form, const Allowance& allowance) = 0;
  /// Definitions that the program left out and `eval` has needed. The list only grows.
  virtual core::Exprs lateDefinitions() const = 0;
};

/// Evaluates code while its program is being expanded, apart from any run of that program.
class MacroEvaluator {
 public:
  virtual ~MacroEvaluator() = default;
  /// Evaluates a definition, or an expression for its effect. Throws only when cancelled.
  virtual std::optional<SyntaxFailure> evaluate(const core::Expr& form,
                                                const Allowance& allowance) = 0;
};

}  // namespace relata
