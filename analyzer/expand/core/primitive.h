#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/symbol.h"
#include "language/goals.h"

namespace relata::core {

/// The primitives that analysis or the solver's compiler treat specially.
enum class Intrinsic : std::uint8_t {
  None,
  NewVariable,  ///< `(var name)`
  Cons,
  List,
  ListStar,  ///< `cons*`, `list*`
  Append,
  Apply,
  Values,
  CallWithValues,
};

/// A built-in name that the solver implements in C++. Procedures that call procedures, such as
/// `map`, are Scheme in the prelude.
struct Primitive {
  static constexpr std::uint8_t anyCount = 255;

  std::string_view name;
  std::uint8_t minArguments = 0;
  std::uint8_t maxArguments = 0;
  /// Bit i: argument i being a logic variable raises an error, as for `car` and `+`.
  /// Bit 7 stands for every later argument too.
  std::uint8_t strictArguments = 0;
  /// Writes output or changes state, so goals are never reordered across it.
  bool hasEffect = false;
  /// Its result can be a goal: true of `==` and `car`, false of `+`, `list` and `display`.
  bool mayReturnGoal = false;
  Intrinsic intrinsic = Intrinsic::None;
  /// Set when the other host lacks the name or gives it another meaning.
  std::optional<Host> onlyIn = {};
  /// Its row in the table of goals, if it has one.
  const BuiltinGoal* goal = nullptr;

  /// `succeed` and `fail` are goals, and no procedures.
  bool isGoalValue() const { return goal != nullptr && !goal->isApplied(); }
};

/// Null when `name` is no primitive of that host.
const Primitive* findPrimitive(Symbol name, Host host);
std::span<const Primitive> allPrimitives();

}  // namespace relata::core
