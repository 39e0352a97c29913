#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/source.h"

namespace relata::trace {

/// A local name, and an expression for its value; none while it is unbound.
struct ShownValue {
  std::string name;
  std::optional<std::string> value;

  bool operator==(const ShownValue&) const = default;
};

/// A goal as its author wrote it, with the values of the local names in it.
struct ShownGoal {
  Span span = {};
  std::string text = {};
  std::vector<ShownValue> values = {};
};

}  // namespace relata::trace
