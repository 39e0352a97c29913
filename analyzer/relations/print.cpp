#include "relations/print.h"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "relations/definitions.h"
#include "syntax/write.h"

namespace relata::relations {
namespace {

std::vector<std::string> namesApart(const Relation& relation) {
  std::unordered_set<std::string> taken = {"fresh", "conde", "quote"};
  for (const BuiltinGoal& goal : builtinGoals) taken.emplace(goal.name());
  std::unordered_set<const core::Binding*> own;
  for (const VariableInfo& variable : relation.variables) own.insert(variable.binding);
  core::walk(*relation.expr, [&](const core::Expr& expr) {
    const auto* reference = expr.as<core::Reference>();
    if (reference != nullptr && !expr.generated && !own.contains(reference->binding) &&
        reference->binding->kind != core::BindingKind::Projected) {
      taken.emplace(expr.span.text());
    }
  });
  std::unordered_map<std::string, int> lastSuffix;
  std::vector<std::string> names;
  for (VariableId id = 0; id < relation.variables.size(); ++id) {
    std::string base(relation.nameOf(id));
    if (base.empty() || base == "_") base = "any";
    std::string name = writeSymbol(base);
    // A parameter keeps its name: nothing inside can have meant anything else by it.
    while (!taken.insert(name).second && id >= relation.parameterCount) {
      name = writeSymbol(format("{}-{}", base, ++lastSuffix[base] + 1));
    }
    names.push_back(std::move(name));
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

bool GoalPrinter::isConstant(TermId id) const {
  for (; relation_.terms[id].kind == Term::Kind::Pair; id = relation_.terms[id].second) {
    if (!isConstant(relation_.terms[id].first)) return false;
  }
  return relation_.terms[id].kind == Term::Kind::Atom || relation_.terms[id].datum != nullptr;
}

/// Such a symbol in the data would change the meaning of a quasiquote around it.
bool GoalPrinter::hasQuasiquoteKeyword(TermId id) const {
  const Datum* datum = relation_.terms[id].datum;
  if (datum == nullptr) return false;
  return !datum->items.empty() || datum->isSymbol("unquote") ||
         datum->isSymbol("unquote-splicing") || datum->isSymbol("quasiquote");
}

std::string GoalPrinter::term(TermId id) {
  const Term& whole = relation_.terms[id];
  if (whole.kind == Term::Kind::Variable) return names_[whole.first];
  if (whole.expr != nullptr) return source(*whole.expr);
  if (whole.kind == Term::Kind::Host && whole.datum == nullptr) {
    const auto alias = std::find_if(relation_.aliases.begin(), relation_.aliases.end(),
                                    [&](const Alias& each) { return each.term == id; });
    return writeSymbol(alias->binding->name.text());
  }
  constexpr Sorts literals = sort::number | sort::string | sort::boolean | sort::character;
  if ((whole.sorts & ~literals) == 0) return writeDatum(*whole.datum);
  if (whole.kind != Term::Kind::Pair) {
    return whole.datum != nullptr ? "'" + writeDatum(*whole.datum) : "'()";
  }
  const std::string text = quoted(id);
  return (isConstant(id) && text.find(",'") == std::string::npos ? "'" : "`") + text;
}

/// A term as it is written inside a quasiquote.
std::string GoalPrinter::quoted(TermId id) {
  const Term* part = &relation_.terms[id];
  if (part->kind != Term::Kind::Pair) {
    if (!isConstant(id) || hasQuasiquoteKeyword(id)) {
      const std::string inner = term(id);
      return (inner.starts_with('@') ? ", " : ",") + inner;
    }
    return part->datum != nullptr ? writeDatum(*part->datum) : "()";
  }
  std::string text;
  for (; part->kind == Term::Kind::Pair; part = &relation_.terms[id]) {
    text += (text.empty() ? "(" : " ") + quoted(part->first);
    id = part->second;
  }
  if (part->sorts != sort::empty) text += " . " + quoted(id);
  return text + ")";
}

bool GoalPrinter::isVerbatim(const Goal& goal) {
  return goal.kind >= Goal::Kind::Commit || goal.source == Goal::Source::If ||
         (goal.kind == Goal::Kind::And && goal.expr->kind == core::Kind::Sequence);
}

std::string GoalPrinter::goal(GoalId id) {
  const Goal& whole = relation_.goals[id];
  if (isVerbatim(whole)) return source(*whole.expr);
  switch (whole.kind) {
    case Goal::Kind::Fail:
      return "fail";
    case Goal::Kind::Unify:
    case Goal::Kind::Constraint:
      return applied(std::string(whole.builtin->name()), whole, whole.terms.count);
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

std::string GoalPrinter::applied(std::string head, const Goal& goal, std::size_t count) {
  for (const TermId argument : relation_.termsOf(goal).first(count)) head += " " + term(argument);
  return "(" + head + ")";
}

/// The text of `expr`, with each local name from outside it replaced by what it stands for.
std::string GoalPrinter::source(const core::Expr& expr) {
  if (const auto* name = expr.as<core::Reference>(); name != nullptr && expr.generated) {
    return writeSymbol(name->binding->name.text());
  }
  faithful_ &= !expr.generated;
  std::unordered_set<const core::Binding*> inner;
  std::map<std::uint32_t, std::pair<std::uint32_t, std::string>> replacements;
  core::walk(expr, [&](const core::Expr& node) {
    if (const auto* let = node.as<core::Let>())
      inner.insert(let->bindings.begin(), let->bindings.end());
    if (const auto* fresh = node.as<core::Fresh>()) {
      inner.insert(fresh->variables.begin(), fresh->variables.end());
    }
    faithful_ &= node.kind != core::Kind::Opaque;
    const auto* name = node.as<core::Reference>();
    if (name == nullptr || !isLocal(*name->binding) || inner.contains(name->binding)) return;
    const auto meaning = meanings_.find(name->binding);
    if (meaning == meanings_.end()) {
      // A local procedure of this relation has no definition in the printed text.
      const Span binder = name->binding->span;
      faithful_ &= expr.span.contains(binder) || !relation_.expr->span.contains(binder);
      return;
    }
    if (node.generated || !expr.span.contains(node.span)) return;
    const Term& meant = relation_.terms[meaning->second];
    const bool isAffordable = meant.kind == Term::Kind::Variable || (room_ -= meant.size) >= 0;
    if (meant.wild || !isAffordable) {
      faithful_ = false;
      return;
    }
    faithful_ &=
        name->binding->kind != core::BindingKind::Projected || meant.kind == Term::Kind::Variable;
    replacements[node.span.begin] = {node.span.end, term(meaning->second)};
  });
  const std::string_view whole = expr.span.text();
  std::string text;
  std::uint32_t copied = expr.span.begin;
  for (const auto& [begin, replacement] : replacements) {
    if (begin < copied) continue;
    text.append(whole.substr(copied - expr.span.begin, begin - copied)).append(replacement.second);
    copied = replacement.first;
  }
  text.append(whole.substr(copied - expr.span.begin));
  std::erase(text, '\r');
  return text;
}

}  // namespace relata::relations
