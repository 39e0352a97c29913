#include <algorithm>
#include <string>
#include <unordered_map>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

/// Each clause is compared with this many before it, and with the first that has the same text.
constexpr std::size_t neighboursCompared = 8;

/// Decides whether two pieces of code are the same but for the names of their own variables.
class CodeComparison {
 public:
  bool sameGoals(const core::Clause& first, const core::Clause& second) {
    renamed_.clear();
    return same(first.goals, second.goals);
  }

 private:
  bool same(core::Exprs first, core::Exprs second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                      [this](const core::Expr* a, const core::Expr* b) { return same(a, b); });
  }

  bool pairUp(core::Bindings first, core::Bindings second) {
    if (first.size() != second.size()) return false;
    for (std::size_t i = 0; i < first.size(); ++i) renamed_[first[i]] = second[i];
    return true;
  }

  bool same(const core::Expr* first, const core::Expr* second) {
    if (first == nullptr || second == nullptr) return first == second;
    if (first->kind != second->kind) return false;
    if (const auto* a = first->as<core::Reference>()) {
      const core::Binding* b = bindingOf(*second);
      if (a->binding == b) return true;
      const auto twin = renamed_.find(a->binding);
      return twin != renamed_.end() && twin->second == b;
    }
    if (const auto* a = first->as<core::Constant>()) {
      const Datum* b = second->as<core::Constant>()->datum;
      return a->datum != nullptr && b != nullptr && sameDatum(*a->datum, *b);
    }
    if (const auto* a = first->as<core::Call>()) {
      const auto* b = second->as<core::Call>();
      return same(a->callee, b->callee) && same(a->arguments, b->arguments);
    }
    if (const auto* a = first->as<core::List>()) {
      const auto* b = second->as<core::List>();
      return same(a->items, b->items) && same(a->tail, b->tail);
    }
    if (const auto* a = first->as<core::Fresh>()) {
      const auto* b = second->as<core::Fresh>();
      return a->goals.size() == b->goals.size() && pairUp(a->variables, b->variables) &&
             same(a->goals, b->goals);
    }
    if (const auto* a = first->as<core::Disjunction>()) {
      const auto* b = second->as<core::Disjunction>();
      return a->style == b->style &&
             std::equal(a->clauses.begin(), a->clauses.end(), b->clauses.begin(), b->clauses.end(),
                        [this](const auto& x, const auto& y) { return same(x.goals, y.goals); });
    }
    if (const auto* a = first->as<core::Conjunction>()) {
      return same(a->goals, second->as<core::Conjunction>()->goals);
    }
    return false;
  }

  std::unordered_map<const core::Binding*, const core::Binding*> renamed_;
};

/// Clauses of nothing but `succeed` and `fail` are how one writes a goal that succeeds twice.
bool isPlaceholder(const core::Clause& clause) {
  return std::all_of(clause.goals.begin(), clause.goals.end(),
                     [](const core::Expr* goal) { return bindingOf(*goal) != nullptr; });
}

void reportDuplicate(Context& context, const core::Disjunction& choice, const core::Clause& clause,
                     const core::Clause& earlier) {
  using Style = core::Disjunction::Style;
  const bool commits = choice.style == Style::Conda || choice.style == Style::Condu;
  Diagnostic& diagnostic = context.report(
      clause.span,
      format("this clause repeats the one on line {}, so {}", earlier.span.lineNumber(),
             commits ? "it is never chosen" : "each of its answers comes twice"));
  diagnostic.notes.push_back({earlier.span, "the first is here"});
  const std::string_view text = clause.span.text();
  if (text.find(';') == std::string_view::npos && text.find("#|") == std::string_view::npos) {
    diagnostic.fixes.push_back({"Remove the clause", {removeItem(clause.span)}});
  }
}

void checkClauses(Context& context, const core::Disjunction& choice, CodeComparison& comparison) {
  const std::span<const core::Clause> clauses = choice.clauses;
  std::unordered_map<std::string_view, const core::Clause*> firstWithText;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const core::Clause& clause = clauses[i];
    if (isPlaceholder(clause)) continue;
    const auto repeats = [&](const core::Clause& other) {
      return other.span != clause.span && comparison.sameGoals(other, clause);
    };
    const core::Clause* earlier = nullptr;
    if (clauses.size() > neighboursCompared) {
      earlier = firstWithText.try_emplace(clause.span.text(), &clause).first->second;
      if (!repeats(*earlier)) earlier = nullptr;
    }
    for (std::size_t j = i - std::min(i, neighboursCompared); j < i && earlier == nullptr; ++j) {
      if (repeats(clauses[j])) earlier = &clauses[j];
    }
    if (earlier != nullptr) reportDuplicate(context, choice, clause, *earlier);
  }
}

void checkDuplicateClause(Context& context) {
  CodeComparison comparison;
  for (const auto& site : context.semanticIndex.disjunctions)
    checkClauses(context, *site.node, comparison);
}

}  // namespace

const Rule duplicateClauseRule = {
    .name = "duplicate-clause",
    .severity = Severity::Hint,
    .summary = "A clause that repeats an earlier one.",
    .explanation = R"(
The clause was probably copied and not yet edited. It doubles those answers, and in a recursive
relation it doubles the search at every level. The names of a clause's own variables do not matter.

The unsafe fix removes the clause.
)",
    .bad = R"(
(defrel (drinko drink)
  (conde
    ((== drink 'tea))
    ((== drink 'tea))))
)",
    .good = R"(
(defrel (drinko drink)
  (conde
    ((== drink 'tea))
    ((== drink 'coffee))))
)",
    .check = checkDuplicateClause,
};

}  // namespace relata::rules
