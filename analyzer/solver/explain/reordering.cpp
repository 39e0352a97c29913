#include "solver/explain/reordering.h"

#include <string>

#include "analysis/remedy.h"
#include "analysis/trial.h"
#include "analysis/wording.h"
#include "base/text.h"
#include "relations/lower.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

std::vector<Note> findEndingOrder(const Program& program, const core::Run& query, Budget& budget) {
  const auto model = relations::lowerProgram(program);
  const relations::RelationId root = model->find(query);
  if (root == relations::none) return {};
  const analysis::Knowledge knowledge(*model, budget);
  analysis::Machine machine;
  const auto loop = analysis::findLoop(knowledge, root, 0, machine, analysis::fuelToFindLoop);
  if (!loop) return {};

  std::vector<Note> notes;
  const auto relationsOnPath = analysis::relationsOn(knowledge, root, loop->path);
  for (const analysis::Reordering& change : analysis::findRemedy(knowledge, root, 0, *loop)) {
    const relations::Relation& relation = knowledge[relationsOnPath[change.step]];
    const Span& span = relation.goals[change.conjunction].span;
    if (span.isBundled()) return {};
    relations::Printer printer = analysis::printerWithOwnNames(relation);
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
