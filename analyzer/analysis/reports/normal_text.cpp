#include "analysis/reports/normal_text.h"

#include <set>

#include "analysis/reports/reports.h"
#include "analysis/reports/wording.h"
#include "analysis/state.h"
#include "base/text.h"
#include "syntax/write.h"

namespace relata::analysis {
namespace {

constexpr std::size_t preferredWidth = 80;

std::string newlineTo(std::size_t column) { return "\n" + std::string(column, ' '); }

/// `goals` on one line if they fit there, else one under another.
std::string stacked(const std::vector<std::string>& goals, std::size_t column) {
  if (goals.empty()) return "succeed";
  const std::string flat = join(goals, " ");
  const bool fits = column + flat.size() < preferredWidth && flat.find('\n') == std::string::npos;
  return fits ? flat : join(goals, newlineTo(column));
}

std::vector<std::string> textsOf(std::span<const GoalId> goals, relations::GoalPrinter& printer) {
  std::vector<std::string> texts;
  for (const GoalId id : goals) texts.push_back(printer.goal(id));
  return texts;
}

std::string writeChoice(const std::vector<std::vector<std::string>>& conjunctions,
                        std::size_t column) {
  if (conjunctions.empty()) return "fail";
  std::string text = "(conde";
  for (const std::vector<std::string>& goals : conjunctions) {
    text += newlineTo(column + 2) + "(" + stacked(goals, column + 3) + ")";
  }
  return text + ")";
}

std::string freshAround(const std::vector<std::string>& names) {
  return format("(fresh ({})", join(names, " "));
}

void flattenBody(const Relation& relation, GoalId id, std::vector<GoalId>& goals,
                 std::set<VariableId>& variables) {
  const Goal& goal = relation.goals[id];
  if (goal.kind != Goal::Kind::And || goal.isVerbatim()) return goals.push_back(id);
  for (VariableId i = 0; i < goal.fresh.count; ++i) variables.insert(goal.fresh.first + i);
  for (const GoalId child : relation.childrenOf(goal))
    flattenBody(relation, child, goals, variables);
}

std::string writeUndeveloped(const Relation& relation, relations::GoalPrinter& printer,
                             std::size_t column) {
  std::vector<GoalId> goals;
  std::set<VariableId> variables;
  flattenBody(relation, 0, goals, variables);
  return ";; Too many branches to develop: the choices are left as they are." + newlineTo(column) +
         freshAround(namesOf(printer, variables)) + newlineTo(column + 2) +
         join(textsOf(goals, printer), newlineTo(column + 2)) + ")";
}

std::string headingOf(const Relation& relation, const relations::GoalPrinter& printer) {
  std::vector<std::string> words;
  words.reserve(relation.writtenCount);
  for (VariableId i = 0; i < relation.writtenCount; ++i) words.push_back(printer.nameOf(i));
  if (const auto* run = relation.expr->as<core::Run>()) {
    const bool written = run->count != nullptr && !run->count->generated;
    const std::string count =
        written ? std::string(run->count->span.text()) : std::to_string(relation.limit.value_or(0));
    return format("({} ({}))", relation.limit ? "run " + count : "run*", join(words, " "));
  }
  words.insert(words.begin(), writeSymbol(relation.name.text()));
  return relation.isProcedure() ? format("(defrel ({}))", join(words, " "))
                                : format("(define {})", words[0]);
}

}  // namespace

std::string writeNormalForm(const NormalForm& form, relations::GoalPrinter& printer,
                            std::size_t column) {
  std::set<VariableId> variables;
  std::vector<std::vector<std::string>> conjunctions;
  for (const Disjunct& branch : form.branches) {
    variables.insert(branch.variables.begin(), branch.variables.end());
    conjunctions.push_back(textsOf(branch.atoms, printer));
  }
  return layOutNormalForm(namesOf(printer, variables), conjunctions, column);
}

std::string layOutNormalForm(const std::vector<std::string>& variables,
                             const std::vector<std::vector<std::string>>& conjunctions,
                             std::size_t column) {
  if (variables.empty()) return writeChoice(conjunctions, column);
  return freshAround(variables) + newlineTo(column + 2) + writeChoice(conjunctions, column + 2) +
         ")";
}

std::string normalFormText(const Analysis& analysis, const RelationRef& target) {
  const Relation& relation = analysis.summaries[target.id];
  const NormalForm form = normalFormOf(analysis.summaries, target.id);
  relations::GoalPrinter printer(relation);
  std::string text = headingOf(relation, printer);
  const std::string body =
      form.truncated ? writeUndeveloped(relation, printer, 2) : writeNormalForm(form, printer, 2);
  return text.insert(text.size() - 1, newlineTo(2) + body);
}

}  // namespace relata::analysis
