#include "workspace/editing/extract.h"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/core/walk.h"
#include "syntax/format.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/signature.h"

namespace relata::workspace {
namespace {

Span withoutOuterSpace(Span span) {
  const auto isSpace = [&](std::uint32_t at) {
    return static_cast<unsigned char>(span.file->text()[at]) <= ' ';
  };
  while (span.begin < span.end && isSpace(span.begin)) ++span.begin;
  while (span.begin < span.end && isSpace(span.end - 1)) --span.end;
  return span;
}

/// How many of `goals` the selection is; 0 unless it starts and ends with one of them.
/// `headCommits`: the first goal is the question of a `conda` line, and cannot take in others.
std::size_t countSelected(core::Exprs goals, const Span& selection, bool headCommits = false) {
  const auto first = std::ranges::find_if(goals, [&](const core::Expr* goal) {
    return selection.contains(goal->span) && goal->span.begin == selection.begin;
  });
  const auto last = std::find_if(first, goals.end(), [&](const core::Expr* goal) {
    return selection.contains(goal->span) && goal->span.end == selection.end;
  });
  if (last == goals.end() || (headCommits && first == goals.begin() && last != first)) return 0;
  return static_cast<std::size_t>(last - first + 1);
}

std::size_t countGoalsSelectedIn(const core::Expr& expr, const Span& selection) {
  if (const auto* fresh = expr.as<core::Fresh>()) return countSelected(fresh->goals, selection);
  if (const auto* all = expr.as<core::Conjunction>()) return countSelected(all->goals, selection);
  if (const auto* run = expr.as<core::Run>()) return countSelected(run->goals, selection);
  if (const auto* inner = expr.as<core::Project>()) return countSelected(inner->goals, selection);
  const auto* choice = expr.as<core::Disjunction>();
  if (choice == nullptr) return 0;
  using Style = core::Disjunction::Style;
  const bool commits = choice->style == Style::Conda || choice->style == Style::Condu;
  std::size_t count = 0;
  for (const core::Clause& clause : choice->clauses) {
    count += countSelected(clause.goals, selection, commits && !clause.isElse);
  }
  return count;
}

/// The local names that the selection takes from around it, in the order of their binding.
/// Nothing when one of them cannot be passed as an argument.
std::optional<std::vector<std::string_view>> freeVariables(const Program& program,
                                                           const Span& selection,
                                                           const Span& form) {
  std::vector<const core::Binding*> bindings;
  for (const Occurrence& name : program.occurrences) {
    const core::Binding* binding = name.binding;
    if (!selection.contains(name.span) || binding->kind == core::BindingKind::Global ||
        !form.contains(binding->span) || selection.contains(binding->span)) {
      continue;
    }
    if (binding->assigned || binding->kind == core::BindingKind::Macro) return std::nullopt;
    if (std::ranges::find(bindings, binding) == bindings.end()) bindings.push_back(binding);
  }
  std::ranges::sort(bindings, {}, [](const core::Binding* binding) { return binding->span.begin; });
  std::vector<std::string_view> names;
  names.reserve(bindings.size());
  for (const core::Binding* binding : bindings) names.push_back(binding->span.text());
  return names;
}

std::string unusedName(const Program& program) {
  std::string name = "extractedo";
  const auto mentions = [&](const auto& document) {
    return document->file->text().find(name) != std::string_view::npos;
  };
  for (int number = 2; std::ranges::any_of(program.documents, mentions); ++number) {
    name = format("extracted{}o", number);
  }
  return name;
}

/// Older implementations have no `defrel`, so it is used only where the file already does.
std::string definitionOf(const Program& program, std::string_view call, std::string_view goals,
                         std::size_t goalCount) {
  const SourceFile& file = *program.entry->file;
  const std::string_view eol = file.lineEnd();
  const bool hasDefrel = program.dialect == Dialect::Trs2 ||
                         std::ranges::any_of(program.occurrences, [](const Occurrence& name) {
                           return name.binding->name == "defrel";
                         });
  const std::string_view conjoin = program.dialect == Dialect::Trs1 ? "all" : "fresh ()";
  const std::string body =
      hasDefrel || goalCount == 1 ? std::string(goals) : format("({}{}  {})", conjoin, eol, goals);
  std::string text = format("({} {}{}  {})", hasDefrel ? "defrel" : "define", call, eol, body);
  text = formattedText(*readDocument(std::make_shared<SourceFile>(file.path(), std::move(text))));
  text.erase(text.find_last_not_of("\r\n") + 1);
  return text.append(eol).append(eol);
}

}  // namespace

std::optional<Fix> extractRelation(const Program& program, const Span& selection) {
  const Span goals = withoutOuterSpace(selection);
  if (goals.begin == goals.end || !program.entry->faults.empty()) return std::nullopt;
  Span form;
  std::size_t goalCount = 0;
  forEachEntryForm(program, [&](const core::Expr& candidate) {
    if (!candidate.span.contains(goals)) return;
    form = candidate.span;
    core::walk(candidate, [&](const core::Expr& expr) {
      goalCount = std::max(goalCount, countGoalsSelectedIn(expr, goals));
    });
  });
  if (goalCount == 0) return std::nullopt;
  std::optional<std::vector<std::string_view>> words = freeVariables(program, goals, form);
  if (!words) return std::nullopt;

  const std::string name = unusedName(program);
  words->insert(words->begin(), name);
  std::string call = format("({})", join(*words, " "));
  const SourceFile& file = *goals.file;
  const Span indent{&file, file.lineStart(file.lineOf(form.begin)), form.begin};
  const bool startsLine = withoutOuterSpace(indent).text().empty();
  const std::uint32_t above = startsLine ? startOfCommentAbove(file, form.begin) : form.begin;
  Fix fix{"Extract into a new relation", {}};
  fix.edits.push_back(
      {{&file, above, above}, definitionOf(program, call, goals.text(), goalCount)});
  fix.edits.push_back({goals, std::move(call)});
  return fix;
}

}  // namespace relata::workspace
