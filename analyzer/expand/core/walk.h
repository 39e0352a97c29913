#pragma once

#include "expand/core/core.h"

namespace relata::core {

/// Calls `visit` on each field of `expr` that points to a child, in the order of evaluation.
template <class Visit>
void forEachChildField(const Expr& expr, Visit&& visit) {
  const auto one = [&](const Expr* const& child) {
    if (child != nullptr) visit(child);
  };
  const auto all = [&](const auto& children) {
    for (const auto& child : children) visit(child);
  };
  switch (expr.kind) {
    case Kind::Constant:
    case Kind::Reference:
    case Kind::Opaque:
      return;
    case Kind::Assign:
      return one(expr.as<Assign>()->value);
    case Kind::Define:
      return one(expr.as<Define>()->value);
    case Kind::Lambda:
      return one(expr.as<Lambda>()->body);
    case Kind::CaseLambda:
      return all(expr.as<CaseLambda>()->cases);
    case Kind::Call:
      one(expr.as<Call>()->callee);
      return all(expr.as<Call>()->arguments);
    case Kind::List:
      all(expr.as<List>()->items);
      return one(expr.as<List>()->tail);
    case Kind::If:
      one(expr.as<If>()->test);
      one(expr.as<If>()->consequent);
      return one(expr.as<If>()->alternative);
    case Kind::Let:
      all(expr.as<Let>()->values);
      return one(expr.as<Let>()->body);
    case Kind::Sequence:
      return all(expr.as<Sequence>()->items);
    case Kind::Fresh:
      return all(expr.as<Fresh>()->goals);
    case Kind::Conjunction:
      return all(expr.as<Conjunction>()->goals);
    case Kind::Disjunction:
      for (const Clause& clause : expr.as<Disjunction>()->clauses) all(clause.goals);
      return;
    case Kind::Project:
      all(expr.as<Project>()->sources);
      return all(expr.as<Project>()->goals);
    case Kind::Run:
      one(expr.as<Run>()->count);
      return all(expr.as<Run>()->goals);
    case Kind::Test:
      if (const Harness* own = expr.as<Test>()->harness) return one(own->use);
      one(expr.as<Test>()->title);
      one(expr.as<Test>()->actual);
      return one(expr.as<Test>()->expected);
  }
}

/// Calls `visit(const Expr&)` on each direct child of `expr`, in the order of evaluation.
template <class Visit>
void forEachChild(const Expr& expr, Visit&& visit) {
  forEachChildField(expr, [&](const Expr* child) { visit(*child); });
}

/// Calls `visit(const Expr&)` on `expr` and on everything below it, parents first.
template <class Visit>
void walk(const Expr& expr, Visit&& visit) {
  visit(expr);
  forEachChild(expr, [&](const Expr& child) { walk(child, visit); });
}

/// Whether `accepts(const Expr&)` holds of `expr` or of anything below it.
template <class Accepts>
bool holds(const Expr& expr, Accepts&& accepts) {
  bool found = accepts(expr);
  if (!found)
    forEachChild(expr, [&](const Expr& child) { found = found || holds(child, accepts); });
  return found;
}

/// The first expression that can give `expr` its value, past `let`, `begin` and `if`, and of which
/// `accepts(const Expr&)` holds; else null. Outer ones are asked first.
template <class Accepts>
const Expr* findInTail(const Expr& expr, Accepts&& accepts) {
  if (accepts(expr)) return &expr;
  if (const auto* let = expr.as<Let>()) return findInTail(*let->body, accepts);
  if (const auto* sequence = expr.as<Sequence>())
    return findInTail(*sequence->items.back(), accepts);
  const auto* branch = expr.as<If>();
  if (branch == nullptr) return nullptr;
  const Expr* found = findInTail(*branch->consequent, accepts);
  return found != nullptr || branch->alternative == nullptr
             ? found
             : findInTail(*branch->alternative, accepts);
}

}  // namespace relata::core
