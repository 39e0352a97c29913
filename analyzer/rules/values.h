#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "expand/program.h"

namespace relata::rules {

/// What an expression is certain to evaluate to.
struct Value {
  enum class Sort : std::uint8_t {
    Unknown,
    Goal,
    Data,
    LogicVariable,
    Procedure,
    Never,  ///< it does not return
  };
  Sort sort = Sort::Unknown;
  /// Which procedure, when that is known: a `Lambda` or a `CaseLambda`, or else a primitive.
  const core::Expr* procedure = nullptr;
  const core::Primitive* primitive = nullptr;

  bool operator==(const Value&) const = default;
  bool is(Sort other) const { return sort == other; }
  bool is(core::Intrinsic intrinsic) const {
    return primitive != nullptr && primitive->intrinsic == intrinsic;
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
class Values {
 public:
  explicit Values(const Program& program);

  /// Makes the values of a `let`'s names known.
  void enter(const core::Let& let);

  Value of(const core::Expr& expr);
  /// What a name holds when any one of `definitions` may be in force.
  Value ofAny(std::span<const core::Define* const> definitions);
  Value resultOf(const Value& callee);

 private:
  struct Slot {
    const core::Expr* expr = nullptr;
    Value value = {};
    bool known = false;
  };

  Value infer(const core::Expr& expr);
  Value ofBinding(const core::Binding& binding);

  std::vector<Slot> slots_;
  std::unordered_map<const core::Lambda*, Value> results_;
  const core::Lambda* current_ = nullptr;
  std::uint32_t depth_ = 0;
};

}  // namespace relata::rules
