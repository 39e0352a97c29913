#include <algorithm>
#include <iterator>
#include <utility>

#include "base/text.h"
#include "cli/check/formats.h"
#include "cli/command.h"
#include "cli/inputs.h"
#include "cli/parallel.h"
#include "cli/snippet.h"
#include "rules/fix.h"
#include "workspace/documents/snapshot.h"

namespace relata::cli {
namespace {

/// One file's result. It keeps the texts that its spans point into, and lets the trees go.
struct CheckedFile {
  /// The text that the diagnostics are about: the fixed one, after fixes.
  std::shared_ptr<const SourceFile> file;
  std::vector<std::shared_ptr<const SourceFile>> sources;
  std::vector<Diagnostic> diagnostics;
  std::size_t fixed = 0;
  bool skipped = false;
};

CheckedFile checkedFile(const Program& program, std::vector<Diagnostic> diagnostics,
                        std::size_t fixed) {
  const bool skipped = diagnostics.empty() && (!program.usesMiniKanren || program.isImplementation);
  CheckedFile checked{program.entry->file, {}, std::move(diagnostics), fixed, skipped};
  for (const auto& document : program.documents) checked.sources.push_back(document->file);
  return checked;
}

rules::Reload reloaderOf(const Inputs& inputs, const Input& input) {
  return [&](std::shared_ptr<const SourceFile> file) {
    return inputs.expand({std::move(file), input.settings});
  };
}

CheckedFile checkInput(const Inputs& inputs, const Input& input) {
  const auto snapshot = workspace::takeSnapshot(input.file, inputs.files(), input.settings);
  std::vector<Diagnostic> diagnostics = snapshot->diagnostics;
  rules::keepWorkingFixes(*snapshot->program, diagnostics, reloaderOf(inputs, input),
                          input.settings.check);
  return checkedFile(*snapshot->program, std::move(diagnostics), 0);
}

CheckedFile fixInput(const Inputs& inputs, const Input& input, bool unsafeFixes) {
  const rules::Reload reload = reloaderOf(inputs, input);
  rules::FixResult result =
      rules::fixAll(inputs.expand(input), reload, input.settings.check, unsafeFixes);
  rules::keepWorkingFixes(*result.program, result.remaining, reload, input.settings.check);
  return checkedFile(*result.program, std::move(result.remaining), result.applied);
}

/// Writes only once every file has been read, so that no result depends on which thread was first.
std::vector<CheckedFile> checkInputs(const ParsedArguments& request, Inputs& inputs,
                                     const std::vector<Input>& given) {
  std::vector<CheckedFile> checked(given.size());
  forEachIndex(given.size(), [&](std::size_t index) {
    checked[index] = request.fix ? fixInput(inputs, given[index], request.unsafeFixes)
                                 : checkInput(inputs, given[index]);
  });
  for (std::size_t index = 0; request.fix && index < given.size(); ++index) {
    if (!inputs.replace(given[index], checked[index].file->text())) {
      checked[index] = checkInput(inputs, given[index]);
    }
  }
  return checked;
}

std::string findingsSummary(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> parts;
  for (const auto severity : {Severity::Error, Severity::Warning, Severity::Info, Severity::Hint}) {
    const auto count = std::ranges::count(diagnostics, severity, &Diagnostic::severity);
    if (count > 0) parts.push_back(counted(static_cast<std::size_t>(count), nameOf(severity)));
  }
  return parts.empty() ? "No problems" : join(parts, ", ");
}

void printCheckSummary(Output& output, const std::vector<CheckedFile>& files,
                       const std::vector<Diagnostic>& diagnostics) {
  const auto skipped =
      static_cast<std::size_t>(std::ranges::count_if(files, &CheckedFile::skipped));
  output.text(
      format("{} in {}", findingsSummary(diagnostics), counted(files.size() - skipped, "file")),
      Style::Strong);
  if (skipped > 0) {
    output.text(format(" ({} skipped: plain Scheme, or a miniKanren implementation)", skipped));
  }
  output.text(".\n");

  std::size_t fixed = 0;
  for (const CheckedFile& file : files) fixed += file.fixed;
  if (fixed > 0) output.text(format("Fixed {}.\n", counted(fixed, "problem")));
  for (const bool safe : {true, false}) {
    const auto fixable = std::ranges::count_if(diagnostics, [&](const Diagnostic& diagnostic) {
      return !diagnostic.fixes.empty() && diagnostic.fixes.front().safe == safe;
    });
    if (fixable == 0) continue;
    output.text(format("{} can be fixed with --fix{}.\n", fixable, safe ? "" : " --unsafe-fixes"));
  }
}

}  // namespace

Status checkCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const std::vector<Input> given = inputs.all();
  std::vector<CheckedFile> files = checkInputs(request, inputs, given);
  std::vector<Diagnostic> diagnostics;
  for (CheckedFile& file : files)
    std::ranges::move(file.diagnostics, std::back_inserter(diagnostics));

  const bool printsFixedText = request.fix && std::ranges::any_of(given, &Input::isStandardInput);
  Output& output = printsFixedText ? console.err : console.out;
  if (request.format == "json") {
    output.verbatim(diagnosticsAsJson(diagnostics));
  } else if (request.format == "sarif") {
    output.verbatim(diagnosticsAsSarif(diagnostics, inputs.status() == Status::Clean));
  } else if (request.format == "github") {
    output.verbatim(diagnosticsAsAnnotations(diagnostics));
  } else {
    for (const Diagnostic& diagnostic : diagnostics) {
      printDiagnostic(output, diagnostic);
      output.text("\n");
    }
    if (!files.empty() || inputs.status() == Status::Clean)
      printCheckSummary(output, files, diagnostics);
  }

  const Severity mildestDenied = request.denyWarnings ? Severity::Warning : Severity::Error;
  const bool denied = std::ranges::any_of(diagnostics, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity <= mildestDenied;
  });
  return std::max(inputs.status(), denied ? Status::Found : Status::Clean);
}

}  // namespace relata::cli
