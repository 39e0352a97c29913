#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/symbol.h"
#include "expand/core/dialect.h"

namespace relata::core {

/// The primitives that analysis or the solver's compiler treat specially.
enum class Intrinsic : std::uint8_t {
  None,
  Succeed,       ///< a goal, not a procedure
  Fail,          ///< a goal, not a procedure
  Unify,         ///< `==`, with the dialect's occurs check
  UnifyChecked,  ///< `==-check`
  Disunify,      ///< `=/=`
  Symbolo,
  Numbero,
  Stringo,
  Absento,
  Conj2,
  Disj2,
  Once,  ///< the second edition's `once`
  Ifte,
  CallFresh,
  LimitCalls,   ///< `(%limit-calls n counter goal)`, the heart of `lambda-limited`
  NewVariable,  ///< `(var name)`
  Cons,
  List,
  ListStar,  ///< `cons*`, `list*`
  Append,
  Apply,
  Values,
  CallWithValues,
  Try,
  Parameterize,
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
};

/// Null when `name` is no primitive of that host.
const Primitive* findPrimitive(Symbol name, Host host);
std::span<const Primitive> allPrimitives();

}  // namespace relata::core
