#include <algorithm>
#include <vector>

#include "cli/command.h"
#include "cli/inputs.h"
#include "cli/parallel.h"
#include "cli/snippet.h"
#include "expand/implementation/support.h"
#include "syntax/document.h"
#include "syntax/format.h"
#include "syntax/recognition.h"

namespace relata::cli {
namespace {

struct FormattedFile {
  std::string text;
  std::vector<Diagnostic> faults = {};
  bool isScheme = true;
};

/// A vendored implementation, with its support files, is somebody else's to format, unless it is
/// named.
FormattedFile formatInput(const Inputs& inputs, const Input& input) {
  const auto document = readDocument(input.file);
  if (!isSurelyScheme(*document))
    return {.text = std::string(input.file->text()), .isScheme = false};
  FormattedFile formatted{formattedText(*document), document->faults};
  const bool needsAttention = formatted.text != input.file->text() || !formatted.faults.empty();
  if (needsAttention && input.walked &&
      (expandProgram(document, inputs.files(), input.settings.expand)->isImplementation ||
       expand::supportsImplementation(*document, inputs.files()))) {
    return {std::string(input.file->text())};
  }
  return formatted;
}

}  // namespace

Status fmtCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const std::vector<Input> given = inputs.all();
  std::vector<FormattedFile> formatted(given.size());
  forEachIndex(given.size(),
               [&](std::size_t index) { formatted[index] = formatInput(inputs, given[index]); });

  Status status = Status::Clean;
  for (std::size_t index = 0; index < given.size(); ++index) {
    const Input& input = given[index];
    const auto& [text, faults, isScheme] = formatted[index];
    if (!isScheme && !input.walked) {
      console.err.field("Left " + input.file->path())
          .text(" as it is: it does not look like Scheme or Racket.\n");
    }
    for (const Diagnostic& fault : faults) printDiagnostic(console.err, fault);
    const bool changed = text != input.file->text();
    if (!faults.empty() || (changed && request.checkOnly)) status = Status::Found;
    if (request.checkOnly) {
      if (changed) console.out.field("Would format " + input.file->path()).text("\n");
    } else if (inputs.replace(input, text) && changed && !input.isStandardInput) {
      console.out.field("Formatted " + input.file->path()).text("\n");
    }
  }
  return std::max(status, inputs.status());
}

}  // namespace relata::cli
