#include "rules/flow/reordering.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/text.h"
#include "rules/written.h"

namespace relata::rules {

using relations::Goal;
using relations::GoalId;
using relations::Relation;

bool addReordering(const Context& context, const GoalAt& conjunction, std::span<const GoalId> order,
                   Fix& fix) {
  const Relation& relation = *conjunction.relation;
  std::vector<GoalId> moved;
  std::vector<Span> places;
  const Datum* list = nullptr;
  const std::span<const GoalId> written = relation.childrenOf(relation.goals[conjunction.id]);
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (order[i] == written[i]) continue;
    const Goal& goal = relation.goals[written[i]];
    if (!isInEntry(context, goal.span)) return false;
    const Datum* parent = writtenAt(*context.program.entry, goal.span).parent;
    const bool follows = places.empty() || (parent == list && places.back().end <= goal.span.begin);
    if (parent == nullptr || !follows || goal.span == conjunction->span ||
        (goal.expr->generated && goal.isPrimitive()))
      return false;
    list = parent;
    places.push_back(goal.span);
    moved.push_back(order[i]);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto overlaps = [&](const TextEdit& edit) {
      return edit.span.contains(places[i]) || places[i].contains(edit.span);
    };
    if (std::any_of(fix.edits.begin(), fix.edits.end(), overlaps)) return false;
    fix.edits.push_back({places[i], std::string(relation.goals[moved[i]].span.text())});
  }
  return !places.empty();
}

void offerToMoveAfter(const Context& context, const GoalAt& earlier, const GoalAt& later,
                      Diagnostic& diagnostic) {
  const Relation& relation = *earlier.relation;
  GoalId shared = earlier.id;
  while (!relation.encloses(shared, later.id)) shared = relation.goals[shared].parent;
  const Goal& conjunction = relation.goals[shared];
  if (shared == earlier.id || conjunction.kind != Goal::Kind::And) return;
  const std::span<const GoalId> written = relation.childrenOf(conjunction);
  std::vector<GoalId> order(written.begin(), written.end());
  const auto around = [&](GoalId id) {
    return std::find_if(order.begin(), order.end(),
                        [&](GoalId each) { return relation.encloses(each, id); });
  };
  const auto first = around(earlier.id);
  const auto last = around(later.id);
  const bool isQuestion = first == order.begin() && conjunction.parent != relations::none &&
                          relation.goals[conjunction.parent].kind == Goal::Kind::Commit;
  if (last <= first || isQuestion) return;
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  const auto fixesOrder = [&](GoalId id) { return summaries.traitsOf(relation, id).impurity; };
  if (std::any_of(first + 1, last + 1, fixesOrder)) return;
  // To move a committed choice is the very point, but not what else it does.
  for (GoalId id = *first; id < relation.goals[*first].end; ++id) {
    const Goal& goal = relation.goals[id];
    if (goal.kind == Goal::Kind::Call ? fixesOrder(id)
                                      : goal.kind != Goal::Kind::Commit && goal.fixesOrder())
      return;
  }
  Fix fix{format("Move {} after {}", inBackticks(relation.goals[*first].span),
                 inBackticks(relation.goals[*last].span)),
          {}};
  std::rotate(first, first + 1, last + 1);
  if (addReordering(context, {earlier.in, &relation, shared}, order, fix))
    diagnostic.fixes.push_back(std::move(fix));
}

}  // namespace relata::rules
