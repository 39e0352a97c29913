#include <vector>

#include "base/text.h"
#include "expand/forms/expander.h"

namespace relata::expand {
namespace {

core::Expr* makeIf(Expander& x, const Datum& at, const core::Expr* test,
                   const core::Expr* consequent, const core::Expr* alternative) {
  auto* made = x.node<core::If>(at);
  made->test = test;
  made->consequent = consequent;
  made->alternative = alternative;
  return made;
}

core::Expr* makeBoolean(Expander& x, const Datum& at, bool value) {
  static constexpr Datum truths[] = {{.kind = DatumKind::Boolean, .integer = 0},
                                     {.kind = DatumKind::Boolean, .integer = 1}};
  auto* constant = x.generated<core::Constant>(at);
  constant->datum = &truths[value ? 1 : 0];
  return constant;
}

/// `(let ((value test)) (if value (receiver value) otherwise))`; without a receiver, just `value`.
core::Expr* makeKeptTest(Expander& x, const Datum& at, const core::Expr* test,
                         const core::Expr* receiver, const core::Expr* otherwise) {
  Meaning& value = x.names().declare(*x.builder(at).temporary(), Meaning::Kind::Variable,
                                     core::BindingKind::Local);
  const auto use = [&] {
    core::Expr* reference = x.reference(at, value);
    reference->generated = true;
    return reference;
  };
  const core::Expr* result = use();
  if (receiver != nullptr) {
    auto* call = x.generated<core::Call>(at);
    call->callee = receiver;
    call->arguments = x.exprs({result});
    result = call;
  }
  const auto bindings = x.allocate<const core::Binding*>(1);
  bindings[0] = value.binding;
  auto* let = x.node<core::Let>(at);
  let->bindings = bindings;
  let->values = x.exprs({test});
  let->body = makeIf(x, at, use(), result, otherwise);
  return let;
}

core::Expr* expandIf(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2, 3);
  const core::Exprs parts = x.expandAll(form.items.subspan(1), scope);
  return makeIf(x, form, parts[0], parts[1], parts.size() == 3 ? parts[2] : x.unspecified(form));
}

template <bool When>
core::Expr* expandWhen(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2);
  const core::Expr* test = x.expand(*form.items[1], scope);
  const core::Expr* body = x.expandBody(form.items.subspan(2), form, scope);
  const core::Expr* nothing = x.unspecified(form);
  return makeIf(x, form, test, When ? body : nothing, When ? nothing : body);
}

template <bool And>
core::Expr* expandOperands(Expander& x, const Datum& form, Items operands, Scope& scope) {
  if (operands.empty()) return makeBoolean(x, form, And);
  core::Expr* first = x.expand(*operands[0], scope);
  if (operands.size() == 1) return first;
  const Expander::Deeper deeper(x, And ? 1 : 2);
  const core::Expr* rest = expandOperands<And>(x, form, operands.subspan(1), scope);
  return And ? makeIf(x, form, first, rest, makeBoolean(x, form, false))
             : makeKeptTest(x, form, first, nullptr, rest);
}

template <bool And>
core::Expr* expandConnective(Expander& x, const Datum& form, Scope& scope) {
  return expandOperands<And>(x, form, form.items.subspan(1), scope);
}

core::Expr* expandCondClauses(Expander& x, const Datum& form, Items clauses, Scope& scope) {
  if (clauses.empty()) return x.unspecified(form);
  const Datum& clause = x.data().flattened(*clauses[0]);
  if (!clause.isProperList() || clause.items.empty()) {
    malformed(clause, "each clause of `cond` is a test and its result in parentheses");
  }
  const Items body = clause.items.subspan(1);
  if (x.names().isKeyword(*clause.items[0], "else", scope))
    return x.expandBody(body, clause, scope);

  const bool hasReceiver = body.size() == 2 && x.names().isKeyword(*body[0], "=>", scope);
  const bool keepsTest = hasReceiver || body.empty();
  const Expander::Deeper deeper(x, keepsTest ? 2 : 1);
  const core::Expr* test = x.expand(*clause.items[0], scope);
  const core::Expr* result = nullptr;
  if (!body.empty())
    result = hasReceiver ? x.expand(*body[1], scope) : x.expandBody(body, clause, scope);
  const core::Expr* rest = expandCondClauses(x, form, clauses.subspan(1), scope);
  const Datum& at = clauses.size() + 1 == form.items.size() ? form : clause;
  return keepsTest ? makeKeptTest(x, at, test, result, rest) : makeIf(x, at, test, result, rest);
}

core::Expr* expandCond(Expander& x, const Datum& form, Scope& scope) {
  return expandCondClauses(x, form, form.items.subspan(1), scope);
}

const Datum& rewriteCase(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1);
  Builder build = x.builder(form);
  const Datum* key = build.temporary();
  std::vector<const Datum*> clauses;
  for (const Datum* written : form.items.subspan(2)) {
    const Datum& clause = x.data().flattened(*written);
    if (!clause.isProperList() || clause.items.size() < 2) misshapen(form, &clause);
    const Datum* choices = clause.items[0];
    const Datum* test =
        x.names().isKeyword(*choices, "else", scope)
            ? build.name("else")
            : build({"member", key,
                     build({"quote", choices->isList() ? choices : build({choices})})});
    const Items body = clause.items.subspan(1);
    const bool hasReceiver = body.size() == 2 && x.names().isKeyword(*body[0], "=>", scope);
    clauses.push_back(hasReceiver ? build({test, build({body[1], key})}) : build({test, body}));
  }
  return *build({"let", build({build({key, form.items[1]})}), build({"cond", clauses})});
}

core::Expr* expandBegin(Expander& x, const Datum& form, Scope& scope) {
  return x.expandSequence(form.items.subspan(1), form, scope);
}

core::Expr* expandTime(Expander& x, const Datum& form, Scope& scope) {
  return x.expandBody(form.items.subspan(1), form, scope);
}

constexpr Form schemeFormTable[] = {
    {"(if test consequent alternative)", "Chooses by a Scheme value, never by a goal.",
     Form::Role::Expression, expandIf},
    {"(when test body ...)", "Evaluates the body if the test is true.", Form::Role::Expression,
     expandWhen<true>},
    {"(unless test body ...)", "Evaluates the body if the test is false.", Form::Role::Expression,
     expandWhen<false>},
    {"(and test ...)", "The first false value, or the last value.", Form::Role::Expression,
     expandConnective<true>},
    {"(or test ...)", "The first true value, or #f.", Form::Role::Expression,
     expandConnective<false>},
    {"(cond (test body ...) ... (else body ...))", "Evaluates the first clause whose test is true.",
     Form::Role::Expression, expandCond},
    {"(case key ((datum ...) body ...) ... (else body ...))",
     "Evaluates the first clause that lists the key.", Form::Role::Rewrite, nullptr, rewriteCase},
    {"(begin expression ...)", "Evaluates in order and gives the last value.", Form::Role::Begin,
     expandBegin},
    {"(time expression)", "The expression's value; Relata prints no timing.",
     Form::Role::Expression, expandTime},
};

}  // namespace

std::span<const Form> schemeForms() { return schemeFormTable; }

}  // namespace relata::expand
