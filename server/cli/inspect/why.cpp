#include "cli/inspect/why.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"
#include "cli/command.h"
#include "cli/display_width.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "cli/inspect/target.h"
#include "cli/snippet.h"
#include "explain/why/why.h"
#include "workspace/navigation/runnables.h"

namespace relata::cli {
namespace {

/// Null when the line is in none.
const core::Test* testOnLine(const Program& program, std::string_view word) {
  std::uint32_t line = 0;
  if (std::from_chars(word.data(), word.data() + word.size(), line).ptr !=
      word.data() + word.size())
    return nullptr;
  for (const core::Test* test : workspace::testsOf(program)) {
    if (test->span.lineNumber() <= line && line <= test->span.file->lineOf(test->span.end) + 1)
      return test;
  }
  return nullptr;
}

/// The query on the line, or else the first of the test that the line is in; null for a test that
/// has none.
const core::Run* queryOnLine(const Program& program, std::string_view line,
                             const core::Test* test) {
  try {
    return &findQuery(program, line);
  } catch (const UsageError&) {
    if (test == nullptr) throw;
    return workspace::queryAt(program, test->span.begin + 1);
  }
}

}  // namespace

void printExplanation(Output& output, const Span& asked, const explain::Explanation& explanation) {
  const std::string_view label =
      explanation.testPasses == false ? "failed" : nameOf(explanation.outcome);
  printAt(output, asked, label, Style::Yellow, explanation.summary);
  std::size_t widestPlace = 0;
  for (const explain::Remark& note : explanation.notes) {
    if (note.depth) widestPlace = std::max(widestPlace, displayWidth(placeText(note.span)));
  }
  for (const explain::Remark& note : explanation.notes) {
    if (!note.depth) {
      printAt(output, note.span, "note", Style::Blue, note.message);
      continue;
    }
    const std::size_t indent = widestPlace - displayWidth(placeText(note.span)) + 2 * *note.depth;
    printHeading(output, note.span, "note", Style::Blue, std::string(indent, ' ') + note.message);
  }
  for (const Fix& fix : explanation.fixes) {
    const auto first = std::ranges::min_element(
        fix.edits, {}, [](const TextEdit& edit) { return edit.span.begin; });
    if (first != fix.edits.end()) printAt(output, first->span, "fix", Style::Green, fix.title);
  }
}

Status whyCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const Input input = inputs.only();
  const auto program = inputs.expand(input);
  const Status read = Caveats(console.err).report(*program);
  const explain::Subject subject{*program, &inputs.files(), input.settings.expand,
                                 input.settings.check};
  const Allowance allowance = solverOptions(request).allowance;
  const core::Test* test = testOnLine(*program, request.target);
  const core::Run* query = queryOnLine(*program, request.target, test);
  const explain::Question question{request.answer, request.missing};
  if (query == nullptr && (question.answer != 0 || !question.missing.empty()))
    throw UsageError("that test has no query of its own to ask about");
  const explain::Explanation explanation =
      query != nullptr ? explain::explainQuery(subject, *query, question, allowance)
                       : explain::explainTest(subject, *test, allowance);
  const bool isOfTest = query == nullptr || (test != nullptr && explanation.testPasses.has_value());
  printExplanation(console.out, isOfTest ? test->span : query->span, explanation);
  const bool isWell = Ending{explanation.outcome}.complete() && explanation.testPasses != false;
  return std::max(read, isWell ? Status::Clean : Status::Found);
}

}  // namespace relata::cli
