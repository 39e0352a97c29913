#include "cli/evaluation.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/text.h"
#include "cli/snippet.h"
#include "external/scheme.h"

namespace relata::cli {

evaluate::Options solverOptions(const ParsedArguments& request) {
  constexpr double centurySeconds = 100 * 365 * 86'400.0;
  evaluate::Options options;
  options.strategy = evaluate::strategyNamed(request.strategy).value_or(options.strategy);
  options.allowance.time = std::chrono::ceil<std::chrono::milliseconds>(
      std::chrono::duration<double>(std::min(request.timeoutSeconds, centurySeconds)));
  options.allowance.memoryBytes = std::size_t{request.memoryMegabytes} << 20U;
  options.engine = evaluate::engineNamed(request.engine).value_or(options.engine);
  const bool isNativeOnly = options.strategy != evaluate::Strategy::Interleave ||
                            !request.dialect.empty() || request.coverage ||
                            !request.lcovPath.empty();
  if (isNativeOnly && options.engine != evaluate::Engine::Auto &&
      options.engine != evaluate::Engine::Native) {
    throw UsageError(
        format("--engine {} runs the miniKanren as it is written, so it cannot be used with "
               "--dialect, --strategy, --coverage or --lcov",
               request.engine));
  }
  if (!request.scheme.empty() && options.engine != evaluate::Engine::External) {
    throw UsageError("--scheme needs --engine external");
  }
  if (options.engine == evaluate::Engine::External) {
    options.external = external::installedScheme(request.scheme);
  }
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

Status Caveats::report(const Program& program, evaluate::Engine engine) {
  engine_ = engine;
  Status status = Status::Clean;
  const auto tell = [&](const Diagnostic& fault) {
    if (fault.severity == Severity::Error) status = Status::Found;
    const std::string path = fault.span ? fault.span.file->path() : "";
    if (told_.insert(format("{}:{}:{}", path, fault.span.begin, fault.message)).second) {
      printDiagnostic(output_, fault);
    }
  };
  // The user's own Scheme reads the files for itself, and says what it finds wrong.
  if (engine == evaluate::Engine::External) return status;
  for (const auto& document : program.documents) std::ranges::for_each(document->faults, tell);
  for (const Diagnostic& fault : program.faults) {
    // The project's own forms may take what the solver's do not.
    if (engine == evaluate::Engine::Native || fault.rule != "malformed-form") tell(fault);
  }
  if (engine == evaluate::Engine::Native) note(program.inexactDialect);
  return status;
}

void Caveats::noteEngine(const Program& program, evaluate::Engine engine) {
  const SourceFile* own = program.implementation.file;
  if (engine == evaluate::Engine::Native) note(program.inexactDialect);
  if (engine == evaluate::Engine::External) note("engine: external, your own Scheme");
  if (engine == evaluate::Engine::Imported && own != nullptr) {
    note(format("engine: imported, the miniKanren in {}", own->path()));
  }
}

void Caveats::note(const std::string& text) {
  if (!text.empty() && told_.insert(text).second)
    printHeading(output_, {}, "note", Style::Blue, text);
}

bool Caveats::hasTold(const TopLevelForm& form) const {
  const auto* opaque = form.expr->as<core::Opaque>();
  return engine_ == evaluate::Engine::Native && opaque != nullptr && opaque->malformed;
}

std::string_view adviceAfter(evaluate::Engine engine) {
  return engine == evaluate::Engine::External ? "" : "--engine external runs it in your own Scheme";
}

void printEnding(Output& output, const Span& form, const Ending& ending) {
  if (ending.complete()) {
    if (!ending.detail.empty()) printHeading(output, form, "note", Style::Blue, ending.detail);
    return;
  }
  const Style style = ending.outcome == Outcome::Error ? Style::Red : Style::Yellow;
  const Span& cause = ending.span ? ending.span : form;
  printAt(output, cause, nameOf(ending.outcome), style, ending.detail);
  if (form && !form.contains(cause)) {
    printHeading(output, form, "note", Style::Blue, "reached from " + excerpt(form.text()));
  }
}

}  // namespace relata::cli
