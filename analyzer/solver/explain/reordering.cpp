#include "solver/explain/reordering.h"

#include <string>

#include "analysis/planning/mode_check.h"
#include "analysis/planning/terminating_order.h"
#include "analysis/reports/wording.h"
#include "base/text.h"
#include "relations/lower.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

std::vector<Note> findEndingOrder(const Program& program, const core::Run& query, Budget& budget) {
  const auto model = relations::lowerProgram(program);
  const relations::RelationId root = model->find(query);
  if (root == relations::none) return {};
  const analysis::Summaries summaries(*model, budget);
  analysis::AbstractInterpreter interpreter;
  const auto loop = analysis::findLoop(summaries, root, 0, interpreter, analysis::fuelToFindLoop);
  if (!loop) return {};

  std::vector<Note> notes;
  const auto relationsOnPath = analysis::relationsOn(summaries, root, loop->path);
  for (const analysis::Reordering& change :
       analysis::findTerminatingOrder(summaries, root, 0, *loop)) {
    const relations::Relation& relation = summaries[relationsOnPath[change.step]];
    const Span& span = relation.goals[change.conjunction].span;
    if (span.isBundled()) return {};
    relations::GoalPrinter printer = analysis::printerWithOwnNames(relation);
    std::vector<std::string> goals;
    goals.reserve(change.order.size());
    for (const relations::GoalId goal : change.order)
      goals.push_back(analysis::goalText(printer, relation, goal));
    notes.push_back({span, format("{} these goals in this order: {}",
                                  notes.empty() ? "it ends with" : "and with", join(goals, " "))});
  }
  return notes;
}

}  // namespace relata::solver
