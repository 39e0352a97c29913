#include "expand/forms/annotations.h"

#include <algorithm>
#include <vector>

namespace relata::expand {
namespace {

/// How a form binds names.
enum class Binders : std::uint8_t {
  Formals,   ///< in its first part, as `lambda` does
  Cases,     ///< in the first part of each clause
  Bindings,  ///< in its first list, as `let` and `for` do
  Folding,   ///< in its first two lists
  Fields,
};

constexpr std::pair<Binders, std::string_view> annotatedForms[] = {
    {Binders::Formals, "lambda λ define define-values let/cc let/ec"},
    {Binders::Cases, "case-lambda"},
    {Binders::Bindings,
     "let let* letrec let-values let*-values letrec-values do for for/list for/vector for/sum "
     "for/product for/and for/or for/first for/last for/hash for/hasheq for/set for* for*/list "
     "for*/vector for*/sum for*/and for*/or for*/first for*/hash for*/set"},
    {Binders::Folding, "for/fold for*/fold"},
    {Binders::Fields, "struct define-struct"},
};

/// Whether `datum` and the one after it are about types alone.
bool startsAnnotation(const Datum& datum) {
  return datum.isSymbol(":") ||
         (datum.kind == DatumKind::Keyword && isAmong(datum.name.text(), "forall ∀ type-name"));
}

std::vector<const Datum*> unannotated(Items items) {
  std::vector<const Datum*> kept;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (index > 0 && index + 1 < items.size() && startsAnnotation(*items[index])) {
      ++index;
    } else {
      kept.push_back(items[index]);
    }
  }
  return kept;
}

/// Each method gives its argument itself when there is nothing to remove.
class AnnotationEraser {
 public:
  explicit AnnotationEraser(Expander& x) : x_(x) {}

  const Datum* erase(const Datum& form, Binders binders) {
    std::vector<const Datum*> items = unannotated(form.items);
    // A structure's type variables come before its name.
    if (binders == Binders::Fields && items.size() > 3 && items[1]->isList() &&
        items[2]->isSymbol())
      items.erase(items.begin() + 1);
    std::size_t listsLeft = binders == Binders::Folding ? 2 : 1;
    for (std::size_t index = 1; index < items.size() && listsLeft > 0; ++index) {
      const Datum*& item = items[index];
      if (binders == Binders::Formals) {
        item = formals(*item);
        break;
      }
      if (!item->isList() || (binders == Binders::Fields && index == 1)) continue;
      if (binders == Binders::Cases) {
        item = clause(*item);
        continue;
      }
      item = binders == Binders::Fields ? formals(*item) : bindings(*item);
      --listsLeft;
    }
    return rebuilt(form, items, form.tail);
  }

 private:
  const Datum* rebuilt(const Datum& list, Items items, const Datum* tail) {
    if (tail == list.tail && std::ranges::equal(items, list.items)) return &list;
    if (items.empty() && tail != nullptr) return tail;
    if (list.mark != 0) return &x_.data().compound(list.kind, list.mark, items, tail);
    Datum copy = list;
    copy.items = x_.program().arena.copy(items);
    copy.tail = tail;
    return &x_.data().atom(copy);
  }

  /// `([x : T] [y : T default] . [rest : T *])`, or the header of a curried definition.
  const Datum* formals(const Datum& written) {
    if (!written.isList()) return &written;
    const Expander::Deeper deeper(x_, 1);
    const Datum& list = x_.data().flattened(written);
    std::vector<const Datum*> items;
    for (const Datum* item : list.items) {
      if (item->isSymbol(":") && !items.empty()) {
        return rebuilt(list, Items(items).first(items.size() - 1), items.back());
      }
      if (item->items.size() > 2 && item->items[1]->isSymbol(":")) {
        const std::vector<const Datum*> parts = unannotated(item->items);
        items.push_back(parts.size() == 1 ? parts[0] : rebuilt(*item, parts, nullptr));
      } else {
        items.push_back(items.empty() ? formals(*item) : item);
      }
    }
    const Datum* result = rebuilt(list, items, list.tail);
    return result == &list ? &written : result;
  }

  /// A binding, or a clause of `case-lambda`.
  const Datum* clause(const Datum& list) {
    if (!list.isList() || list.items.empty()) return &list;
    std::vector<const Datum*> items = unannotated(list.items);
    items[0] = formals(*items[0]);
    return rebuilt(list, items, list.tail);
  }

  const Datum* bindings(const Datum& list) {
    std::vector<const Datum*> items;
    for (const Datum* item : list.items) {
      const bool isTest = !items.empty() && items.back()->kind == DatumKind::Keyword;
      items.push_back(isTest ? item : clause(*item));
    }
    return rebuilt(list, items, list.tail);
  }

  Expander& x_;
};

}  // namespace

const Datum* withoutAnnotations(Expander& x, const Datum& form, const Meaning& head) {
  if (!x.hasAnnotations || (head.form == nullptr && !head.bundled)) return nullptr;
  for (const auto& [binders, names] : annotatedForms) {
    if (!isAmong(head.binding->name.text(), names)) continue;
    const Datum* plain = AnnotationEraser(x).erase(form, binders);
    return plain != &form ? plain : nullptr;
  }
  return nullptr;
}

}  // namespace relata::expand
