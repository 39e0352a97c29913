#pragma once

#include <cstdint>

#include "solver/runtime/heap.h"

namespace relata::solver {

/// A persistent map from a variable's age to its content, held in one heap value: a trie on the
/// age's digits, highest first, so that variables made together share their nodes. It is how a
/// parked branch keeps what it did to variables that other branches can see.
class BindingMap {
 public:
  static constexpr Value empty = Value::absent();

  /// Absent when there is no entry.
  static Value find(Value map, std::uint64_t age) {
    if (map == empty) return map;
    unsigned shift = map.asObject().level() * digitBits;
    if (age >> shift >= width) return empty;
    for (;; shift -= digitBits) {
      map = map.asObject()[age >> shift & (width - 1)];
      if (shift == 0 || map == empty) return map;
    }
  }

  /// Starts a new version of `original`. Nodes that it copies are changed in place from then on,
  /// so a batch of entries copies each node once.
  BindingMap(Heap& heap, Value original) : heap_(heap), own_(heap.top()), root_(original) {}

  void set(std::uint64_t age, Value content) {
    if (root_ == empty) root_ = newNode(0);
    while (age >> (root_.asObject().level() * digitBits) >= width) {
      const Value lower = std::exchange(root_, newNode(root_.asObject().level() + 1));
      root_.asObject()[0] = lower;
    }
    Value* link = &root_;
    for (unsigned level = root_.asObject().level() + 1; level-- > 0;) {
      if (*link == empty) {
        *link = newNode(level);
      } else if (link->address() < own_) {
        *link = Value::tagged(
            std::copy_n(link->address(), 1 + width, heap_.allocate(1 + width)) - (1 + width),
            Value::ObjectTag);
      }
      link = &link->asObject()[age >> (level * digitBits) & (width - 1)];
    }
    *link = content;
  }

  Value value() const { return root_; }

 private:
  static constexpr unsigned digitBits = 3;
  static constexpr std::size_t width = 1U << digitBits;

  Value newNode(unsigned level) {
    const Value node = heap_.object(Type::MapNode, width, static_cast<std::uint8_t>(level));
    std::fill_n(node.asObject().fields(), width, empty);
    return node;
  }

  Heap& heap_;
  const Value* own_;
  Value root_;
};

}  // namespace relata::solver
