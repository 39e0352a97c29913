#include <algorithm>
#include <mutex>

#include "analysis/reports/directions.h"
#include "analysis/reports/normal_text.h"
#include "analysis/reports/reports.h"
#include "analysis/state.h"
#include "base/text.h"

namespace relata::analysis {
namespace {

/// The text of a relation's goals; in no file when a macro wrote them.
Span bodyOf(const Relation& relation) {
  const std::span<const GoalId> goals = relation.childrenOf(relation.goals[0]);
  const auto generated = [&](GoalId id) { return relation.goals[id].span == relation.span; };
  if (goals.empty() || std::any_of(goals.begin(), goals.end(), generated)) return {};
  const Span first = relation.goals[goals.front()].span;
  const Span body{first.file, first.begin, relation.goals[goals.back()].span.end};
  const bool wholeForms = first.text().starts_with('(') || first.text().starts_with('[');
  const bool ownParameters =
      relation.writtenCount == 0 || relation.variables[0].binding->span.end <= body.begin;
  return wholeForms && ownParameters && relation.span.contains(body) ? body : Span();
}

bool hasCommentIn(const Program& program, const Span& span) {
  const std::vector<Span>& comments = program.entry->comments;
  return std::any_of(comments.begin(), comments.end(),
                     [&](const Span& each) { return span.contains(each); });
}

/// At most one `fresh`, around at most one `conde` of atoms.
bool isNormal(const Relation& relation) {
  GoalId id = 0;
  int freshCount = 0;
  const auto isAtom = [&](GoalId each) {
    const Goal& goal = relation.goals[each];
    return goal.children.count == 0 || goal.isVerbatim();
  };
  const auto isFlat = [&](GoalId conjunction) {
    const std::span<const GoalId> goals = relation.childrenOf(relation.goals[conjunction]);
    return std::all_of(goals.begin(), goals.end(), isAtom);
  };
  for (; !isAtom(id) && relation.goals[id].kind == Goal::Kind::And; ++id) {
    freshCount += relation.goals[id].fresh.count != 0 ? 1 : 0;
    if (relation.goals[id].children.count > 1) return freshCount <= 1 && isFlat(id);
  }
  const std::span<const GoalId> clauses = relation.childrenOf(relation.goals[id]);
  return freshCount <= 1 && (isAtom(id) || (relation.goals[id].source == Goal::Source::Clauses &&
                                            std::all_of(clauses.begin(), clauses.end(), isFlat)));
}

std::string withLineEnds(std::string_view text, std::string_view lineEnd) {
  std::string converted;
  for (const char each : text)
    converted.append(each == '\n' ? lineEnd : std::string_view(&each, 1));
  return converted;
}

}  // namespace

std::optional<Fix> rewriteAsNormalForm(const Analysis& analysis, const RelationRef& target) {
  const Relation& relation = analysis.summaries[target.id];
  const Span body = bodyOf(relation);
  if (body.file != analysis.program->entry->file.get() || isNormal(relation) ||
      hasCommentIn(*analysis.program, body)) {
    return std::nullopt;
  }
  // Effects would be repeated or dropped, and local procedures would lose their definitions.
  const auto isObstacle = [&](const Goal& goal) {
    if (goal.kind == Goal::Kind::Call)
      return body.contains(analysis.summaries[relation.calleeOf(goal)].span);
    return goal.kind == Goal::Kind::Effect;
  };
  const auto isVolatile = [&](const relations::Alias& alias) {
    const relations::Term& term = relation.terms[alias.term];
    return term.isVolatile && term.expr != nullptr;
  };
  if (std::any_of(relation.goals.begin(), relation.goals.end(), isObstacle) ||
      std::any_of(relation.aliases.begin(), relation.aliases.end(), isVolatile)) {
    return std::nullopt;
  }
  const NormalForm form = normalFormOf(analysis.summaries, target.id);
  if (form.truncated) return std::nullopt;
  relations::GoalPrinter printer(relation);
  const std::string text = writeNormalForm(
      form, printer, body.file->positionOf(body.begin, ColumnUnit::CodePoint).column);
  if (!printer.isFaithful()) return std::nullopt;
  return Fix{"Rewrite as EDNF", {{body, withLineEnds(text, body.file->lineEnd())}}, false};
}

std::vector<Fix> declareInferredModes(const Analysis& analysis, const RelationRef& target) {
  const Relation& relation = analysis.summaries[target.id];
  if (!relation.isProcedure() || relation.writtenCount == 0 ||
      relation.binding->kind != core::BindingKind::Global) {
    return {};
  }
  const SourceFile& file = *relation.span.file;
  const std::uint32_t lineStart = file.lineStart(file.lineOf(relation.span.begin));
  const std::string_view indent = file.text().substr(lineStart, relation.span.begin - lineStart);
  if (indent.find_first_not_of(" \t") != std::string_view::npos) return {};
  const std::lock_guard lock(analysis.onDemand.mutex);
  std::vector<Fix> fixes;
  for (const Direction& direction : directionsOf(analysis, target.id)) {
    // Declaring a direction that is known not to end would only bring a warning.
    if (direction.declared || direction.termination == Termination::Diverges) continue;
    const std::string mode = modeText(direction.in, direction.out, relation.writtenCount);
    const TextEdit edit{{&file, lineStart, lineStart},
                        format("{};; relata: mode {}{}", indent, mode, file.lineEnd())};
    fixes.push_back({"Declare mode " + mode, {edit}, true});
  }
  return fixes;
}

}  // namespace relata::analysis
