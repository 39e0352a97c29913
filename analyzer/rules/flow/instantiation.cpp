#include "rules/flow/instantiation.h"

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"
#include "rules/semantic_index.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

/// Whether the test around a query expects nothing but pairs and ordinary atoms.
bool expectsPlainData(const Context& context, const relations::Relation& query) {
  const auto& tests = context.semanticIndex.tests;
  const auto test = std::ranges::find_if(
      tests, [&](const auto& site) { return site.node->span.contains(query.expr->span); });
  const core::Expr* expected = test != tests.end() ? test->node->expected : nullptr;
  const auto* constant = expected != nullptr ? expected->as<core::Constant>() : nullptr;
  if (constant == nullptr || constant->datum == nullptr) return false;
  bool isPlain = true;
  walkDatum(*constant->datum, [&](const Datum& part) {
    isPlain &= part.kind != DatumKind::Vector && part.kind != DatumKind::Foreign &&
               part.kind != DatumKind::Invalid && !part.isSymbol("#s") &&
               !part.name.text().starts_with('?') && !part.text.starts_with('_');
  });
  return isPlain;
}

}  // namespace

std::string variablesOf(const relations::Relation& relation, const analysis::Use& use) {
  std::vector<relations::VariableId> variables;
  variables.reserve(use.terms.size());
  for (const relations::TermId term : use.terms) variables.push_back(relation.terms[term].first);
  return variablesInWords(relation, variables);
}

std::string InstantiationError::need() const {
  const std::string variables = variablesOf(*goals.back().relation, use->use);
  if (goals.size() == 1) return "this `project` computes with " + variables;
  return format("{} computes with its {}", titleOf(*goals.back().relation), variables);
}

Diagnostic& InstantiationError::report(Context& context, std::string message) const {
  Diagnostic& diagnostic = context.report(goals.front()->span, std::move(message));
  if (goals.size() > 1)
    diagnostic.notes.push_back({goals.back()->span, "the value is needed here"});
  if (modeCheck->mode != nullptr)
    diagnostic.notes.push_back({modeCheck->mode->comment, "in this mode"});
  return diagnostic;
}

std::vector<InstantiationError> uninstantiatedUses(const Context& context,
                                                   analysis::UninstantiatedUse::Cause cause) {
  const std::vector<analysis::Findings::Tried>& modeChecks =
      analysis::findingsOf(context.analysis).modeChecks;
  // By relation and `project`: the faults that show whatever the arguments.
  std::set<std::pair<const core::Expr*, const core::Expr*>> ownFaults;
  std::vector<InstantiationError> found;
  for (const analysis::Findings::Tried& tried : modeChecks) {
    for (const analysis::UninstantiatedUse& use : tried.modeCheck->instantiation.uses) {
      std::vector<GoalAt> goals = goalsOn(context, tried.relation, use.use.path);
      if (tried.mode == nullptr)
        ownFaults.emplace(goals.front().relation->expr, goals.back()->expr);
      if (use.cause == cause) found.push_back({&tried, &use, std::move(goals)});
    }
  }
  std::erase_if(found, [&](const InstantiationError& uninstantiated) {
    for (std::size_t i = uninstantiated.modeCheck->mode != nullptr ? 0 : 1;
         i < uninstantiated.goals.size(); ++i) {
      const bool isOther =
          i == 0 || uninstantiated.goals[i].in != uninstantiated.modeCheck->relation;
      if (isOther && ownFaults.contains({uninstantiated.goals[i].relation->expr,
                                         uninstantiated.goals.back()->expr}))
        return true;
    }
    return false;
  });
  return found;
}

Diagnostic* reportOpenOutput(Context& context, const analysis::Findings::Tried& tried,
                             const analysis::OpenOutput& output) {
  const relations::Relation& relation = analysis::summariesOf(context.analysis)[tried.relation];
  const std::string culprit = inBackticks(relation.nameOf(output.culprit));
  const bool isWhole = output.culprit == output.parameter;
  const std::string fault =
      format("{} {}", output.sometimes ? "some branches do not define" : "no branch defines",
             isWhole ? "all of it" : culprit + ", which is part of it");
  const core::Binding& parameter = *relation.variables[output.parameter].binding;
  const std::string name = inBackticks(parameter.name.text());
  if (tried.mode == nullptr) {
    if (!expectsPlainData(context, relation)) return nullptr;
    Diagnostic& guess = context.report(
        parameter.span,
        format("this test seems to expect a value for {}, but {}; a goal may be missing", name,
               fault));
    guess.severity = Severity::Hint;
    return &guess;
  }
  Diagnostic& diagnostic = context.report(
      parameter.span, format("{} is declared `out`, but {}; define {}, or write `?` in the mode",
                             name, fault, culprit));
  diagnostic.notes.push_back({tried.mode->comment, "declared here"});
  return &diagnostic;
}

}  // namespace relata::rules
