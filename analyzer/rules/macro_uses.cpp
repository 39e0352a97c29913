#include "rules/macro_uses.h"

#include <algorithm>

#include "expand/core/walk.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

bool usesOwnMacro(const Program& program, const Datum& form) {
  return !headOf(form).empty() &&
         std::ranges::any_of(program.occurrences, [&](const Occurrence& each) {
           const core::Binding& binding = *each.binding;
           return each.span == form.items[0]->span && binding.kind == core::BindingKind::Macro &&
                  binding.span && !binding.span.isBundled();
         });
}

bool isInOwnMacroUse(const Program& program, const Span& span) {
  return std::ranges::any_of(dataAround(*program.entry, span), [&](const Datum* form) {
    return form->span != span && usesOwnMacro(program, *form);
  });
}

}  // namespace

bool isQuotedInAnswers(const Program& program, const Span& binder) {
  bool isQuoted = false;
  const auto look = [&](const core::Expr& part) {
    const auto* constant = part.as<core::Constant>();
    if (constant == nullptr || constant->datum == nullptr) return;
    walkDatum(*constant->datum, [&](const Datum& each) { isQuoted |= each.span == binder; });
  };
  for (const TopLevelForm& form : program.forms) {
    if (!form.expr->span.contains(binder)) continue;
    core::walk(*form.expr, [&](const core::Expr& part) {
      if (part.kind == core::Kind::Run || part.kind == core::Kind::Define) core::walk(part, look);
    });
  }
  return isQuoted;
}

bool macroMayNoticeRemoval(const Program& program, const core::Binding& name, const Span& binder) {
  const Datum* form = writtenAt(*program.entry, binder).datum;
  if (form == nullptr) return true;
  bool isCompared = false;
  walkDatum(*form, [&](const Datum& part) {
    isCompared = isCompared || (part.isSymbol() && part.name == name.name &&
                                part.span != name.span && isInOwnMacroUse(program, part.span));
  });
  return isCompared || isQuotedInAnswers(program, binder);
}

}  // namespace relata::rules
