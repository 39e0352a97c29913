#pragma once

#include <iterator>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace relata {

/// Owns the nodes of one tree and frees them all at once. Destructors never run, so nodes hold
/// only pointers, spans and views.
class Arena {
 public:
  template <class Node>
  Node* make(Node node = {}) {
    static_assert(std::is_trivially_destructible_v<Node>);
    return new (memory_.allocate(sizeof(Node), alignof(Node))) Node(std::move(node));
  }

  template <class Items>
  auto copy(const Items& items) {
    using Item = std::remove_cvref_t<decltype(*std::begin(items))>;
    static_assert(std::is_trivially_destructible_v<Item>);
    if (std::empty(items)) return std::span<Item>();
    Item* first = std::pmr::polymorphic_allocator<Item>(&memory_).allocate(std::size(items));
    std::uninitialized_copy(std::begin(items), std::end(items), first);
    return std::span<Item>(first, std::size(items));
  }

  std::string_view copyText(std::string_view text) {
    const std::span<char> chars = copy(text);
    return {chars.data(), chars.size()};
  }

 private:
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace relata
