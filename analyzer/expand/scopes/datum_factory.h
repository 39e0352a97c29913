#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "base/arena.h"
#include "base/budget.h"
#include "syntax/datum.h"

namespace relata::expand {

struct Scope;
using Items = std::span<const Datum* const>;

/// What `Datum::mark` stands for. Each macro use renames the names of its template with new
/// marks; a renamed name that nothing binds means what it meant where the macro was defined.
struct Mark {
  std::uint32_t previous = 0;
  Scope* scope = nullptr;
  /// The outermost macro use, as the user wrote it.
  const Datum* use = nullptr;
};

/// Makes the data that macros produce, and holds their size within the limits.
class DatumFactory {
 public:
  DatumFactory(Arena& arena, Budget& budget) : arena_(arena), budget_(budget), marks_(1) {}

  std::uint32_t newMark(std::uint32_t previous, Scope& scope, const Datum& use);
  const Mark& mark(std::uint32_t mark) const { return marks_[mark]; }
  /// Marks are handed out in rising order, and this is the next.
  std::uint32_t nextMark() const { return static_cast<std::uint32_t>(marks_.size()); }
  /// `datum` itself if the user wrote it, else the macro use that produced it.
  const Datum& written(const Datum& datum) const {
    return datum.mark == 0 ? datum : *marks_[datum.mark].use;
  }

  const Datum& atom(const Datum& value);
  /// A list or vector with a mark that is not 0. Without items, a dotted list is its tail.
  const Datum& compound(DatumKind kind, std::uint32_t mark, Items items,
                        const Datum* tail = nullptr);
  /// `(a . (b))` as `(a b)`.
  const Datum& flattened(const Datum& list) {
    return list.tail != nullptr && list.tail->isList() ? flatten(list) : list;
  }
  /// What follows the first `count` items of a list.
  const Datum& after(const Datum& list, std::size_t count);

  /// Raises the program's allowance in proportion to a file that joins it.
  void admit(std::size_t bytes) { programLimit_ += 2 * bytes; }
  /// Renews the allowance of one top-level form.
  void beginForm(const Datum& form);
  /// Counts data produced or visited. Throws `LimitPassed` and `BudgetExhausted`.
  void spend(std::size_t count = 1) {
    budget_.spend(static_cast<std::int64_t>(count));
    spent_ += count;
    if (spent_ > formLimit_) [[unlikely]] {
      refuseSize();
    }
  }

 private:
  const Datum& flatten(const Datum& list);
  [[noreturn]] static void refuseSize();

  Arena& arena_;
  Budget& budget_;
  std::vector<Mark> marks_;
  std::size_t spent_ = 0;
  std::size_t formAllowance_ = 0;
  std::size_t formLimit_ = 0;
  std::size_t programLimit_ = 0;
};

/// Writes the expansion of one form that C++ rewrites. The names that it spells are hygienic.
class Builder {
 public:
  /// A name to spell, a datum, or data to splice.
  struct Piece {
    Piece(const char* spelling) : name(spelling) {}
    Piece(const Datum* one) : datum(one) {}
    Piece(Items several) : items(several) {}
    Piece(const std::vector<const Datum*>& several) : items(several) {}
    const char* name = nullptr;
    const Datum* datum = nullptr;
    Items items;
  };

  Builder(DatumFactory& data, Scope& builtin, const Datum& use)
      : data_(data), mark_(data.newMark(0, builtin, use)) {}

  const Datum* operator()(std::initializer_list<Piece> pieces);
  const Datum* name(std::string_view spelling);
  /// A name that no other call gives.
  const Datum* temporary();
  /// A name that is visible wherever `model` is, such as a record's accessor.
  const Datum* nameLike(const Datum& model, std::string_view spelling);
  const Datum* integer(std::size_t value);
  const Datum* boolean(bool value);
  /// A list or vector like `model`, with other parts.
  const Datum* like(const Datum& model, Items items, const Datum* tail);

 private:
  const Datum* atom(Datum value);

  DatumFactory& data_;
  std::uint32_t mark_;
  std::size_t temporaries_ = 0;
};

inline bool sameIdentifier(const Datum& left, const Datum& right) {
  return left.isSymbol() && right.isSymbol() && left.name == right.name && left.mark == right.mark;
}

/// Whether `datum` is `(head x)`.
inline bool isTagged(const Datum& datum, std::string_view head) {
  return datum.items.size() == 2 && datum.tail == nullptr && datum.startsWith(head);
}

/// Whether `word` is one of `words`, which have single spaces between them.
bool isAmong(std::string_view word, std::string_view words);

/// Whether one of `words` is a symbol anywhere in `datum`.
bool mentionsAny(const Datum& datum, std::string_view words);

}  // namespace relata::expand
