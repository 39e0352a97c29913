#include "expand/forms/binding_forms.h"

#include <algorithm>
#include <vector>

#include "base/text.h"
#include "expand/forms/keywords.h"

namespace relata::expand {
namespace {

using core::BindingKind;

bool isOptionalParameter(const Datum* formal) {
  return formal->isProperList() && formal->items.size() == 2 && formal->items[0]->isSymbol() &&
         !formal->abbreviated;
}

core::Expr* expandProcedure(Expander& x, const Datum& formals, Items body, const Datum& owner,
                            Scope& outer) {
  if (const Datum* lambda = keywordLambda(x, formals, body, owner)) return x.expand(*lambda, outer);
  if (std::ranges::any_of(formals.items, isOptionalParameter) &&
      (x.program().host == Host::Racket || owner.span.isBundled() ||
       !isOptionalParameter(formals.items[0])) &&
      std::ranges::none_of(formals.items, [](const Datum* formal) {
        return !formal->isSymbol() && !isOptionalParameter(formal);
      })) {
    Builder build = x.builder(owner);
    return x.expand(*build({"%optional-lambda", build({}), &formals, body}), outer);
  }
  Scope& scope = x.openScope(outer);
  core::Lambda* lambda = openLambda(x, formals, owner, scope);
  const Counted delayed(x.names().delay);
  lambda->body = x.expandBody(body, owner, scope);
  return lambda;
}

core::Expr* expandLambda(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1);
  return expandProcedure(x, *form.items[1], form.items.subspan(2), form, scope);
}

core::Expr* expandCaseLambda(Expander& x, const Datum& form, Scope& outer) {
  const Expander::Deeper deeper(x, 1);
  const Counted delayed(x.names().delay);
  const Items clauses = form.items.subspan(1);
  const auto cases = x.allocate<const core::Lambda*>(clauses.size());
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const Datum& clause = x.data().flattened(*clauses[index]);
    if (!clause.isProperList() || clause.items.size() < 2) misshapen(form, &clause);
    Scope& scope = x.openScope(outer);
    core::Lambda* lambda = openLambda(x, *clause.items[0], clause, scope);
    lambda->body = x.expandBody(clause.items.subspan(1), clause, scope);
    cases[index] = lambda;
  }
  auto* made = x.node<core::CaseLambda>(form);
  made->cases = cases;
  return made;
}

core::Expr* expandDefine(Expander& x, const Datum& form, Scope& scope) {
  const Datum* target = form.items[1];
  Items body = form.items.subspan(2);
  if (target->isSymbol()) {
    if (body.size() > 1) {
      malformed(*body[1], format("`{}` already has its value, so {} is extra; a parenthesis may be "
                                 "misplaced",
                                 target->name.text(), shown(*body[1])));
    }
    return x.expandSequence(body, form, scope);
  }
  const Datum* curried = nullptr;
  for (; target->items[0]->isList(); target = target->items[0]) {
    curried = x.builder(form)({"lambda", &x.data().after(*target, 1), body});
    body = Items(&curried, 1);
  }
  return expandProcedure(x, x.data().after(*target, 1), body, form, scope);
}

/// The two columns of `((name value) ...)`.
struct LetPairs {
  std::vector<const Datum*> names;
  std::vector<const Datum*> values;
};

LetPairs letPairsOf(Expander& x, const Datum& form, std::size_t index) {
  requireParts(form, index);
  const Datum& list = x.data().flattened(*form.items[index]);
  if (!list.isProperList()) misshapen(form, &list);
  LetPairs pairs;
  for (const Datum* written : list.items) {
    const Datum& pair = x.data().flattened(*written);
    if (!pair.isProperList() || pair.items.size() != 2) {
      malformed(pair, format("each binding of `{}` is a name and a value in parentheses of their "
                             "own, as in (({} value))",
                             headOf(form), pair.isSymbol() ? pair.name.text() : "name"));
    }
    pairs.names.push_back(pair.items[0]);
    pairs.values.push_back(pair.items[1]);
  }
  return pairs;
}

void nameProcedures(const core::Let& let) {
  for (std::size_t index = 0; index < let.values.size(); ++index) {
    if (const auto* lambda = let.values[index]->as<core::Lambda>()) {
      const_cast<core::Lambda*>(lambda)->name = let.bindings[index]->name;
    }
  }
}

core::Expr* expandNamedLet(Expander& x, const Datum& form, Scope& outer) {
  const Expander::Deeper deeper(x, 1);
  const LetPairs pairs = letPairsOf(x, form, 2);
  auto* call = x.generated<core::Call>(form);
  call->arguments = x.expandAll(pairs.values, outer);
  Scope& loopScope = x.openScope(outer);
  auto* let = x.node<core::Let>(form);
  let->recursive = true;
  let->bindings = x.bindAll(form.items.subspan(1, 1), BindingKind::Local, form, loopScope);
  Scope& scope = x.openScope(loopScope);
  auto* lambda = x.node<core::Lambda>(form);
  lambda->name = form.items[1]->name;
  lambda->parameters = x.bindAll(pairs.names, BindingKind::Parameter, form, scope);
  const Counted delayed(x.names().delay);
  lambda->body = x.expandBody(form.items.subspan(3), form, scope);
  let->values = x.exprs({lambda});
  auto* loop = x.generated<core::Reference>(*form.items[1]);
  loop->binding = let->bindings[0];
  call->callee = loop;
  let->body = call;
  return let;
}

