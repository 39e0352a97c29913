#pragma once

#include <optional>

#include "expand/scopes/datum_factory.h"

/// What the text of a definition shows before it is expanded.
namespace relata::expand {

/// The name in `(define name ...)`, `(defrel (name ...) ...)` and the like; null without one.
inline const Datum* definedName(const Datum& form) {
  if (form.items.size() < 2) return nullptr;
  const Datum* target = form.items[1];
  while (target->isList() && !target->items.empty()) target = target->items[0];
  return target->isSymbol() ? target : nullptr;
}

struct ProcedureText {
  /// The fixed ones.
  Items parameters;
  Items body;
};

/// Absent unless `form` plainly defines a procedure.
inline std::optional<ProcedureText> procedureDefinedBy(const Datum& form) {
  if (form.items.size() < 3) return std::nullopt;
  const Datum& target = *form.items[1];
  if (!headOf(target).empty()) return ProcedureText{target.items.subspan(1), form.items.subspan(2)};
  const Datum& value = *form.items[2];
  if (!target.isSymbol() || !isAmong(headOf(value), "lambda λ lambdae") || value.items.size() < 3) {
    return std::nullopt;
  }
  return ProcedureText{value.items[1]->items, value.items.subspan(2)};
}

}  // namespace relata::expand
