#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/findings.h"
#include "rules/rule.h"
#include "rules/written.h"

/// What the flow rules share to name the goals of a finding.
namespace relata::rules {

/// A goal with the relation that it is in.
struct GoalAt {
  relations::RelationId in = 0;
  const relations::Relation* relation = nullptr;
  relations::GoalId id = 0;

  const relations::Goal* operator->() const { return &relation->goals[id]; }
  /// Its text, or that of the macro use that made it, shortened and in backticks.
  std::string text() const;
};

GoalAt goalAt(const Context& context, relations::RelationId in, relations::GoalId id);
std::vector<GoalAt> goalsOn(const Context& context, relations::RelationId root,
                            const analysis::GoalPath& path);

/// The recursive relations that the entry defines.
std::vector<relations::RelationId> recursiveRelationsOf(const Context& context);
bool isInEntry(const Context& context, const Span& span);

/// Whether `shows` holds of a comment directly after a query, where a transcript gives the result.
bool hasResultComment(const Context& context, const relations::Relation& query,
                      bool (*shows)(std::string_view comment));

/// Its name in backticks, or words that stand for one.
std::string titleOf(const relations::Relation& relation);
std::string variablesInWords(const relations::Relation& relation,
                             std::span<const relations::VariableId> variables);

/// Notes each call of a cycle after the first.
void noteCycle(const Context& context, const analysis::CallCycle& cycle, Diagnostic& diagnostic);

}  // namespace relata::rules
