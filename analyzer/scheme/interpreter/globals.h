#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "expand/core/core.h"
#include "scheme/runtime/heap.h"

namespace relata::scheme {

/// The values of top-level names, by the ids of their bindings. `eval` and macros add ids.
class Globals final : private Roots {
 public:
  explicit Globals(Heap& heap) : Roots(heap), heap_(heap) {}

  /// Absent while the global is undefined.
  Value operator[](std::uint32_t id) const {
    return id < values_.size() ? values_[id] : Value::absent();
  }
  void declare(std::uint32_t id);
  Value declared(std::uint32_t id) const { return values_[id]; }

  /// The global's value, if code may embed it: it never moves, and is not expected to change.
  std::optional<Value> relyOn(const core::Binding& binding);
  /// Gives true when code has relied on the old value. All such code must then be compiled again.
  bool set(std::uint32_t id, Value value);

 private:
  struct History {
    bool defined = false;
    bool reliedOn = false;
    std::uint8_t surprises = 0;
  };

  void traceRoots(Heap& heap) override;

  Heap& heap_;
  std::vector<Value> values_;
  std::vector<History> histories_;
  /// Most ids belong to locals, which the collector need not visit.
  std::vector<std::uint32_t> defined_;
};

}  // namespace relata::scheme
