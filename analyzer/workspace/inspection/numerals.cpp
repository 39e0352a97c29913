#include "workspace/inspection/numerals.h"

#include <algorithm>
#include <limits>

namespace relata::workspace {
namespace {

bool isSuccessorTag(const Datum* term) {
  return term->isSymbol("s") || term->isSymbol("S") || term->isSymbol("succ");
}

std::optional<std::uint64_t> binaryNumeral(const Datum& term) {
  if (!term.isProperList() || term.items.empty() ||
      term.items.size() > std::numeric_limits<std::uint64_t>::digits) {
    return std::nullopt;
  }
  std::uint64_t number = 0;
  for (std::size_t place = 0; place < term.items.size(); ++place) {
    const Datum& bit = *term.items[place];
    if (bit.kind != DatumKind::Integer || bit.integer < 0 || bit.integer > 1) return std::nullopt;
    number |= static_cast<std::uint64_t>(bit.integer) << place;
  }
  return term.items.back()->integer == 1 ? std::optional(number) : std::nullopt;
}

std::optional<std::uint64_t> peanoNumeral(const Datum& term) {
  std::uint64_t number = 0;
  const Datum* rest = &term;
  while (rest->isList() && !rest->items.empty()) {
    if (rest->tail != nullptr && std::ranges::all_of(rest->items, isSuccessorTag)) {
      number += rest->items.size();
      rest = rest->tail;
    } else if (rest->tail == nullptr && rest->items.size() == 2 && isSuccessorTag(rest->items[0])) {
      ++number;
      rest = rest->items[1];
    } else {
      return std::nullopt;
    }
  }
  return number > 0 && mayBeZeroNumeral(*rest) ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<std::uint64_t> positiveNumeral(const Datum& term) {
  const std::optional<std::uint64_t> binary = binaryNumeral(term);
  return binary ? binary : peanoNumeral(term);
}

bool mayBeZeroNumeral(const Datum& term) {
  return (term.isProperList() && term.items.empty()) ||
         (term.kind == DatumKind::Integer && term.integer == 0) || term.isSymbol("z") ||
         term.isSymbol("Z") || term.isSymbol("O") || term.isSymbol("zero");
}

}  // namespace relata::workspace
