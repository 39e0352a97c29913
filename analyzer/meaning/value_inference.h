#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "expand/core/program.h"

namespace relata::meaning {

/// What an expression evaluates to, over all its paths.
struct KnownValue {
  enum class Sort : std::uint8_t {
    Unknown,
    Goal,
    Data,
    LogicVariable,
    Procedure,
    Never,  ///< it does not return
  };
  /// What it is certain to be.
  Sort sort = Sort::Unknown;
  /// Which procedure, when that is known: a `Lambda` or a `CaseLambda`, or else a primitive.
  const core::Expr* procedure = nullptr;
  const core::Primitive* primitive = nullptr;
  /// Some path is seen to give a goal.
  bool mayBeGoal = sort == Sort::Goal;
  /// What it can be as a term, judged by the constructors that it ends in.
  Sorts terms = sort == Sort::Never ? 0 : sort::any;

  bool operator==(const KnownValue&) const = default;
  bool is(Sort other) const { return sort == other; }
  /// Null unless it is a procedure from the table of goals.
  const BuiltinGoal* builtinGoal() const {
    return primitive != nullptr ? primitive->goal : nullptr;
  }
  /// Null for anything but a plain `lambda`.
  const core::Lambda* lambda() const {
    return procedure != nullptr ? procedure->as<core::Lambda>() : nullptr;
  }
  bool isBundled() const;
  /// False only for a known procedure that cannot take that many arguments.
  bool accepts(std::size_t count) const;
};

/// Infers values on demand, through names, `let`, `if` and calls. Each definition is looked at
/// once. One thread uses it.
class ValueInference {
 public:
  explicit ValueInference(const Program& program);

  /// Makes the values of a `let`'s names known.
  void enter(const core::Let& let);

  KnownValue of(const core::Expr& expr);
  /// What a name holds when any one of `definitions` may be in force.
  KnownValue ofAny(std::span<const core::Define* const> definitions);
  KnownValue resultOf(const KnownValue& callee);

 private:
  struct Slot {
    const core::Expr* expr = nullptr;
    KnownValue value = {};
    bool known = false;
  };

  KnownValue infer(const core::Expr& expr);
  KnownValue ofBinding(const core::Binding& binding);

  std::vector<Slot> slots_;
  std::unordered_map<const core::Lambda*, KnownValue> results_;
  const core::Lambda* current_ = nullptr;
  std::uint32_t depth_ = 0;
};

}  // namespace relata::meaning