template <bool Recursive>
core::Expr* expandLet(Expander& x, const Datum& form, Scope& outer) {
  if (!Recursive && form.items.size() > 1 && form.items[1]->isSymbol()) {
    return expandNamedLet(x, form, outer);
  }
  const LetPairs pairs = letPairsOf(x, form, 1);
  if (pairs.names.empty()) return x.expandBody(form.items.subspan(2), form, outer);
  Scope& scope = x.openScope(outer);
  auto* let = x.node<core::Let>(form);
  let->recursive = Recursive;
  let->bindings = x.bindAll(pairs.names, BindingKind::Local, form, scope);
  let->values = x.expandAll(pairs.values, Recursive ? scope : outer);
  nameProcedures(*let);
  let->body = x.expandBody(form.items.subspan(2), form, scope);
  return let;
}

core::Expr* expandNestedLets(Expander& x, const Datum& form, Items names, Items values,
                             Scope& outer) {
  if (names.empty()) return x.expandBody(form.items.subspan(2), form, outer);
  const Expander::Deeper deeper(x, 1);
  Scope& scope = x.openScope(outer);
  auto* let = x.node<core::Let>(form);
  let->values = x.expandAll(values.first(1), outer);
  let->bindings = x.bindAll(names.first(1), BindingKind::Local, form, scope);
  nameProcedures(*let);
  let->body = expandNestedLets(x, form, names.subspan(1), values.subspan(1), scope);
  return let;
}

core::Expr* expandLetStar(Expander& x, const Datum& form, Scope& scope) {
  const LetPairs pairs = letPairsOf(x, form, 1);
  return expandNestedLets(x, form, pairs.names, pairs.values, scope);
}

core::Expr* expandAssignment(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2, 2);
  const Datum& name = *form.items[1];
  if (!name.isSymbol()) misshapen(form, &name);
  Meaning& meaning = x.names().resolve(name, scope);
  if (meaning.transformer != nullptr && meaning.macro == nullptr) {
    return x.expand(x.applyMacro(meaning, form, scope), scope);
  }
  const bool isOwn = meaning.kind == Meaning::Kind::Variable && !meaning.bundled &&
                     meaning.binding->primitive == nullptr;
  if (!isOwn && meaning.kind != Meaning::Kind::Unbound) {
    unsupported(format("assigning to the built-in `{}`", name.name.text()));
  }
  x.names().note(name, meaning, Occurrence::Role::Assignment);
  if (meaning.binding->kind == BindingKind::Global) x.names().want(meaning);
  meaning.binding->assigned = true;
  auto* assign = x.node<core::Assign>(form);
  assign->binding = meaning.binding;
  assign->value = x.expand(*form.items[2], scope);
  return assign;
}

constexpr Form bindingFormTable[] = {
    {"(lambda (parameter ...) body ...)", "A procedure.", Form::Role::Expression, expandLambda},
    {"(λ (parameter ...) body ...)", "A procedure.", Form::Role::Expression, expandLambda},
    {"(case-lambda ((parameter ...) body ...) ...)",
     "A procedure with a body for each number of arguments.", Form::Role::Expression,
     expandCaseLambda},
    {"(define name value)", "Defines a name, or with (name parameter ...) a procedure.",
     Form::Role::Definition, expandDefine},
    {"(let ((name value) ...) body ...)", "Binds names; with a name first, a loop.",
     Form::Role::Expression, expandLet<false>},
    {"(let* ((name value) ...) body ...)", "Binds names one after another.", Form::Role::Expression,
     expandLetStar},
    {"(letrec ((name value) ...) body ...)", "Binds names that may refer to each other.",
     Form::Role::Expression, expandLet<true>},
    {"(letrec* ((name value) ...) body ...)", "Binds names that may refer to each other, in order.",
     Form::Role::Expression, expandLet<true>},
    {"(set! name value)", "Gives a variable a new value.", Form::Role::Expression,
     expandAssignment},
};

}  // namespace

core::Lambda* openLambda(Expander& x, const Datum& written, const Datum& owner, Scope& scope) {
  const Datum& formals = x.data().flattened(written);
  for (const Datum* formal : formals.items) {
    const bool isAnnotated = formal->items.size() > 2 && formal->items[1]->isSymbol(":");
    if (formal->kind == DatumKind::Keyword || formal->kind == DatumKind::Foreign || isAnnotated) {
      unsupported(format("the parameter {}", shown(*formal)));
    }
  }
  auto* lambda = x.node<core::Lambda>(owner);
  lambda->parameters = x.bindAll(formals.items, BindingKind::Parameter, owner, scope);
  if (const Datum* rest = formals.isList() ? formals.tail : &formals) {
    lambda->rest = x.bindAll(Items(&rest, 1), BindingKind::Parameter, owner, scope)[0];
  }
  return lambda;
}

std::span<const Form> bindingForms() { return bindingFormTable; }

}  // namespace relata::expand
