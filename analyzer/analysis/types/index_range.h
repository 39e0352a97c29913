#pragma once

#include <cstddef>
#include <cstdint>

namespace relata::analysis::types {

/// The numbers from `first` up to `last`. Clang 14 cannot compile libstdc++'s `views::iota`.
struct IndexRange {
  struct Iterator {
    using value_type = std::uint32_t;
    using difference_type = std::ptrdiff_t;

    std::uint32_t index = 0;

    std::uint32_t operator*() const { return index; }
    Iterator& operator++() {
      ++index;
      return *this;
    }
    Iterator operator++(int) { return {index++}; }
    bool operator==(const Iterator&) const = default;
  };

  std::uint32_t first = 0;
  std::uint32_t last = 0;

  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  std::uint32_t size() const { return last - first; }
  std::uint32_t front() const { return first; }
};

}  // namespace relata::analysis::types
