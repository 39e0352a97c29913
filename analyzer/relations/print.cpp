#include "relations/print.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "meaning/definitions.h"
#include "syntax/write.h"

namespace relata::relations {
namespace {

std::vector<std::string> namesApart(const Relation& relation) {
  std::unordered_set<std::string> taken;
  std::unordered_set<const core::Binding*> own;
  for (const VariableInfo& variable : relation.variables) own.insert(variable.binding);
  core::walk(*relation.expr, [&](const core::Expr& expr) {
    const auto* reference = expr.as<core::Reference>();
    if (reference != nullptr && !expr.generated && !own.contains(reference->binding) &&
        reference->binding->kind != core::BindingKind::Projected) {
      taken.emplace(expr.span.text());
    }
  });
  meaning::VariableNamer namer([&](const std::string& name) {
    return taken.contains(name) || name == "quote" || findGoalDescription(name) != nullptr;
  });
  std::vector<std::string> names;
  for (VariableId id = 0; id < relation.variables.size(); ++id) {
    const std::string_view name = relation.nameOf(id);
    // A parameter keeps its name: nothing inside can have meant anything else by it.
    const bool isKept = id < relation.parameterCount && !name.empty() && name != "_";
    names.push_back(isKept ? namer.keep(name) : namer.name(name));
  }
  return names;
}

}  // namespace

GoalPrinter::GoalPrinter(const Relation& relation) : GoalPrinter(relation, namesApart(relation)) {}

GoalPrinter::GoalPrinter(const Relation& relation, std::vector<std::string> names)
    : relation_(relation), names_(std::move(names)) {
  for (const VariableInfo& variable : relation.variables)
    meanings_[variable.binding] = variable.term;
  for (const Alias& alias : relation.aliases) meanings_[alias.binding] = alias.term;
}

meaning::TermView<TermId> GoalPrinter::viewOf(TermId id) {
  using enum meaning::TermView<TermId>::Kind;
  const Term& term = relation_.terms[id];
  if (term.kind == Term::Kind::Pair) return {Pair, {}, term.first, term.second};
  if (term.kind == Term::Kind::Variable) return {Expression, names_[term.first]};
  if (term.expr != nullptr) return {Expression, source(*term.expr)};
  if (term.datum != nullptr) {
    constexpr Sorts literals = sort::number | sort::string | sort::boolean | sort::character;
    return {(term.sorts & ~literals) == 0 ? Literal : Datum, writeDatum(*term.datum)};
  }
  if (term.kind == Term::Kind::Atom) return {Datum, "()"};
  const auto alias = std::ranges::find(relation_.aliases, id, &Alias::term);
  return {Expression, writeSymbol(alias->binding->name.text())};
}

std::string GoalPrinter::term(TermId id) {
  return meaning::writeTerm(id, [&](TermId part) { return viewOf(part); });
}

std::string GoalPrinter::goal(GoalId id) {
  const Goal& whole = relation_.goals[id];
  if (whole.isVerbatim()) {
    const GoalId outer = whole.parent;
    const bool isBody = outer == none || (outer == 0 && relation_.goals[0].expr == whole.expr);
    return source(*whole.expr, isBody || relation_.goals[outer].span != whole.span);
  }
  switch (whole.kind) {
    case Goal::Kind::Fail:
      return "fail";
    case Goal::Kind::Unify:
    case Goal::Kind::Constraint:
      return applied(whole.builtin->name(), whole, whole.terms.count);
    case Goal::Kind::Guard:
      return format("(if {} {})", term(relation_.termsOf(whole)[0]),
                    whole.negated ? "fail succeed" : "succeed fail");
    case Goal::Kind::Call: {
      const auto* call = whole.expr->as<core::Call>();
      if (call == nullptr) return source(*whole.expr);
      return applied(source(*call->callee), whole, call->arguments.size());
    }
    case Goal::Kind::Or: {
      std::string text = "(conde";
      for (const GoalId clause : relation_.childrenOf(whole)) {
        text += " (" + goals(relation_.goals[clause]) + ")";
      }
      return whole.children.count == 0 ? "fail" : text + ")";
    }
    default: {
      if (whole.fresh.count == 0 && whole.children.count <= 1) return goals(whole);
      const std::span fresh(names_.data() + whole.fresh.first, whole.fresh.count);
      return format("(fresh ({}) {})", join(fresh, " "), goals(whole));
    }
  }
}

std::string GoalPrinter::goals(const Goal& conjunction) {
  std::vector<std::string> texts;
  for (const GoalId child : relation_.childrenOf(conjunction)) texts.push_back(goal(child));
  return texts.empty() ? "succeed" : join(texts, " ");
}

std::string GoalPrinter::applied(std::string_view head, const Goal& goal, std::size_t count) {
  std::vector<std::string> arguments;
  for (const TermId each : relation_.termsOf(goal).first(count)) arguments.push_back(term(each));
  return meaning::writeForm(head, arguments);
}

/// The text of `expr`, with each local name from outside it replaced by what it stands for.
std::string GoalPrinter::source(const core::Expr& expr, bool isWholeUse) {
  std::unordered_set<const core::Binding*> inner;
  core::walk(expr, [&](const core::Expr& node) {
    const auto* project = node.as<core::Project>();
    const core::Bindings bound = meaning::namesBoundBy(node);
    for (std::size_t at = 0; at < bound.size(); ++at) {
      // A `project` spells its name as the variable that it looks at is spelled.
      const auto* looked =
          project != nullptr ? project->sources[at]->as<core::Reference>() : nullptr;
      if (looked == nullptr || inner.contains(looked->binding)) inner.insert(bound[at]);
    }
    faithful_ &= node.kind != core::Kind::Opaque;
  });
  faithful_ &= !expr.generated || expr.kind == core::Kind::Reference;
  const auto substitute = [&](const core::Binding& name) -> std::optional<std::string> {
    if (!isLocal(name) || inner.contains(&name)) return std::nullopt;
    const auto found = meanings_.find(&name);
    if (found == meanings_.end()) {
      // A local procedure of this relation has no definition in the printed text.
      faithful_ &= expr.span.contains(name.span) || !relation_.expr->span.contains(name.span);
      return std::nullopt;
    }
    const Term& meant = relation_.terms[found->second];
    const bool isVariable = meant.kind == Term::Kind::Variable;
    if (meant.isVolatile || (!isVariable && (room_ -= meant.size) < 0)) {
      faithful_ = false;
      return std::nullopt;
    }
    faithful_ &= name.kind != core::BindingKind::Projected || isVariable;
    return term(found->second);
  };
  return meaning::writeCode(expr, substitute, isWholeUse);
}

}  // namespace relata::relations
