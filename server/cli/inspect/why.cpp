#include "solver/explain/why.h"

#include <algorithm>

#include "cli/command.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "cli/inspect/target.h"
#include "cli/snippet.h"

namespace relata::cli {

Status whyCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const auto program = inputs.expand(inputs.only());
  const Status read = Caveats(console.err).report(*program);
  const core::Run& query = findQuery(*program, request.target);
  const solver::Explanation explanation = solver::explain(*program, query, solverOptions(request));

  const solver::Ending& ending = explanation.result.ending;
  printAt(console.out, query.span, solver::nameOf(ending.outcome), Style::Yellow,
          explanation.summary);
  for (const Note& note : explanation.notes) {
    printAt(console.out, note.span, "note", Style::Blue, note.message);
  }
  return std::max(read, ending.complete() ? Status::Clean : Status::Found);
}

}  // namespace relata::cli
