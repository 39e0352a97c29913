#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"
#include "rules/flow/failures.h"
#include "rules/flow/plain_data.h"
#include "rules/flow/reordering.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

constexpr std::string_view symmetryAdvice =
    "state the facts in a relation of their own, and call that from two clauses, one for each "
    "order";

/// Whether a goal calls its own relation with the same arguments in another order.
bool onlySwapsArguments(const GoalAt& goal) {
  const relations::Relation& relation = *goal.relation;
  const relations::Goal& call = relation.goals[goal.id];
  if (call.kind != relations::Goal::Kind::Call || relation.calleeOf(call) != goal.in) return false;
  std::vector<relations::VariableId> passed;
  for (const relations::TermId id : relation.termsOf(call)) {
    const relations::Term& argument = relation.terms[id];
    if (argument.kind != relations::Term::Kind::Variable ||
        argument.first >= relation.parameterCount) {
      return false;
    }
    passed.push_back(argument.first);
  }
  if (std::ranges::is_sorted(passed)) return false;
  std::ranges::sort(passed);
  return std::ranges::adjacent_find(passed) == passed.end();
}

/// Reports the clauses that do nothing but swap, so that no query of their relation can end.
/// Adds those relations to `reported`.
void reportSymmetricClauses(Context& context, std::set<const core::Expr*>& reported) {
  using Goal = relations::Goal;
  for (const relations::RelationId id : recursiveRelationsOf(context)) {
    const relations::Relation& relation = analysis::summariesOf(context.analysis)[id];
    if (reported.contains(relation.expr) || relation.goals.size() < 2) continue;
    const Goal& choice = relation.goals[1];
    if (choice.kind != Goal::Kind::Or || choice.source != Goal::Source::Clauses) continue;
    for (const relations::GoalId clause : relation.childrenOf(choice)) {
      if (relation.subtree(clause).size() != 2) continue;
      const GoalAt call = goalAt(context, id, clause + 1);
      if (!onlySwapsArguments(call) || !reported.insert(relation.expr).second) continue;
      context.report(call->span, format("{} only swaps its arguments, so {} repeats each answer "
                                        "for ever, and never ends when there is none; {}",
                                        call.text(), titleOf(relation), symmetryAdvice));
    }
  }
}

/// One endless search, put into words.
class Divergence {
 public:
  Divergence(Context& context, const analysis::Findings::Tried& tried)
      : context_(context),
        summaries_(analysis::summariesOf(context.analysis)),
        tried_(tried),
        loop_(*tried.modeCheck->loop),
        goals_(goalsOn(context, tried.relation, loop_.path)) {}

  const GoalAt& recursion() const { return goals_.back(); }

  void report() {
    const std::vector<analysis::Reordering>& terminatingOrder = tried_.modeCheck->terminatingOrder;
    // Blame the call that another order would move, else the one that starts the search.
    const std::size_t onCycle = loop_.entry == relations::none ? 0 : loop_.entry + 1;
    std::size_t step = terminatingOrder.empty() ? 0 : terminatingOrder.back().step;
    if (step >= onCycle) step = goals_.size() - 1;
    if (!isInEntry(context_, goals_[step]->span)) step = 0;
    const bool atRecursion = step + 1 == goals_.size();
    const GoalAt& blamed = goals_[step];
    Diagnostic& diagnostic = context_.report(
        blamed->span, format("{} never ends when called as `{}`: {}{}; {}", titleOf(entered()),
                             direction(), repetition(atRecursion), shortage(), advice()));
    if (tried_.mode != nullptr) {
      diagnostic.notes.push_back({tried_.mode->comment, "this mode is declared"});
    } else if (step != 0) {
      diagnostic.notes.push_back({goals_.front()->span, "this call starts the endless search"});
    }
    if (!atRecursion && recursion().relation->origin != Origin::Bundled) {
      diagnostic.notes.push_back({recursion()->span, "this call recurs for ever"});
    }
    offerTerminatingOrder(diagnostic);
  }

 private:
  const relations::Relation& entered() const {
    return *goals_[loop_.entry == relations::none ? 0 : loop_.entry + 1].relation;
  }

  std::string direction() const {
    return analysis::modeText(loop_.entryMode, ~analysis::Mode{0}, entered().writtenCount);
  }

