// The half of the loader that sorts top-level forms into definitions, declarations and expressions.

#include <utility>

#include "expand/forms/macros.h"
#include "expand/modules/context.h"
#include "expand/modules/load_forms.h"
#include "expand/modules/loader.h"
#include "expand/scopes/definition.h"
#include "syntax/walk.h"

namespace relata::expand {

void Loader::scanAll(Items forms, const FormPosition& place) {
  for (const Datum* form : forms) {
    if (afterEntry_ && stopsAfterEntry_) return;
    if (core::Expr* refused = topLevel_.withinLimits(*form, [&] { scan(*form, place); })) {
      topLevel_.addExpanded(*refused, place.origin);
    }
  }
}

void Loader::scan(const Datum& written, const FormPosition& place) {
  using Role = Form::Role;
  const Expander::Deeper deeper(x_);
  Scope& scope = *place.module->scope;
  x_.data().spend();
  const auto [datum, form] = x_.statementOf(written, scope);
  const Role role = form != nullptr ? form->role : Role::Expression;
  const Datum* name = definedName(*datum);
  if (role == Role::Begin) {
    for (const Datum* item : datum->items.subspan(1)) scan(*item, place);
  } else if (role == Role::Declaration) {
    try {
      form->declare(*this, *datum, place);
    } catch (Refusal& refusal) {
      x_.program().hasUnknownNames = true;
      topLevel_.addExpanded(*x_.refuse(*datum, scope, std::move(refusal)), place.origin);
    }
  } else if ((role == Role::Definition || role == Role::DefineSyntax) && name != nullptr) {
    scanDefinition(*form, *datum, *name, place);
  } else if (form != nullptr && form->name() == "set!" && name != nullptr &&
             datum->items[1] == name && scope.kind == Scope::Kind::TopLevel &&
             x_.names().resolve(*name, scope).kind == Meaning::Kind::Unbound) {
    // At Chez Scheme's top level, an assignment defines a name that is new.
    scanDefinition(*findForm("define"), *datum, *name, place);
  } else {
    scanExpression(*datum, place);
  }
}

void Loader::scanExpression(const Datum& form, const FormPosition& place) {
  Scope& scope = *place.module->scope;
  if (x_.runsMacros()) {
    x_.proceduralMacros().noteEffect(
        {.form = &form, .scope = &scope, .position = x_.names().position}, place.forSyntax);
  }
  if (place.forSyntax) return;
  // A quoted definition that is given to `eval` at the top level might as well stand there.
  if (form.startsWith("eval") && scope.kind == Scope::Kind::TopLevel && form.items.size() > 1 &&
      isTagged(*form.items[1], "quote") && definedName(*form.items[1]->items[1]) != nullptr &&
      x_.names().mayDefine(*form.items[1]->items[1]->items[0], scope) &&
      x_.names().resolve(*form.items[0], scope).callsExpander) {
    return scan(*form.items[1]->items[1], place);
  }
  if (const Datum* loads = unconditionalLoadsOf(x_, form, scope)) return scan(*loads, place);
  const bool precedesEntry = place.origin == Origin::Context && !afterEntry_;
  if (place.internal || (precedesEntry && !mentionsAny(form, "run run*"))) {
    scanned_.push_back({&x_.data().written(form), {}, &scope, place.internal, precedesEntry});
  }
  if (place.origin == Origin::Context && scanAroundEntry(form, place)) return;
  if (place.origin == Origin::Context ? setsUpEntry(form) : !place.internal) {
    topLevel_.addExpression(form, scope, place.origin);
  }
}

/// If the entry is included inside `form`, takes the parts of that as top-level forms.
bool Loader::scanAroundEntry(const Datum& form, const FormPosition& place) {
  const std::string entryName = fileNameOf(entryIdentity_);
  if (afterEntry_ || form.span.text().find(entryName) == std::string_view::npos) return false;
  bool holdsEntry = false;
  walkDatum(form, [&](const Datum& part) {
    x_.data().spend();
    const Datum* path = pathLoadedBy(part);
    holdsEntry |= path != nullptr && fileNameOf(std::string(path->text)) == entryName;
  });
  if (!holdsEntry) return false;
  // Such a list may bind names around the entry.
  x_.program().hasUnknownNames |= form.items.size() > 2 && !form.items[1]->items.empty();
  for (const Datum* item : form.items) scan(*item, place);
  return true;
}

/// An implementation may set itself up by any expression, as by registering its constraints.
bool Loader::setsUpEntry(const Datum& expression) const {
  return !afterEntry_ &&
         (expression.startsWith("set!") ||
          (options_.interpretImplementation && !mentionsAny(expression, "run run* exit")));
}

void Loader::scanDefinition(const Form& definer, const Datum& form, const Datum& name,
                            const FormPosition& place) {
  Scope& scope = *place.module->scope;
  const Scope::Key key = {name.name, name.mark};
  if (afterEntry_ && Scopes::findIn(scope, key) != nullptr) return;
  const bool isReplaced = place.internal || place.hasOwnImplementation;
  scanned_.push_back(
      {&x_.data().written(form), name.name, &scope, isReplaced, place.origin == Origin::Context});
  if (isReplaced && bindNative(name, place)) return;
  if (definer.role == Form::Role::Definition) {
    if (place.origin == Origin::Context && !place.internal) noteAssignments(form, scope);
    return topLevel_.addDefinition(definer, form, name, scope,
                                   place.forSyntax ? Origin::Context : place.origin,
                                   place.internal);
  }
  Meaning& macro = macroDefinedBy(x_, form, name, scope);
  // An alias shares the meaning of another name, which must stay as it is.
  const bool isInternal = place.internal && macro.binding->span == name.span;
  macro.internal |= isInternal;
  if (isInternal && macro.kind == Meaning::Kind::Macro && usesSearchInternals(form)) {
    macro.kind = Meaning::Kind::OpaqueMacro;
    macro.mayDefine = false;
  }
  topLevel_.bind(scope, key, macro);
}

/// An assignment defines a new name when it runs, even if the entry never needs `definition`.
void Loader::noteAssignments(const Datum& definition, Scope& scope) {
  if (scope.kind != Scope::Kind::TopLevel) return;
  walkDatum(definition, [&](const Datum& part) {
    x_.data().spend();
    if (!part.startsWith("set!") || part.items.size() != 3 || !part.items[1]->isSymbol()) return;
    const Meaning& meaning = x_.names().resolve(*part.items[1], scope);
    if (meaning.kind == Meaning::Kind::Unbound) meaning.binding->assigned = true;
  });
}

bool Loader::bindNative(const Datum& name, const FormPosition& place) {
  const bool isNominal = detection_.implementation && detection_.implementation->isNominal;
  if (!isNativeName(name.name.text()) || (isNominal && name.isSymbol("fresh"))) return false;
  Scope& scope = *place.module->scope;
  const Scope::Key key = {name.name, name.mark};
  // Built-in names are visible anyway, so only an export or an earlier meaning needs an entry.
  if (scope.kind == Scope::Kind::Module || place.origin == Origin::Required ||
      Scopes::findIn(scope, key) != nullptr) {
    topLevel_.bind(scope, key, *x_.names().builtin(name.name));
  }
  return true;
}

}  // namespace relata::expand
