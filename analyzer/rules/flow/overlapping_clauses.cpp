#include <algorithm>
#include <optional>
#include <utility>

#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

/// Looks for a clause that stops at the item that a parameter names, beside one that goes on past
/// any item, that one included.
class ClauseOverlaps {
 public:
  explicit ClauseOverlaps(Context& context) : context_(context) {}

  void check(relations::RelationId id) {
    // A relation with nothing but an item and a list, like `membero`, means to find every match.
    constexpr std::uint32_t fewestParameters = 3;
    constexpr std::size_t mostGoals = 100;
    id_ = id;
    relation_ = &analysis::summariesOf(context_.analysis)[id];
    if (relation_->writtenCount < fewestParameters || relation_->goals.size() > mostGoals) return;
    for (GoalId goal = 0; goal < relation_->goals.size(); ++goal) {
      if (isSelfCall(goal)) checkRecursion(goal);
    }
  }

 private:
  using Goal = relations::Goal;
  using GoalId = relations::GoalId;
  using VariableId = relations::VariableId;

  const Goal& at(GoalId id) const { return relation_->goals[id]; }

  bool isSelfCall(GoalId id) const {
    return at(id).kind == Goal::Kind::Call && relation_->calleeOf(at(id)) == id_;
  }

  /// Whether a clause is unifications and constraints alone, apart from `call`.
  bool isSimple(GoalId clause, GoalId call) const {
    return std::ranges::all_of(relation_->subtree(clause), [&](const Goal& goal) {
      return goal.isPrimitive() || goal.kind == Goal::Kind::And || &goal == &at(call);
    });
  }

  void checkRecursion(GoalId call) {
    GoalId clause = call;
    while (at(clause).parent != relations::none && at(at(clause).parent).kind == Goal::Kind::And) {
      clause = at(clause).parent;
    }
    if (at(clause).parent == relations::none || !isSimple(clause, call)) return;
    const Goal& choice = at(at(clause).parent);
    if (choice.kind != Goal::Kind::Or || choice.source != Goal::Source::Clauses) return;
    for (const GoalId rival : relation_->childrenOf(choice)) {
      if (rival == clause || !isSimple(rival, call)) continue;
      if (const auto match = matchOf(rival, clause, call)) return report(rival, clause, *match);
    }
  }

  /// Applies the primitive goals that always run with `clause`, and marks what they mention.
  bool applyAround(GoalId clause, analysis::Frame frame, std::vector<bool>& mentioned) {
    for (GoalId id = 0; id < relation_->goals.size();) {
      const Goal& goal = at(id);
      const bool isAlternative = goal.parent != relations::none && at(goal.parent).isChoice();
      if (isAlternative && !relation_->encloses(id, clause)) {
        id = goal.end;
        continue;
      }
      ++id;
      if (!goal.isPrimitive()) continue;
      if (!interpreter_.apply(frame, goal)) return false;
      for (const relations::TermId term : relation_->termsOf(goal)) {
        relation_->forEachVariable(term, [&](VariableId each) { mentioned[each] = true; });
      }
    }
    return true;
  }

  /// A parameter that `call` passes on, and an item of its clause that `rival` makes equal to it.
  std::optional<std::pair<VariableId, VariableId>> matchOf(GoalId rival, GoalId clause,
                                                           GoalId call) {
    constexpr std::int64_t fuel = 2'000;
    interpreter_.reset(fuel, false, analysis::AbstractInterpreter::HostTerms::Foreign);
    const analysis::Frame frame = interpreter_.enter(*relation_);
    const auto valueOf = [&](VariableId each) { return interpreter_.resolve(frame.base + each); };
    std::vector<bool> inClause(relation_->variables.size());
    std::vector<bool> inRival(relation_->variables.size());
    if (!applyAround(clause, frame, inClause)) return std::nullopt;
    for (const relations::TermId term : relation_->termsOf(at(call))) {
      relation_->forEachVariable(term, [&](VariableId each) { inClause[each] = false; });
    }
    std::vector<analysis::Ref> before;
    before.reserve(inClause.size());
    for (VariableId each = 0; each < inClause.size(); ++each) before.push_back(valueOf(each));
    if (!applyAround(rival, frame, inRival) || interpreter_.exhausted() ||
        std::count(inRival.begin(), inRival.begin() + relation_->writtenCount, true) < 3) {
      return std::nullopt;
    }
    // The key comes before the result, which the rival may also equate with an item.
    for (VariableId key = 0; key + 1 < relation_->writtenCount; ++key) {
      const relations::Term& passed = relation_->terms[relation_->termsOf(at(call))[key]];
      if (passed.kind != relations::Term::Kind::Variable || passed.first != key) continue;
      for (VariableId item = relation_->parameterCount; item < inClause.size(); ++item) {
        if (inClause[item] && before[item] != before[key] && valueOf(item) == valueOf(key) &&
            interpreter_.isFree(valueOf(key))) {
          return std::pair(key, item);
        }
      }
    }
    return std::nullopt;
  }

  void report(GoalId rival, GoalId clause, std::pair<VariableId, VariableId> match) {
    const std::string_view key = relation_->nameOf(match.first);
    const std::string_view item = relation_->nameOf(match.second);
    if (at(clause).span == at(rival).span ||
        relation_->variables[match.second].binding->generated) {
      return;
    }
    context_
        .report(at(clause).span,
                format("this clause also holds when {} is {}, as the one on line {} does, so both "
                       "give answers; if only that one should, add {}",
                       inBackticks(item), inBackticks(key), at(rival).span.lineNumber(),
                       inBackticks(format("(=/= {} {})", item, key))))
        .notes.push_back({at(rival).span, "it overlaps this clause"});
  }

  Context& context_;
  analysis::AbstractInterpreter interpreter_;
  relations::RelationId id_ = 0;
  const relations::Relation* relation_ = nullptr;
};

void checkOverlappingClauses(Context& context) {
  if ((findBuiltinGoal("=/=")->dialects & setOf(context.program.dialect)) == 0) return;
  ClauseOverlaps overlaps(context);
  for (const relations::RelationId id : recursiveRelationsOf(context)) overlaps.check(id);
}

}  // namespace

const Rule overlappingClausesRule = {
    .name = "overlapping-clauses",
    .severity = Severity::Hint,
    .summary = "A recursive clause that goes on past a match, for want of a `=/=`.",
    .explanation = R"(
`cond` takes the first clause that fits, and `conde` takes them all. So a look-up that stops at its
key in one clause also goes past it in the other, and finds shadowed entries too. That is what a
relation like `membero`, or one that picks any item, is for, so this is only a hint. The rule is
silent in the book's dialects, which have no `=/=`.
)",
    .bad = R"(
(defrel (lookupo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((lookupo key rest value)))))
)",
    .good = R"(
(defrel (lookupo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((=/= name key) (lookupo key rest value)))))
)",
    .check = checkOverlappingClauses,
};

}  // namespace relata::rules
