#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "language/dialects.h"

namespace relata {

/// A name that a program may use without defining it.
struct BuiltinName {
  enum class Kind : std::uint8_t { GoalForm, Form, Relation, Procedure };
  Kind kind = Kind::Procedure;
  std::string_view name;
  /// As in `(fresh (x ...) goal ...)`; empty for a primitive, whose `Primitive` has its arity.
  std::string_view signature;
  /// One sentence; may be empty.
  std::string_view summary;
};

/// The built-in forms, primitives and bundled definitions, sorted by name. Built on first use.
const std::vector<BuiltinName>& builtinNames(Dialect dialect, Host host);

/// Null when `name` is not among them.
const BuiltinName* findBuiltinName(std::string_view name, Dialect dialect, Host host);

}  // namespace relata
