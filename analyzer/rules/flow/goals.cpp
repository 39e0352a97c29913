#include "rules/flow/goals.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "rules/written.h"

namespace relata::rules {

using relations::GoalId;
using relations::Relation;
using relations::RelationId;

std::string GoalAt::text() const { return inBackticks((*this)->span); }

GoalAt goalAt(const Context& context, RelationId in, GoalId id) {
  return {in, &analysis::summariesOf(context.analysis)[in], id};
}

std::vector<GoalAt> goalsOn(const Context& context, RelationId root,
                            const analysis::GoalPath& path) {
  std::vector<GoalAt> goals;
  for (const RelationId in :
       analysis::relationsOn(analysis::summariesOf(context.analysis), root, path)) {
    goals.push_back(goalAt(context, in, path[goals.size()]));
  }
  return goals;
}

std::vector<RelationId> recursiveRelationsOf(const Context& context) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  std::vector<RelationId> found;
  for (RelationId id = 0; id < summaries.model().relations.size(); ++id) {
    if (summaries.isRecursive(id) && !summaries[id].isCopy &&
        isInEntry(context, summaries[id].span)) {
      found.push_back(id);
    }
  }
  return found;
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
        analysis::summariesOf(context.analysis)[cycle[(i + 1) % cycle.size()].caller];
    diagnostic.notes.push_back(
        {call->span, format("{} calls {} here", titleOf(*call.relation), titleOf(callee))});
  }
}

}  // namespace relata::rules
