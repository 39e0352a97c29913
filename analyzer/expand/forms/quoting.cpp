#include "expand/forms/quoting.h"

#include <algorithm>
#include <vector>

#include "base/text.h"

namespace relata::expand {
namespace {

enum class Escape : std::uint8_t { None, Unquote, Splice, Quasiquote };

Escape escapeNamed(const Datum& head) {
  static const Symbol unquote("unquote");
  static const Symbol splice("unquote-splicing");
  static const Symbol quasiquote("quasiquote");
  if (!head.isSymbol()) return Escape::None;
  if (head.name == unquote) return Escape::Unquote;
  if (head.name == splice) return Escape::Splice;
  return head.name == quasiquote ? Escape::Quasiquote : Escape::None;
}

Escape escapeOf(const Datum& datum) {
  return datum.isProperList() && datum.items.size() == 2 ? escapeNamed(*datum.items[0])
                                                         : Escape::None;
}

class TemplateBuilder {
 public:
  TemplateBuilder(Expander& expander, core::Quoting quoting, const Unquoter& unquote)
      : x_(expander), quoting_(quoting), unquote_(unquote) {}

  core::Expr* orConstant(core::Expr* built, const Datum& datum) {
    if (built != nullptr) return built;
    auto* constant = x_.node<core::Constant>(datum);
    constant->datum = &datum;
    constant->quoting = quoting_;
    return constant;
  }

  /// Null when nothing in `datum` is unquoted. `level` counts the inner quasiquotes around it.
  core::Expr* build(const Datum& datum, std::size_t level) {
    if (datum.items.empty()) return nullptr;
    x_.data().spend(datum.items.size());
    const Expander::Deeper deeper(x_);
    if (datum.kind == DatumKind::Vector) {
      core::Expr* list = buildList(datum, 0, level);
      return list != nullptr ? x_.callBuiltin(datum, "list->vector", x_.exprs({list})) : nullptr;
    }
    const Escape escape = escapeOf(datum);
    if (escape == Escape::None) {
      const bool spreads = level == 0 && quoting_ == core::Quoting::Quasiquote;
      const Datum& list =
          spreads ? withSingleOperands(x_, datum, "unquote unquote-splicing") : datum;
      return buildList(withUnquotedTail(x_.data(), list), 0, level);
    }
    if (escape == Escape::Quasiquote) return buildList(datum, 0, level + 1);
    if (level > 0) return buildList(datum, 0, level - 1);
    if (escape == Escape::Splice) {
      malformed(datum, "`,@` splices into a list, so it cannot stand alone or after a dot");
    }
    return unquote_(*datum.items[1]);
  }

 private:
  /// The items of `list` from `first` on, and its tail.
  core::Expr* buildList(const Datum& list, std::size_t first, std::size_t level) {
    std::span<const core::Expr*> built;
    std::size_t end = first;
    for (; end < list.items.size(); ++end) {
      if (level == 0 && escapeOf(*list.items[end]) == Escape::Splice) break;
      const core::Expr* item = build(*list.items[end], level);
      if (item == nullptr) continue;
      if (built.empty()) built = allocateRun(list, first, level);
      built[end - first] = item;
    }
    core::Expr* tail = nullptr;
    if (end < list.items.size()) {
      tail = buildSplice(list, end);
    } else if (list.tail != nullptr) {
      tail = build(*list.tail, level);
    }
    if (built.empty() && tail == nullptr && first == 0) return nullptr;
    if (list.tail != nullptr) tail = orConstant(tail, *list.tail);
    if (end == first) return tail;
    if (built.empty()) built = allocateRun(list, first, level);
    for (std::size_t index = 0; index < built.size(); ++index) {
      if (built[index] == nullptr) built[index] = orConstant(nullptr, *list.items[first + index]);
    }
    auto* made = x_.node<core::List>(list);
    made->items = built;
    made->tail = tail;
    made->quoting = quoting_;
    return made;
  }

