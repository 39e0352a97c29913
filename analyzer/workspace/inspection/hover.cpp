#include "workspace/inspection/hover.h"

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "analysis/reports/reports.h"
#include "base/text.h"
#include "solver/explain/why.h"
#include "syntax/walk.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/runnables.h"
#include "workspace/navigation/signature.h"

namespace relata::workspace {
namespace {

constexpr std::size_t linesShown = 20;
/// Few, so that the explanation is seen without scrolling.
constexpr std::size_t answersAboveExplanation = 5;
constexpr std::size_t lineCharacters = 500;
constexpr std::size_t valueCharacters = 120;
constexpr std::size_t sampleCount = 3;
/// Samples are a courtesy, so they get a small share of the time.
constexpr int sampleTimeDivisor = 4;

void addLines(RichText& text, const std::vector<std::string>& lines,
              std::size_t most = linesShown) {
  std::vector<std::string> shown;
  for (std::size_t index = 0; index < std::min(lines.size(), most); ++index) {
    shown.push_back(shortened(lines[index], lineCharacters));
  }
  if (lines.size() > most) shown.push_back(format("; and {} more", lines.size() - most));
  text.addCode(shown);
}

std::vector<std::string> linesOf(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

/// `message`, followed by where it points if that is in the user's files.
std::string placed(std::string_view message, const Span& span, const Program& program) {
  std::string shown = shortened(message, lineCharacters);
  if (shown.empty() || !isUsersText(span)) return shown;
  if (span.file == program.entry->file.get())
    return format("{} (line {})", shown, span.lineNumber());
  const std::string name = std::filesystem::path(span.file->path()).filename();
  return format("{} ({}, line {})", shown, name, span.lineNumber());
}

std::string nameList(const std::vector<std::string>& names) {
  return names.empty() ? "none" : format("`{}`", join(names, "`, `"));
}

std::string describeMode(const analysis::ModeReport& mode) {
  std::string_view verdict = "not known to terminate";
  if (mode.termination == analysis::Termination::Terminates) verdict = "terminates";
  if (mode.termination == analysis::Termination::Diverges) verdict = "diverges";
  return format("Mode `{}`{}: {}{}", mode.mode, mode.declared ? ", declared" : "", verdict,
                mode.endsWhenReordered ? ", but ends with its goals in another order" : "");
}

std::string describeCompleteness(const analysis::RelationReport& report) {
  if (report.completeness == analysis::Completeness::Unknown) return "";
  if (report.branches.empty() && !report.truncated)
    return "Always fails: every branch is contradictory";
  const bool isModal = !report.target.isQuery && !report.modes.empty();
  const std::string mode = isModal ? format(" in mode `{}`", report.modes.front().mode) : "";
  return report.completeness == analysis::Completeness::Complete
             ? format("Complete{}: some branch defines every variable", mode)
             : format("Incomplete{}: no branch defines every variable", mode);
}

void addRelationFacts(RichText& text, const analysis::RelationReport& report) {
  text.addSeparator();
  text.addItem("Uses (must be ground): " + nameList(report.uses));
  text.addItem("Defines (always ground after): " + nameList(report.defines));
  for (const analysis::ModeReport& mode : report.modes) text.addItem(describeMode(mode));
  text.addItem(describeCompleteness(report));
  const std::vector<std::string>& parameters = report.target.parameters;
  for (std::size_t index = 0; index < std::min(report.shapes.size(), parameters.size()); ++index) {
    if (report.shapes[index].empty()) continue;
    text.addItem(format("`{}`: {}", parameters[index], report.shapes[index]));
  }
}

/// Runs the relation with every argument unbound, and shows each answer as a call.
void addSamples(RichText& text, const Revision& revision, std::string_view name, std::size_t arity,
                Allowance allowance) {
  std::string variables;
  std::string unquoted;
  for (std::size_t index = 0; index < arity; ++index) {
    variables += format(" %{}", index);
    unquoted += format(" ,%{}", index);
  }
  const std::string query = format("(run {0} (%) (fresh ({2}) (== % `({1}{3})) ({1}{2})))",
                                   sampleCount, name, variables, unquoted);
  const auto program = revision.expand(revision.file(), query, allowance.cancellation);
  const core::Run* run = addedQuery(*program);
  if (run == nullptr) return;
  allowance.time /= sampleTimeDivisor;
  const Evaluation samples = evaluateQuery(*program, *run, {.allowance = allowance});
  if (samples.result.answers.empty()) return;
  text.addSeparator();
  text.addParagraph("Sample answers");
  addLines(text, samples.result.answers);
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
  text.addParagraph(!report || report->definedBy.empty() ? "Logic variable that no goal defines"
                                                         : "Logic variable");
  if (!report) return;
  addGoals(text, "Defined by", report->definedBy);
  addGoals(text, "Used by", report->usedBy);
}

RichText describeName(const Revision& revision, const Snapshot& snapshot, const Occurrence& name,
                      const Allowance& allowance) {
  const core::Binding& binding = *name.binding;
  const Signature signature = signatureOf(*snapshot.program, binding, name.span);
  RichText text;
  const bool isValue = !signature.callable && !binding.definitions.empty() && !isBuiltin(binding);
  text.addCode({isValue ? excerpt(binding.definitions.back()->span.text(), valueCharacters)
                        : signature.label()});
  for (const std::string& paragraph : signature.documentation) text.addParagraph(paragraph);

  if (NameKinds(snapshot).of(binding) == NameKind::LogicVariable) {
    addVariableFacts(text, snapshot, binding);
    return text;
  }
  auto target = analysis::relationAt(*snapshot.analysis, *name.span.file, name.span.begin);
  if (!target || target->nameSpan != name.span) {
    target = analysis::relationOf(*snapshot.analysis, binding);
  }
  if (!target || target->isQuery) return text;
  addRelationFacts(text, analysis::describe(*snapshot.analysis, *target));
  // The sample query stands after the file's last form, and sees only the last definition.
  if (!binding.definitions.empty() && binding.definitions.back()->nameSpan == target->nameSpan) {
    addSamples(text, revision, name.span.text(), target->parameters.size(), allowance);
  }
  return text;
}

bool needsExplaining(const solver::QueryResult& result) {
  using solver::Outcome;
  const Outcome outcome = result.ending.outcome;
  return outcome == Outcome::Budget || outcome == Outcome::Diverges ||
         (outcome == Outcome::Finished && result.answers.empty());
}

void addExplanation(RichText& text, const Program& program, const solver::QueryResult& result,
                    const Allowance& allowance) {
  const solver::Explanation why =
      solver::explain(program, *result.query, {.allowance = allowance}, &result);
  throwIfCancelled(allowance.cancellation);
  text.addParagraph(shortened(why.summary, lineCharacters));
  for (const Note& note : why.notes) text.addItem(placed(note.message, note.span, program));
}

RichText describeQuery(const Snapshot& snapshot, const core::Run& query,
                       const Allowance& allowance) {
  const Program& program = *snapshot.program;
  const Evaluation evaluation = evaluateQuery(program, query, {.allowance = allowance});
  const solver::QueryResult& result = evaluation.result;
  RichText text;
  text.addHeading(headlineOf(result));
  if (needsExplaining(result)) {
    addLines(text, result.answers, answersAboveExplanation);
    addExplanation(text, program, result, allowance);
  } else {
    addLines(text, result.answers);
    text.addParagraph(placed(result.ending.detail, result.ending.span, program));
  }
  text.addParagraph(program.inexactDialect);
  if (!evaluation.output.empty()) text.addParagraph("Output");
  addLines(text, linesOf(evaluation.output));
  if (const auto target = analysis::relationOf(*snapshot.analysis, query)) {
    text.addSeparator();
    text.addParagraph(describeCompleteness(analysis::describe(*snapshot.analysis, *target)));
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

std::optional<Hover> hoverAt(const Revision& revision, std::uint32_t offset,
                             const Allowance& allowance) {
  const Snapshot& snapshot = revision.snapshot(allowance.cancellation);
  const Program& program = *snapshot.program;
  if (!program.usesMiniKanren) return std::nullopt;
  if (const core::Run* query = queryAt(program, offset)) {
    if (const Span word = wordHeading(*query, *program.entry, offset)) {
      return Hover{word, describeQuery(snapshot, *query, allowance)};
    }
  }
  const Occurrence* name = occurrenceAt(program, offset);
  if (name == nullptr || isUnbound(*name->binding)) return std::nullopt;
  return Hover{name->span, describeName(revision, snapshot, *name, allowance)};
}

}  // namespace relata::workspace
