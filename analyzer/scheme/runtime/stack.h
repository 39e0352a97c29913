#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

namespace relata::scheme {

/// A stack of plain data for the search's inner loops. Unlike `std::vector`, it grows without
/// initialising, and pushing and truncating compile to a few inline instructions.
template <class Item>
class Stack {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  std::size_t size() const { return static_cast<std::size_t>(top_ - items_.get()); }
  std::size_t bytes() const { return from(0).size_bytes(); }
  bool empty() const { return top_ == items_.get(); }
  Item* begin() const { return items_.get(); }
  Item* end() const { return top_; }
  Item& operator[](std::size_t index) const { return items_[index]; }
  Item& back() const { return top_[-1]; }
  std::span<Item> from(std::size_t index) const { return {begin() + index, end()}; }

  /// Adds `count` items for the caller to fill in, and gives the first.
  [[gnu::always_inline]] Item* extend(std::size_t count) {
    if (count > static_cast<std::size_t>(limit_ - top_)) [[unlikely]] {
      grow(count);
    }
    top_ += count;
    return top_ - count;
  }
  [[gnu::always_inline]] void push(Item item) { *extend(1) = item; }
  bool isFull() const { return top_ == limit_; }
  /// The stack is not full.
  void pushInRoom(Item item) { *top_++ = item; }
  Item pop() { return *--top_; }
  void drop(std::size_t count) { top_ -= count; }
  void truncate(std::size_t count) { top_ = items_.get() + count; }
  void clear() { truncate(0); }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t capacity = 2 * (size() + count) + 32;
    auto larger = std::make_unique_for_overwrite<Item[]>(capacity);
    top_ = std::copy(begin(), end(), larger.get());
    limit_ = larger.get() + capacity;
    items_ = std::move(larger);
  }

  std::unique_ptr<Item[]> items_;
  Item* top_ = nullptr;
  Item* limit_ = nullptr;
};

}  // namespace relata::scheme
