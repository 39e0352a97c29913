#include "workspace/inspection/hover.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "analysis/reports/reports.h"
#include "base/text.h"
#include "explain/why/why.h"
#include "rules/unprovided.h"
#include "syntax/walk.h"
#include "workspace/inspection/answer_layout.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/inspection/relation_facts.h"
#include "workspace/inspection/samples.h"
#include "workspace/inspection/type_facts.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/runnables.h"
#include "workspace/navigation/signature.h"

namespace relata::workspace {
namespace {

constexpr std::size_t linesShown = 10;
/// Few, so that the explanation is seen without scrolling.
constexpr std::size_t linesAboveExplanation = 4;
constexpr std::size_t goalsExplained = 2;
constexpr std::size_t lineCharacters = 500;
constexpr std::size_t valueCharacters = 120;
constexpr std::size_t hoverColumns = 64;

void addLines(RichText& text, const std::vector<std::string>& lines) {
  std::vector<std::string> shown;
  for (std::size_t index = 0; index < std::min(lines.size(), linesShown); ++index) {
    shown.push_back(shortened(lines[index], lineCharacters));
  }
  if (lines.size() > linesShown) {
    shown.push_back(format("; and {} more", lines.size() - linesShown));
  }
  text.addCode(shown);
}

std::string placed(std::string_view message, const Span& span, const Program& program) {
  std::string shown = shortened(message, lineCharacters);
  const std::string place = placeInWords(span, *program.entry->file);
  return shown.empty() || place.empty() ? shown : format("{} ({})", shown, place);
}

void addGoals(RichText& text, std::string_view title,
              const std::vector<analysis::GoalReport>& goals) {
  std::vector<std::string> lines;
  lines.reserve(goals.size());
  for (const analysis::GoalReport& goal : goals) {
    lines.push_back(format("{} ; line {}", goal.text, goal.span.lineNumber()));
  }
  if (!lines.empty()) text.addParagraph(title);
  addLines(text, lines);
}

void addVariableFacts(RichText& text, const Snapshot& snapshot, const core::Binding& variable) {
  const auto report = analysis::describeVariable(*snapshot.analysis, variable);
  text.addParagraph(!report || report->definedBy.empty()
                        ? "A logic variable. No goal here gives it a value."
                        : "A logic variable.");
  if (!report) return;
  addGoals(text, "It gets its value from:", report->definedBy);
  addGoals(text, "Its value is used by:", report->usedBy);
}

/// The relation that a name stands for, or that it defines.
std::optional<analysis::RelationRef> relationNamedBy(const Snapshot& snapshot,
                                                     const Occurrence& name) {
  auto target = analysis::relationAt(*snapshot.analysis, *name.span.file, name.span.begin);
  if (!target || target->nameSpan != name.span) {
    target = analysis::relationOf(*snapshot.analysis, *name.binding);
  }
  return target && !target->isQuery ? target : std::nullopt;
}

RichText describeName(const Workspace& workspace, const Revision& revision, const Occurrence& name,
                      const evaluate::Options& options) {
  const Snapshot& snapshot = revision.snapshot();
  const core::Binding& binding = *name.binding;
  const Signature signature = signatureOf(*snapshot.program, binding, name.span);
  RichText text;
  if (NameKinds(snapshot).of(binding) == NameKind::LogicVariable) {
    text.addCode(variableWithType(snapshot, signature.label(), binding));
    addVariableFacts(text, snapshot, binding);
    return text;
  }
  const auto target = relationNamedBy(snapshot, name);
  if (!signature.callable && !binding.definitions.empty() && !isBuiltin(binding)) {
    text.addCode({excerpt(binding.definitions.back()->span.text(), valueCharacters)});
  } else {
    text.addCode(target ? relationWithTypes(snapshot, signature.label(), target->id)
                        : variableWithType(snapshot, signature.label(), binding));
  }
  for (const std::string& paragraph : signature.documentation) text.addParagraph(paragraph);
  if (rules::isUnprovided(*snapshot.program, binding)) {
    text.addParagraph("Bundled with Relata: the imported miniKanren does not define it.");
  } else if (definingName(binding).isBundled()) {
    text.addParagraph("Bundled with Relata.");
  }
  if (!target) return text;
  // The sample query stands after the file's last form, and sees only the last definition.
  if (!binding.definitions.empty() && binding.definitions.back()->nameSpan == target->nameSpan) {
    const std::vector<std::string> samples =
        sampleCalls(workspace, revision, name, *target, options);
    if (!samples.empty()) text.addParagraph("These calls succeed:");
    text.addCode(samples);
  }
  text.addSeparator();
  for (const std::string& fact : factsOfRelation(analysis::describe(*snapshot.analysis, *target))) {
    text.addItem(fact);
  }
  return text;
}

bool needsExplaining(const evaluate::QueryResult& result) {
  const Outcome outcome = result.ending.outcome;
  return outcome == Outcome::Budget || outcome == Outcome::Diverges ||
         (outcome == Outcome::Finished && result.answers.empty());
}

/// The first answer, and as many more as fit in `most` lines.
void addAnswers(RichText& text, const Program& program, const core::Run& query,
                std::span<const std::string> answers, std::size_t most) {
  std::vector<std::string> lines;
  std::size_t shown = 0;
  const auto first = answers.first(std::min(answers.size(), most));
  for (const LaidOutAnswer& answer : layOutAnswers(program, query, first, hoverColumns)) {
    const std::vector<std::string> own = linesOfAnswer(answer, hoverColumns);
    if (shown > 0 && lines.size() + own.size() > most) break;
    for (const std::string& line : own) lines.push_back(shortened(line, lineCharacters));
    ++shown;
  }
  if (shown < answers.size()) lines.push_back(format("; and {} more", answers.size() - shown));
  text.addCode(lines);
}

void addExplanation(RichText& text, const Program& program, const core::Run& query,
                    const evaluate::QueryResult& result, const evaluate::Options& options) {
  const explain::Explanation why = explain::explainBriefly(program, query, options, &result);
  throwIfCancelled(options.allowance.cancellation);
  text.addParagraph(shortened(why.summary, lineCharacters));
  std::size_t goals = 0;
  for (const explain::Remark& note : why.notes) {
    const std::string place = placeInWords(note.span, *program.entry->file);
    if (place.empty() || ++goals <= goalsExplained)
      text.addRemark(shortened(note.message, lineCharacters), place);
  }
  if (goals > goalsExplained) text.addParagraph("Choose Why for the rest.");
}

RichText describeQuery(const Snapshot& snapshot, const core::Run& query,
                       const evaluate::Options& options) {
  const Program& program = *snapshot.program;
  const Evaluation evaluation = evaluateQuery(program, query, options);
  const evaluate::QueryResult& result = evaluation.result;
  RichText text;
  text.addHeading(headlineOf(result));
  // An explanation comes from the solver, which only models a miniKanren of the project's own.
  if (needsExplaining(result) && result.engine == evaluate::Engine::Native) {
    addAnswers(text, program, query, result.answers, linesAboveExplanation);
    addExplanation(text, program, query, result, options);
  } else {
    addAnswers(text, program, query, result.answers, linesShown);
    text.addParagraph(placed(result.ending.detail, result.ending.span, program));
  }
  if (result.approximate) text.addParagraph(program.inexactDialect);
  if (result.engine == evaluate::Engine::Imported) {
    text.addParagraph("Found by the miniKanren that this file imports.");
  }
  if (!evaluation.output.empty()) text.addParagraph("Output");
  addLines(text, linesOf(evaluation.output));
  const Outcome outcome = result.ending.outcome;
  const bool mayFindMore = outcome == Outcome::Limit || outcome == Outcome::Budget;
  const auto target = analysis::relationOf(*snapshot.analysis, query);
  if (target && mayFindMore && program.inexactDialect.empty() &&
      testAt(program, query.span.begin) == nullptr) {
    text.addSeparator();
    text.addParagraph(
        join(factsOfUnfinishedQuery(analysis::describe(*snapshot.analysis, *target)), " "));
  }
  return text;
}

/// The word under the cursor if it heads `query`: `run`, `run*`, or a macro that stands for one.
Span wordHeading(const core::Run& query, const Document& document, std::uint32_t offset) {
  const std::vector<const Datum*> path = pathAt(document, offset);
  if (path.size() < 2 || !path.back()->isSymbol()) return {};
  const Datum& form = *path[path.size() - 2];
  const bool heads = form.span == query.span && form.items.front() == path.back();
  return heads ? path.back()->span : Span();
}

}  // namespace

std::optional<Hover> hoverAt(const Workspace& workspace, const Revision& revision,
                             std::uint32_t offset, const evaluate::Options& options) {
  const Snapshot& snapshot = revision.snapshot(options.allowance.cancellation);
  const Program& program = *snapshot.program;
  if (!program.usesMiniKanren) return std::nullopt;
  if (const core::Run* query = queryAt(program, offset)) {
    if (const Span word = wordHeading(*query, *program.entry, offset)) {
      return Hover{word, describeQuery(snapshot, *query, options)};
    }
  }
  if (const TagOccurrence* tag = tagAt(snapshot, offset)) {
    RichText text = describeTag(snapshot, *tag);
    return text.empty() ? std::nullopt : std::optional(Hover{tag->span, std::move(text)});
  }
  const Occurrence* name = occurrenceAt(program, offset);
  if (name == nullptr || isUnbound(*name->binding)) return std::nullopt;
  return Hover{name->span, describeName(workspace, revision, *name, options)};
}

}  // namespace relata::workspace
