#include <algorithm>

#include "analysis/reports/reports.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "cli/inspect/target.h"
#include "syntax/write.h"
#include "trace/normal_form_steps.h"

namespace relata::cli {
namespace {

/// All but the query's own text is comment, so that the whole output reads as miniKanren.
void printStep(Output& output, std::size_t number, const trace::Step& step) {
  if (number > 0) output.text("\n").field(format(";; Step {}: {}", number, step.action)).text("\n");
  for (const trace::DroppedConjunction& dropped : step.dropped) {
    output.field(format(";; Dropped {}: {}", dropped.text, dropped.reason)).text("\n");
  }
  for (const std::string& answer : step.answers) output.field(";; Answer: " + answer).text("\n");
  output.text(step.text).text("\n");
}

Status printSteps(const ParsedArguments& request, Console& console, const Program& program,
                  const core::Run& query) {
  const trace::Stepping steps = trace::stepThrough(
      evaluate::traceable(program, query, solverOptions(request)), request.steps);
  for (std::size_t number = 0; number < steps.steps.size(); ++number) {
    printStep(console.out, number, steps.steps[number]);
  }
  if (!steps.ending) return Status::Clean;
  console.out.text(format(";; Outcome: {}\n", nameOf(steps.ending->outcome)));
  printEnding(console.err, query.span, *steps.ending);
  return steps.ending->complete() ? Status::Clean : Status::Found;
}

/// A relation is stepped through as the query that leaves all its arguments open.
std::string openQueryOf(const analysis::RelationRef& relation) {
  std::vector<std::string> names;
  names.reserve(relation.parameters.size());
  for (const std::string& parameter : relation.parameters) names.push_back(writeSymbol(parameter));
  return format("(run* ({}) ({} {}))", names.empty() ? "q" : join(names, " "),
                writeSymbol(relation.name), join(names, " "));
}

}  // namespace

Status ednfCommand(const ParsedArguments& request, Console& console) {
  const Inspected file = inspectFile(request, console);
  const analysis::RelationRef target = findTarget(file, request.target);
  if (request.steps == 0) {
    console.out.text(analysis::normalFormText(*file.analysis, target)).text("\n");
    return file.status;
  }
  if (target.isQuery) {
    const core::Run& query = findQuery(*file.program, request.target);
    return std::max(file.status, printSteps(request, console, *file.program, query));
  }
  Input input = file.input;
  input.settings.expand.query = openQueryOf(target);
  const auto program = Inputs(request, console).expand(input);
  return std::max(file.status,
                  printSteps(request, console, *program, *givenQueries(*program).front()));
}

}  // namespace relata::cli
