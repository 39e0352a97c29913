#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>

#include "scheme/runtime/runtime.h"

namespace relata::scheme {

/// The values of written data. They live outside the heap, so that compiled code can embed them.
class Constants {
 public:
  explicit Constants(Runtime& runtime) : runtime_(runtime) {}

  /// The same value each time. Nothing when the datum holds something that has no value here.
  std::optional<Value> valueOf(const core::Constant& constant);
  /// A new value each time.
  std::optional<Value> convert(const Datum& datum);

 private:
  std::optional<std::vector<Value>> convertItems(const Datum& datum);
  std::optional<Value> convertSequence(const Datum& datum);
  std::optional<Value> convertForeign(std::string_view text);
  std::optional<Value> convertTagged(std::string_view tag, const Datum& datum);
  Value convertString(std::string_view text);

  Runtime& runtime_;
  std::size_t foreignDepth_ = 0;
  std::unordered_map<const core::Constant*, std::optional<Value>> known_;
  std::unordered_map<std::string_view, Value> strings_;
};

}  // namespace relata::scheme
