#include "syntax/walk.h"

#include <algorithm>
#include <span>

namespace relata {
namespace {

const Datum* nearerTo(std::uint32_t offset, const Datum* earlier, const Datum* later) {
  if (later == nullptr || !later->span.touches(offset)) return earlier;
  const auto isAtom = [](const Datum& datum) {
    return !datum.isList() && datum.kind != DatumKind::Vector;
  };
  return earlier != nullptr && isAtom(*earlier) && !isAtom(*later) ? earlier : later;
}

/// A linear search, since Racket's infix dots leave items out of their written order.
const Datum* itemAt(std::span<const Datum* const> items, std::uint32_t offset) {
  const Datum* found = nullptr;
  for (const Datum* item : items) found = nearerTo(offset, found, item);
  return found;
}

}  // namespace

std::vector<const Datum*> pathAt(const Document& document, std::uint32_t offset) {
  std::vector<const Datum*> path;
  for (const Datum* datum = itemAt(document.forms, offset); datum != nullptr;) {
    path.push_back(datum);
    const Datum* const last = datum->abbreviated ? datum->items.back() : nullptr;
    datum = last != nullptr && last->span.touches(offset)
                ? last
                : nearerTo(offset, itemAt(datum->items, offset), datum->tail);
  }
  return path;
}

bool isInComment(const Document& document, std::uint32_t offset) {
  const auto comment = std::partition_point(document.comments.begin(), document.comments.end(),
                                            [&](const Span& span) { return span.end < offset; });
  if (comment == document.comments.end() || offset <= comment->begin) return false;
  return offset < comment->end || comment->text().starts_with(';');
}

bool sameDatum(const Datum& left, const Datum& right) {
  const auto same = [](const Datum* one, const Datum* other) {
    return one == nullptr || other == nullptr ? one == other : sameDatum(*one, *other);
  };
  return left.kind == right.kind && left.name == right.name && left.integer == right.integer &&
         left.text == right.text && same(left.tail, right.tail) &&
         std::equal(left.items.begin(), left.items.end(), right.items.begin(), right.items.end(),
                    same);
}

}  // namespace relata
