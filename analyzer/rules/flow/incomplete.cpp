#include "base/text.h"
#include "rules/flow/instantiation.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

void reportUndefinedUses(Context& context) {
  for (const InstantiationError& uninstantiated :
       uninstantiatedUses(context, analysis::UninstantiatedUse::Cause::Undefined)) {
    if (uninstantiated.use->sometimes) continue;
    const bool several = uninstantiated.use->use.terms.size() > 1;
    const bool isCall = uninstantiated.goals.size() > 1;
    uninstantiated.report(context,
                          format("{}, but no branch defines {}; give {} before this {}",
                                 uninstantiated.need(), several ? "them all" : "it",
                                 several ? "them values" : "it a value", isCall ? "call" : "goal"));
  }
}

void reportIncompleteQuery(Context& context, const analysis::Findings::Tried& tried) {
  const relations::Relation& query = analysis::summariesOf(context.analysis)[tried.relation];
  const std::vector<relations::VariableId>& undefined = tried.modeCheck->instantiation.undefined;
  if (!query.isQuery() || undefined.empty()) return;
  context.report(
      query.nameSpan,
      format("no branch of this query defines all its variables; the best leaves {} open",
             variablesInWords(query, undefined)));
}

void checkIncomplete(Context& context) {
  reportUndefinedUses(context);
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    const std::vector<analysis::OpenOutput>& outputs = tried.modeCheck->instantiation.outputs;
    for (const analysis::OpenOutput& output : outputs) {
      if (!output.sometimes) reportOpenOutput(context, tried, output);
    }
    if (context.strict && outputs.empty()) reportIncompleteQuery(context, tried);
  }
}

}  // namespace

const Rule incompleteRule = {
    .name = "incomplete",
    .severity = Severity::Error,
    .summary = "No branch defines a value that is needed.",
    .explanation = R"(
An unbound variable is legal in miniKanren, so a missing value is an error only where one is needed:

- a `project` hands the variable to a procedure such as `+` or `car`, here or in a relation that is
  called;
- a `;; relata: mode (in out)` directive above a relation declares the parameter `out`. In a mode,
  `in` is ground at the call, `out` is ground in every answer, and `?` is neither.

A test whose expected answers show no `_.0` gets only a hint, since an implementation may print an
unbound variable in any way.

With `--strict`, a query is an error unless some branch defines all its variables.
)",
    .bad = R"(
(run* (area)
  (fresh (side)
    (project (side) (== area (* side side)))))
)",
    .good = R"(
(run* (area)
  (fresh (side)
    (== side 3)
    (project (side) (== area (* side side)))))
)",
    .check = checkIncomplete,
};

}  // namespace relata::rules
