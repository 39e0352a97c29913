#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "expand/core/program.h"

namespace relata::expand {

/// A conditional in a harness that depends on what the harness is given.
struct Decision {
  /// The weakest evidence of a test comes first.
  enum class Basis : std::uint8_t {
    Other,
    Truth,       ///< of one given value
    Comparison,  ///< of two
    Equality,    ///< of two by `equal?`, where a difference is the failure
  };
  Basis basis = Basis::Other;
  /// The expressions of the use whose values it depends on.
  std::vector<const core::Expr*> operands = {};
  /// One of its arms is seen to be the failure. Otherwise they only have different effects.
  bool showsFailure = false;

  bool compares() const { return basis >= Basis::Comparison; }
};

/// What a use of a macro or a procedure does with the code that it is given.
struct HarnessReading {
  /// The one that is most like a test's, if there is any.
  std::optional<Decision> decision;
  std::size_t comparisonCount = 0;
  /// What its failing arms show, and nothing else in it does.
  std::vector<std::string_view> complaints;
  bool raises = false;
  /// A failing arm speaks of failure, in its output or its error.
  bool speaksOfFailure = false;
  bool displays = false;
  /// An operand is also stored or acted on, or given code is a statement or the result, as in a
  /// form of control. So there is more to it than a comparison.
  bool usesOperands = false;
  /// It has a test inside it, which gives the verdict.
  bool holdsTest = false;
  /// Given code that it runs in an engine, or under a handler of errors.
  const core::Expr* timed = nullptr;
  const core::Expr* guarded = nullptr;
  /// All that the user wrote in the use, as code or as quoted data, and what of that is called.
  std::vector<const core::Expr*> given;
  std::vector<const core::Expr*> called;
};

/// Follows `use` into the user's procedures that it calls, to a small depth. It goes by bindings
/// and code, and by no name of the user's.
HarnessReading readHarness(const Program& program, const core::Expr& use);

/// The user's procedure that a global always is; else null.
const core::Lambda* usersProcedureOf(const core::Expr& callee);

}  // namespace relata::expand
