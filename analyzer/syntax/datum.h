#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "base/source.h"
#include "base/symbol.h"

namespace relata {

enum class DatumKind : std::uint8_t {
  Symbol,     ///< `name`; also `#s` and `#u`, under those names
  Keyword,    ///< `#:key`; `name` is without the `#:`
  Boolean,    ///< `integer` is 0 or 1
  Integer,    ///< an exact integer that fits `integer`
  Number,     ///< any other number; `text` is its spelling, with any prefix
  Character,  ///< `integer` is the code point
  String,     ///< `text` is the contents in UTF-8, escapes resolved
  List,       ///< `items`, then `tail` when dotted; `'x` is the list `(quote x)`
  Vector,     ///< `items`
  Foreign,    ///< valid text that has no value here, such as `#rx"a"`; `text` is its spelling
  Invalid,    ///< text that the reader has reported as a fault
};

/// One piece of S-expression text with its place. Immutable, and owned by an arena.
struct Datum {
  DatumKind kind = DatumKind::Invalid;
  /// A list written with a prefix, as `'x` and `,x` are.
  bool abbreviated = false;
  /// Tells apart the names that one macro use introduced. 0 for the text as written.
  std::uint32_t mark = 0;
  Span span = {};
  Symbol name = {};
  std::int64_t integer = 0;
  std::string_view text = {};
  std::span<const Datum* const> items = {};
  /// Kept as written: `(a . ,b)` has the tail `(unquote b)`, and `(a . (b))` the tail `(b)`.
  const Datum* tail = nullptr;

  bool isSymbol() const { return kind == DatumKind::Symbol; }
  bool isSymbol(std::string_view spelling) const { return isSymbol() && name == spelling; }
  bool isList() const { return kind == DatumKind::List; }
  bool isProperList() const { return isList() && tail == nullptr; }
  bool startsWith(std::string_view head) const {
    return isList() && !items.empty() && items.front()->isSymbol(head);
  }
};

/// The name at the head of a list; empty for anything else.
inline std::string_view headOf(const Datum& datum) {
  const bool named = datum.isList() && !datum.items.empty() && datum.items[0]->isSymbol();
  return named ? datum.items[0]->name.text() : std::string_view();
}

}  // namespace relata
