#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "scheme/runtime/heap.h"

namespace relata::solver {

using namespace scheme;

/// A persistent map from a variable's age to its content, held in one heap value: a trie on the
/// age's digits, highest first, so that variables made together share their nodes. It is how a
/// parked branch keeps what it did to variables that other branches can see.
class BindingMap {
 public:
  static constexpr Value empty = Value::absent();

  /// Absent when there is no entry.
  static Value find(Value map, std::uint64_t age) {
    if (map == empty || !spans(map, age)) return empty;
    for (unsigned shift = shiftOf(map);; shift -= digitBits) {
      const std::uint32_t digit = 1U << (age >> shift & (width - 1));
      if ((map.asObject().detail() & digit) == 0) return empty;
      map = map.asObject()[rankOf(map, digit)];
      if (shift == 0) return map;
    }
  }

  /// Starts a new version of `original`. Nodes that it has copied are changed in place from then
  /// on, where they have the room.
  BindingMap(Heap& heap, Value original) : heap_(heap), own_(heap.top()), root_(original) {}

  void set(std::uint64_t age, Value content) {
    if (root_ == empty) root_ = heap_.object(Type::MapNode, 0);
    while (!spans(root_, age)) root_ = single(root_, 1, shiftOf(root_) + digitBits);
    for (Value* link = &root_;;) {
      const unsigned shift = shiftOf(*link);
      const std::uint32_t digit = 1U << (age >> shift & (width - 1));
      const std::size_t rank = rankOf(*link, digit);
      if ((link->asObject().detail() & digit) == 0) {
        *link = widened(link->asObject(), digit, rank);
        link->asObject()[rank] = pathTo(age, content, shift);
        return;
      }
      if (link->address() < own_)
        *link = heap_.object(Type::MapNode, link->asObject().values(), link->asObject().detail());
      link = &link->asObject()[rank];
      if (shift == 0) {
        *link = content;
        return;
      }
    }
  }

  Value value() const { return root_; }

 private:
  // A node holds only the children that it has. Its detail has a bit for each of those, and above
  // them its height.
  static constexpr unsigned digitBits = 4;
  static constexpr unsigned width = 1U << digitBits;

  static unsigned shiftOf(Value node) { return (node.asObject().detail() >> width) * digitBits; }
  static bool spans(Value root, std::uint64_t age) { return age >> shiftOf(root) < width; }
  static std::size_t rankOf(Value node, std::uint32_t digit) {
    // A table, since baseline x86-64 has no instruction that counts bits.
    static constexpr auto bitCounts = [] {
      std::array<std::uint8_t, 256> counts{};
      for (unsigned byte = 0; byte < counts.size(); ++byte)
        counts[byte] = static_cast<std::uint8_t>(std::popcount(byte));
      return counts;
    }();
    const std::uint32_t before = node.asObject().detail() & (digit - 1);
    return bitCounts[before & 0xFFU] + bitCounts[before >> 8U];
  }

  Value single(Value child, std::uint32_t digit, unsigned shift) {
    return heap_.object(Type::MapNode, Values(&child, 1), shift / digitBits << width | digit);
  }
  /// The nodes below `shift` that lead to `content`.
  Value pathTo(std::uint64_t age, Value content, unsigned shift) {
    for (unsigned below = 0; below < shift; below += digitBits)
      content = single(content, 1U << (age >> below & (width - 1)), below);
    return content;
  }
  /// A copy with a gap at `rank`.
  Value widened(Object& node, std::uint32_t digit, std::size_t rank) {
    const Value wider = heap_.object(Type::MapNode, node.length() + 1, node.detail() | digit);
    for (std::size_t at = 0; at < node.length(); ++at)
      wider.asObject()[at + (at >= rank ? 1 : 0)] = node[at];
    return wider;
  }

  Heap& heap_;
  const Value* own_;
  Value root_;
};

}  // namespace relata::solver
