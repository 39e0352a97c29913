#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace relata {

/// An interned name: equal text gives the same pointer for the life of the process.
/// Interning is thread-safe and takes a lock, so hot code keeps its symbols in statics.
class Symbol {
 public:
  /// The absent symbol, which differs from every interned one and has empty text.
  constexpr Symbol() = default;
  explicit Symbol(std::string_view text);

  /// How many symbols the process holds.
  static std::size_t count();

  std::string_view text() const { return text_ != nullptr ? *text_ : std::string_view(); }
  explicit operator bool() const { return text_ != nullptr; }
  bool operator==(const Symbol&) const = default;
  bool operator==(std::string_view other) const { return text() == other; }
  std::size_t hash() const { return std::hash<const void*>()(text_); }

 private:
  const std::string* text_ = nullptr;
};

}  // namespace relata

template <>
struct std::hash<relata::Symbol> {
  std::size_t operator()(relata::Symbol symbol) const noexcept { return symbol.hash(); }
};
