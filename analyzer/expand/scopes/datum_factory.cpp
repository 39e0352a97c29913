#include "expand/scopes/datum_factory.h"

#include <algorithm>

#include "base/limits.h"
#include "base/text.h"
#include "expand/scopes/refusal.h"

namespace relata::expand {
namespace {

/// Macros share their arguments, so a few steps can describe a huge or deep tree. A produced list
/// keeps the size and depth of that tree in its otherwise unused `integer`.
struct Extent {
  static constexpr unsigned depthBits = 16;
  std::uint64_t size = 1;
  std::uint64_t depth = 0;

  static Extent of(const Datum& datum) {
    if (datum.items.empty()) return {};
    if (datum.mark == 0) return {(datum.span.end - datum.span.begin) / 4 + 1, 0};
    const auto packed = static_cast<std::uint64_t>(datum.integer);
    return {packed >> depthBits, packed & ((1U << depthBits) - 1)};
  }
  void enclose(const Datum& item) {
    const Extent inner = of(item);
    size += inner.size;
    depth = std::max(depth, inner.depth + 1);
  }
  std::int64_t packed() const { return static_cast<std::int64_t>(size << depthBits | depth); }
};

/// So that many runaway forms cost little more than one.
constexpr std::size_t programMacroOutput = 3 * limits::macroOutput;

}  // namespace

std::uint32_t DatumFactory::newMark(std::uint32_t previous, Scope& scope, const Datum& use) {
  spend();
  marks_.push_back({previous, &scope, &written(use)});
  return static_cast<std::uint32_t>(marks_.size() - 1);
}

const Datum& DatumFactory::atom(const Datum& value) {
  spend();
  return *arena_.make(value);
}

const Datum& DatumFactory::compound(DatumKind kind, std::uint32_t mark, Items items,
                                    const Datum* tail) {
  if (items.empty() && tail != nullptr) return *tail;
  if (tail != nullptr && tail->isList() && !tail->abbreviated) {
    std::vector<const Datum*> joined(items.begin(), items.end());
    joined.insert(joined.end(), tail->items.begin(), tail->items.end());
    return compound(kind, mark, joined, tail->tail);
  }
  spend(items.size() + 1);
  Extent extent;
  for (const Datum* item : items) extent.enclose(*item);
  if (tail != nullptr) extent.enclose(*tail);
  if (extent.size > formAllowance_) refuseSize();
  if (extent.depth > limits::nesting) {
    throw LimitPassed{format("macros nest data past the limit of {} levels", limits::nesting)};
  }
  return *arena_.make(Datum{.kind = kind,
                            .mark = mark,
                            .span = marks_[mark].use->span,
                            .integer = extent.packed(),
                            .items = arena_.copy(items),
                            .tail = tail});
}

const Datum& DatumFactory::flatten(const Datum& list) {
  std::vector<const Datum*> items(list.items.begin(), list.items.end());
  const Datum* tail = list.tail;
  for (; tail != nullptr && tail->isList(); tail = tail->tail) {
    items.insert(items.end(), tail->items.begin(), tail->items.end());
  }
  spend(items.size());
  Datum& flat = *arena_.make(list);
  flat.items = arena_.copy(items);
  flat.tail = tail;
  return flat;
}

const Datum& DatumFactory::after(const Datum& list, std::size_t count) {
  if (count == 0) return list;
  if (count == list.items.size() && list.tail != nullptr) return *list.tail;
  Datum rest = list;
  rest.abbreviated = false;
  rest.items = list.items.subspan(count);
  return atom(rest);
}

void DatumFactory::beginForm(const Datum& form) {
  formAllowance_ = limits::macroOutput + written(form).span.text().size();
  formLimit_ = std::min(spent_ + formAllowance_, programMacroOutput + programLimit_);
}

void DatumFactory::refuseSize() {
  throw LimitPassed{format("macro expansion passes the limit of {} items; a macro may never end",
                           limits::macroOutput)};
}

const Datum* Builder::operator()(std::initializer_list<Piece> pieces) {
  std::vector<const Datum*> items;
  for (const Piece& piece : pieces) {
    if (piece.name != nullptr) items.push_back(name(piece.name));
    if (piece.datum != nullptr) items.push_back(piece.datum);
    items.insert(items.end(), piece.items.begin(), piece.items.end());
  }
  return &data_.compound(DatumKind::List, mark_, items);
}

const Datum* Builder::name(std::string_view spelling) {
  return atom({.kind = DatumKind::Symbol, .name = Symbol(spelling)});
}

const Datum* Builder::temporary() { return name(format("value{}", ++temporaries_)); }

const Datum* Builder::nameLike(const Datum& model, std::string_view spelling) {
  Datum renamed = model;
  renamed.name = Symbol(spelling);
  return &data_.atom(renamed);
}

const Datum* Builder::integer(std::size_t value) {
  return atom({.kind = DatumKind::Integer, .integer = static_cast<std::int64_t>(value)});
}

const Datum* Builder::boolean(bool value) {
  return atom({.kind = DatumKind::Boolean, .integer = value ? 1 : 0});
}

const Datum* Builder::like(const Datum& model, Items items, const Datum* tail) {
  return &data_.compound(model.kind, mark_, items, tail);
}

const Datum* Builder::atom(Datum value) {
  value.mark = mark_;
  value.span = data_.mark(mark_).use->span;
  return &data_.atom(value);
}

bool isAmong(std::string_view word, std::string_view words) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = 0; (at = words.find(word, at)) != std::string_view::npos; ++at) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

bool mentionsAny(const Datum& datum, std::string_view words) {
  if (datum.isSymbol()) return isAmong(datum.name.text(), words);
  const auto mentions = [&](const Datum* item) { return mentionsAny(*item, words); };
  return std::ranges::any_of(datum.items, mentions) ||
         (datum.tail != nullptr && mentions(datum.tail));
}

}  // namespace relata::expand