  std::string repetition(bool atRecursion) const {
    const relations::Relation& relation = *recursion().relation;
    const std::span<const relations::TermId> arguments =
        relation.termsOf(relation.goals[recursion().id]);
    std::vector<relations::VariableId> unbound;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const relations::Term& argument = relation.terms[arguments[i]];
      if (analysis::hasBit(loop_.unbound, i) && argument.kind == relations::Term::Kind::Variable)
        unbound.push_back(argument.first);
    }
    if (recursion().relation->origin == Origin::Bundled) return "it recurs with nothing used up";
    const std::string call = atRecursion ? "this call" : recursion().text();
    if (onlySwapsArguments(recursion())) return call + " only swaps its arguments";
    if (unbound.empty()) return call + " recurs with nothing used up";
    return format("{} recurs with {} still unbound", call, variablesInWords(relation, unbound));
  }

  std::string shortage() const {
    const std::optional<std::uint64_t> limit = summaries_[tried_.relation].limit;
    if (!limit) return {};
    const std::uint64_t most = tried_.modeCheck->mostAnswers.value_or(*limit);
    if (most >= *limit) return ", before any answer is found";
    return format(", and `run {}` keeps looking since there {}", *limit,
                  most == 0   ? "is no answer"
                  : most == 1 ? "is at most one answer"
                              : format("are at most {} answers", most));
  }

  /// The goal that a new order puts later, and the one that it then follows.
  std::pair<GoalAt, GoalAt> moveOf(const analysis::Reordering& change) const {
    const GoalAt& here = goals_[change.step];
    const auto moved = std::is_sorted_until(change.order.begin(), change.order.end());
    return {{here.in, here.relation, *moved}, {here.in, here.relation, *(moved - 1)}};
  }

  std::string advice() const {
    const std::vector<analysis::Reordering>& terminatingOrder = tried_.modeCheck->terminatingOrder;
    const auto isBundled = [&](const analysis::Reordering& change) {
      return goals_[change.step].relation->origin == Origin::Bundled;
    };
    if (terminatingOrder.empty() || std::ranges::any_of(terminatingOrder, isBundled)) {
      if (onlySwapsArguments(recursion()) && recursion().relation->origin != Origin::Bundled) {
        return std::string(symmetryAdvice);
      }
      if (loop_.precedesAnswers && tried_.modeCheck->mostAnswers != 0U)
        return "put a clause that does not recur first";
      const bool wantsAll = tried_.mode == nullptr && !summaries_[tried_.relation].limit;
      if (loop_.entryMode == analysis::allBits(entered().parameterCount)) {
        return wantsAll ? "ask for a number of answers with `run n`, or make each round use up "
                          "part of an argument"
                        : "make each round use up part of an argument";
      }
      return wantsAll
                 ? "ask for a number of answers with `run n`, or bind more of its arguments first"
                 : "bind more of its arguments first";
    }
    const auto [moved, anchor] = moveOf(terminatingOrder.back());
    return format("it ends with {} after {}{}", moved.text(), anchor.text(),
                  terminatingOrder.size() > 1 ? ", among other moves" : "");
  }

  void offerTerminatingOrder(Diagnostic& diagnostic) const {
    Fix fix{"Reorder the goals so that the search ends", {}};
    for (const analysis::Reordering& change : tried_.modeCheck->terminatingOrder) {
      const GoalAt& here = goals_[change.step];
      if (!addReordering(context_, {here.in, here.relation, change.conjunction}, change.order, fix))
        return;
    }
    std::sort(fix.edits.begin(), fix.edits.end(), [](const TextEdit& one, const TextEdit& other) {
      return one.span.begin < other.span.begin;
    });
    if (!fix.edits.empty()) diagnostic.fixes.push_back(std::move(fix));
  }

  Context& context_;
  const analysis::Summaries& summaries_;
  const analysis::Findings::Tried& tried_;
  const analysis::Loop& loop_;
  std::vector<GoalAt> goals_;
};

void checkDivergentRecursion(Context& context) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  const analysis::Findings& findings = analysis::findingsOf(context.analysis);
  std::set<const core::Expr*> reported;
  for (const analysis::CallCycle& cycle : findings.unguarded) {
    for (const analysis::CallSite& call : cycle) reported.insert(summaries[call.caller].expr);
  }
  for (const analysis::CallCycle& cycle : findings.baseless) {
    for (const analysis::CallSite& call : cycle) {
      if (summaries[call.caller].parameterCount != 0) reported.insert(summaries[call.caller].expr);
    }
  }
  for (const ConflictIn* conflict : conflictsToReport(context)) {
    if (conflict->finding.dead == 0) reported.insert(summaries[conflict->relation].expr);
  }
  reportSymmetricClauses(context, reported);
  const std::vector<bool> hasOwnTerms = relationsWithOwnTerms(context);
  for (const analysis::Findings::Tried& tried : findings.modeChecks) {
    if (reported.contains(summaries[tried.relation].expr)) continue;
    const std::optional<analysis::Loop>& loop = tried.modeCheck->loop;
    if (!loop || (loop->spins && summaries.dialect().startsAllClauses())) continue;
    // Another search may come to its answers before it is caught in the loop.
    const std::optional<std::uint64_t> limit = summaries[tried.relation].limit;
    const bool restsOnOrder = limit && tried.modeCheck->mostAnswers.value_or(*limit) >= *limit;
    if (hasOwnTerms[tried.relation] ||
        (restsOnOrder && context.program.implementation.hasOwnSearch)) {
      continue;
    }
    Divergence divergence(context, tried);
    if (!reported.contains(divergence.recursion().relation->expr)) divergence.report();
  }
}

}  // namespace

const Rule divergentRecursionRule = {
    .name = "divergent-recursion",
    .severity = Severity::Warning,
    .summary = "A search that never ends, in a direction that is called or declared.",
    .explanation = R"(
A relation can end in one direction and not in another, and goal order decides which. The usual
cause is a recursive call that comes before the unification that would have made its argument
smaller.

The rule needs evidence: it follows the goals as written until a call recurs with arguments that
rule out no more than before. It reports that for a `run*`, for a `run n` that has fewer than `n`
answers, and for a direction declared with `;; relata: mode (out out in)`. In `trs1`, whose search is depth first,
it also reports a loop that comes before the first answer. A `run n` over an infinite
relation is normal, and so is a query inside `test-divergence`. Where neither an end nor a loop can be
proved, hover says so and the rule keeps silent.

A clause that only calls its own relation with the arguments swapped, to make it symmetric, needs no
query as evidence: no search of that relation ends.

The unsafe fix puts the goals in an order that is proved to end in this direction. It changes the
order of answers, and another direction may need the old order.
)",
    .bad = R"(
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (joino tail back rest)
       (== whole `(,head . ,rest))))))

(run* (front back) (joino front back '(a b)))
)",
    .good = R"(
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (== whole `(,head . ,rest))
       (joino tail back rest)))))

(run* (front back) (joino front back '(a b)))
)",
    .check = checkDivergentRecursion,
};

}  // namespace relata::rules
