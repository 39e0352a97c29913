#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>

#include "base/arena.h"
#include "solver/runtime/runtime.h"

namespace relata::solver {

/// Values that compiled code embeds. They live outside the heap, so they never move.
class Constants {
 public:
  explicit Constants(Runtime& runtime) : runtime_(runtime) {}

  /// The same value each time. Nothing when the datum holds something that has no value here.
  std::optional<Value> valueOf(const core::Constant& constant);
  Value object(Type type, Values fields);

 private:
  std::optional<Value> convert(const Datum& datum);
  std::optional<Value> convertSequence(const Datum& datum);
  Value convertString(std::string_view text);
  Value copyOfAtom(Value atom);

  Runtime& runtime_;
  Arena arena_;
  std::unordered_map<const core::Constant*, std::optional<Value>> known_;
  std::unordered_map<std::string_view, Value> strings_;
};

}  // namespace relata::solver
