#include "expand/implementation/implementation.h"

#include <algorithm>

#include "base/text.h"
#include "expand/scopes/definition.h"
#include "language/goals.h"

namespace relata::expand {
namespace {

/// The last definition of one of `names` among `forms`; else null.
const Datum* definitionAmong(Items forms, std::string_view names, bool macroOnly = false) {
  const Datum* last = nullptr;
  forEachTopLevelForm(forms, [&](const Datum& form) {
    const Datum* name = definedName(form);
    if (name != nullptr && isAmong(name->name.text(), names) &&
        (macroOnly ? definesMacro(form) : definesName(form))) {
      last = &form;
    }
  });
  return last;
}

bool onlyDefines(Items forms) {
  // The last three register a constraint with cKanren.
  return std::ranges::all_of(forms, [](const Datum* form) {
    return definesName(*form) ||
           isAmong(headOf(*form),
                   "load require provide import library define-library define-module "
                   "extend-enforce-fns extend-reify-fns extend-subscriptions");
  });
}

}  // namespace

bool definesMacro(const Datum& form) {
  return definedName(form) != nullptr &&
         isAmong(headOf(form),
                 "define-syntax define-syntax-rule define-syntaxes define-syntax-parser "
                 "define-syntax-parse-rule define-syntax-parameter");
}

bool definesName(const Datum& form) {
  if (definedName(form) == nullptr) return false;
  return definesMacro(form) ||
         isAmong(headOf(form),
                 "define define* define-values define-public define-inline define-integrable "
                 "define-constant define/contract define/match define-for-syntax define-macro "
                 "defmacro define-simple-macro "
                 "define-record define-record-type define-struct define-structure defrel "
                 "define-relation defmatche");
}

std::optional<Implementation> recogniseImplementation(const Document& document) {
  const Items forms = document.forms;
  const Datum* conde = definitionAmong(forms, "conde", true);
  if (conde == nullptr) return std::nullopt;
  const auto defines = [&](std::string_view names) {
    return definitionAmong(forms, names) != nullptr;
  };
  // Forms that are built from another file's procedures run as they are, as plain Scheme.
  const bool hasOwnSearch = defines("== ≡") || usesSearchInternals(*conde);
  if (definitionAmong(forms, "fresh exist", true) == nullptr || !hasOwnSearch) {
    return std::nullopt;
  }
  const bool suspends = mentionsAny(*conde, "inc suspend Zzz disj+ delay");
  Implementation found = {.isNominal = defines("nom") && defines("exist")};
  found.hasElse = mentionsAny(*conde, "else") || std::ranges::any_of(forms, [](const Datum* form) {
                    const Items rules =
                        form->startsWith("define-syntax") ? form->items.back()->items : Items();
                    return rules.size() > 1 && rules[0]->isSymbol("syntax-rules") &&
                           mentionsAny(*rules[1], "else");
                  });

  if (!suspends && defines("disj2 append-inf")) {
    found.dialect = Dialect::Trs2;
  } else if (!suspends && defines("condi anye ife")) {
    found.dialect = Dialect::Trs1;
  }
  found.hasUsualSearch =
      found.dialect != Dialect::Faster ||
      (suspends && mentionsAny(*conde, "mplus*") && mentionsAny(*conde, "bind*"));
  return found;
}

bool extendsImplementation(const Document& document) {
  if (!onlyDefines(document.forms)) return false;
  const Datum* form = definitionAmong(
      document.forms, "project lambda-limited conda condu run == =/= symbolo numbero absento");
  return form != nullptr &&
         (usesSearchInternals(*form) || mentionsAny(*form, "goal-construct lambdam@ lambdaf@"));
}

bool isNativeName(std::string_view name) {
  return findGoalDescription(name) != nullptr || isAmong(name, "≡ #s #u var var? lambda-limited");
}

bool usesSearchInternals(const Datum& definition) {
  return mentionsAny(definition,
                     "lambdag@ case-inf bind* mplus* suspend append-map-inf take-inf state-S");
}

std::string searchInternalReason(std::string_view name) {
  return format("`{}` is not supported: it is part of the implementation's own search", name);
}

}  // namespace relata::expand
