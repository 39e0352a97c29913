#include "solver/debug/inspection.h"

#include "solver/debug/site.h"
#include "solver/evaluator.h"

namespace relata::solver {

Ending inspectQuery(const Program& program, const core::Run& query, const Options& options,
                    const Inspection& inspection) {
  const auto solve = [&](Evaluator& evaluator, const core::Run&, Value goal, Answers& answers) {
    SiteRunner runner(evaluator.interpreter, goal);
    inspection(runner, answers.limit());
    return Ending();
  };
  return runQuery(program, query, options, solve).ending;
}

}  // namespace relata::solver
