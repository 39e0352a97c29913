#include "cli/evaluation.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/text.h"
#include "cli/snippet.h"

namespace relata::cli {

solver::Options solverOptions(const ParsedArguments& request) {
  constexpr double centurySeconds = 100 * 365 * 86'400.0;
  solver::Options options;
  options.strategy = solver::strategyNamed(request.strategy).value_or(options.strategy);
  options.allowance.time = std::chrono::ceil<std::chrono::milliseconds>(
      std::chrono::duration<double>(std::min(request.timeoutSeconds, centurySeconds)));
  options.allowance.memoryBytes = std::size_t{request.memoryMegabytes} << 20U;
  return options;
}

std::vector<const core::Run*> givenQueries(const Program& program) {
  std::vector<const core::Run*> queries;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin == Origin::Query) queries.push_back(form.expr->as<core::Run>());
  }
  if (queries.empty() || std::ranges::count(queries, nullptr) > 0) {
    throw UsageError("--query must be a run or run* form, such as (run* (q) (== q 1))");
  }
  return queries;
}

Status Caveats::report(const Program& program) {
  Status status = Status::Clean;
  const auto tell = [&](const Diagnostic& fault) {
    if (fault.severity == Severity::Error) status = Status::Found;
    const std::string path = fault.span ? fault.span.file->path() : "";
    if (told_.insert(format("{}:{}:{}", path, fault.span.begin, fault.message)).second) {
      printDiagnostic(output_, fault);
    }
  };
  for (const auto& document : program.documents) std::ranges::for_each(document->faults, tell);
  std::ranges::for_each(program.faults, tell);
  if (!program.inexactDialect.empty() && told_.insert(program.inexactDialect).second) {
    printHeading(output_, {}, "note", Style::Blue, program.inexactDialect);
  }
  return status;
}

bool isToldElsewhere(const TopLevelForm& form, const solver::Ending& ending) {
  if (const auto* opaque = form.expr->as<core::Opaque>()) return opaque->malformed;
  return form.expr->kind == core::Kind::Define && ending.outcome == solver::Outcome::Unsupported;
}

void printEnding(Output& output, const Span& form, const solver::Ending& ending) {
  if (ending.complete()) {
    if (!ending.detail.empty()) printHeading(output, form, "note", Style::Blue, ending.detail);
    return;
  }
  const Style style = ending.outcome == solver::Outcome::Error ? Style::Red : Style::Yellow;
  const Span& cause = ending.span ? ending.span : form;
  printAt(output, cause, solver::nameOf(ending.outcome), style, ending.detail);
  if (form && !form.contains(cause)) {
    printHeading(output, form, "note", Style::Blue, "reached from " + excerpt(form.text()));
  }
}

}  // namespace relata::cli