  /// Room for the items from `first` up to the next splice.
  std::span<const core::Expr*> allocateRun(const Datum& list, std::size_t first,
                                           std::size_t level) {
    std::size_t end = first;
    while (end < list.items.size() && (level > 0 || escapeOf(*list.items[end]) != Escape::Splice)) {
      ++end;
    }
    return x_.allocate<const core::Expr*>(end - first);
  }

  /// A last splice is the tail itself, as in Scheme, so it may be a logic variable.
  core::Expr* buildSplice(const Datum& list, std::size_t index) {
    const Expander::Deeper deeper(x_);
    core::Expr* spliced = unquote_(*list.items[index]->items[1]);
    const core::Expr* rest = buildList(list, index + 1, 0);
    if (rest == nullptr) return spliced;
    return x_.callBuiltin(*list.items[index], "append", x_.exprs({spliced, rest}));
  }

  Expander& x_;
  core::Quoting quoting_;
  const Unquoter& unquote_;
};

core::Expr* expandQuote(Expander& x, const Datum& form, Scope& /*scope*/) {
  requireParts(form, 1, 1);
  auto* constant = x.node<core::Constant>(form);
  constant->datum = form.items[1];
  constant->quoting = core::Quoting::Quote;
  return constant;
}

core::Expr* expandQuasiquote(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1, 1);
  const Datum& body = *form.items[1];
  core::Expr* built = expandTemplate(x, body, core::Quoting::Quasiquote, [&](const Datum& operand) {
    return x.expand(operand, scope);
  });
  if (built->span == body.span && form.mark == 0) built->span = form.span;
  return built;
}

core::Expr* refuseUnquote(Expander& /*expander*/, const Datum& form, Scope& /*scope*/) {
  std::vector<Fix> fixes;
  if (form.mark == 0 && form.abbreviated && form.startsWith("unquote")) {
    const Span comma = {form.span.file, form.span.begin, form.span.begin + 1};
    fixes.push_back({"Remove the comma", {{comma, ""}}, false});
  }
  malformed(form,
            format("{} is outside any quasiquote: remove the comma, or put a backquote before the "
                   "list around it",
                   shown(form)),
            fixes);
}

constexpr Form quotingFormTable[] = {
    {"(quote datum)", "The datum itself; written 'datum.", Form::Role::Expression, expandQuote},
    {"(quasiquote template)", "Data, with the value of each part that has a comma before it.",
     Form::Role::Expression, expandQuasiquote},
    {"(unquote expression)", "Inside a quasiquote, a value; written ,expression.",
     Form::Role::Expression, refuseUnquote},
    {"(unquote-splicing expression)", "Inside a quasiquote, a list's items; written ,@expression.",
     Form::Role::Expression, refuseUnquote},
};

}  // namespace

core::Expr* expandTemplate(Expander& expander, const Datum& datum, core::Quoting quoting,
                           const Unquoter& unquote) {
  TemplateBuilder builder(expander, quoting, unquote);
  return builder.orConstant(builder.build(datum, 0), datum);
}

const Datum& withSingleOperands(Expander& x, const Datum& list, std::string_view escapes) {
  const auto hasSeveral = [&](const Datum* item) {
    return item->items.size() > 2 && item->tail == nullptr && isAmong(headOf(*item), escapes);
  };
  if (x.program().host == Host::Racket || std::ranges::none_of(list.items, hasSeveral)) return list;
  Builder build = x.builder(list);
  std::vector<const Datum*> items;
  for (const Datum* item : list.items) {
    if (!hasSeveral(item)) {
      items.push_back(item);
      continue;
    }
    for (const Datum* operand : item->items.subspan(1))
      items.push_back(build({item->items[0], operand}));
  }
  return *build.like(list, items, list.tail);
}

const Datum& withUnquotedTail(DatumFactory& data, const Datum& list) {
  const std::size_t size = list.items.size();
  if (!list.isProperList() || size < 3 || escapeNamed(*list.items[size - 2]) == Escape::None) {
    return list;
  }
  Datum dotted = list;
  dotted.items = list.items.first(size - 2);
  dotted.tail = &data.after(list, size - 2);
  return data.atom(dotted);
}

std::span<const Form> quotingForms() { return quotingFormTable; }

}  // namespace relata::expand
