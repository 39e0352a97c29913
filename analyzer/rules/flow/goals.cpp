#include "rules/flow/goals.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "rules/written.h"

namespace relata::rules {

using relations::Goal;
using relations::GoalId;
using relations::Relation;
using relations::RelationId;

std::string GoalAt::text() const { return inBackticks((*this)->span); }

GoalAt goalAt(const Context& context, RelationId in, GoalId id) {
  return {in, &analysis::knowledgeOf(context.analysis)[in], id};
}

std::vector<GoalAt> goalsOn(const Context& context, RelationId root,
                            const analysis::GoalPath& path) {
  std::vector<GoalAt> goals;
  for (const RelationId in :
       analysis::relationsOn(analysis::knowledgeOf(context.analysis), root, path)) {
    goals.push_back(goalAt(context, in, path[goals.size()]));
  }
  return goals;
}

bool isInEntry(const Context& context, const Span& span) {
  return span.file == context.program.entry->file.get();
}

bool hasResultComment(const Context& context, const Relation& query,
                      bool (*shows)(std::string_view comment)) {
  const Document& document = *context.program.entry;
  const SourceFile& file = *document.file;
  const std::uint32_t lastLine = file.lineOf(query.span.end) + 2;
  auto comment =
      std::partition_point(document.comments.begin(), document.comments.end(),
                           [&](const Span& each) { return each.begin < query.span.end; });
  for (std::uint32_t end = query.span.end; comment != document.comments.end();
       end = (comment++)->end) {
    const bool isNext = file.text().find_first_not_of(") \t\r\n", end) == comment->begin;
    if (!isNext || file.lineOf(comment->begin) > lastLine) return false;
    if (shows(comment->text())) return true;
  }
  return false;
}

std::string titleOf(const Relation& relation) {
  if (relation.name) return inBackticks(relation.name.text());
  return relation.isQuery() ? "this query" : "this relation";
}

std::string inWords(std::vector<std::string> items) {
  constexpr std::size_t mostItems = 6;
  if (items.size() > mostItems) {
    items[mostItems - 1] = format("{} more", items.size() - (mostItems - 1));
    items.resize(mostItems);
  }
  if (items.size() < 2) return join(items, "");
  const std::string last = std::move(items.back());
  items.pop_back();
  return join(items, ", ") + " and " + last;
}

std::string variablesInWords(const Relation& relation,
                             std::span<const relations::VariableId> variables) {
  std::vector<std::string> names;
  for (const relations::VariableId variable : variables)
    names.push_back(inBackticks(relation.nameOf(variable)));
  return inWords(std::move(names));
}

void noteCycle(const Context& context, const analysis::CallCycle& cycle, Diagnostic& diagnostic) {
  constexpr std::size_t mostNotes = 10;
  for (std::size_t i = 1; i < std::min(cycle.size(), mostNotes); ++i) {
    const GoalAt call = goalAt(context, cycle[i].caller, cycle[i].goal);
    const Relation& callee =
        analysis::knowledgeOf(context.analysis)[cycle[(i + 1) % cycle.size()].caller];
    diagnostic.notes.push_back(
        {call->span, format("{} calls {} here", titleOf(*call.relation), titleOf(callee))});
  }
}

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
  Fix fix{format("Move {} after {}", inBackticks(relation.goals[*first].span),
                 inBackticks(relation.goals[*last].span)),
          {}};
  std::rotate(first, first + 1, last + 1);
  if (addReordering(context, {earlier.in, &relation, shared}, order, fix))
    diagnostic.fixes.push_back(std::move(fix));
}

}  // namespace relata::rules
