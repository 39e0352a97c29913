#include "analysis/reports/wording.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "base/text.h"
#include "syntax/write.h"

namespace relata::analysis {
namespace {

constexpr std::size_t longestGoalText = 120;
constexpr std::size_t mostTagsShown = 8;
constexpr std::size_t mostRelationsSearched = 64;

/// How a symbol of a shape is spelled, from the relation that it comes from; empty if not found.
std::string spellingOf(const Summaries& summaries, RelationId id, std::int64_t identity) {
  std::vector<RelationId> reached{id};
  for (std::size_t i = 0; i < reached.size() && i < mostRelationsSearched; ++i) {
    const Relation& relation = summaries[reached[i]];
    for (const relations::Term& term : relation.terms) {
      if (term.kind == relations::Term::Kind::Atom && term.sorts == sort::symbol &&
          term.value == identity) {
        return writeDatum(*term.datum);
      }
    }
    reached.insert(reached.end(), relation.callees.begin(), relation.callees.end());
  }
  return {};
}

/// Empty unless all of them can be shown.
std::vector<std::string> tagTexts(const Summaries& summaries, RelationId id, VariableId parameter) {
  std::vector<std::string> texts;
  for (const auto& [identity, leads] : summaries.shapeOf(id).tagsOf(parameter)) {
    const std::string spelling = spellingOf(summaries, id, identity);
    if (spelling.empty() || texts.size() == mostTagsShown) return {};
    texts.push_back(leads ? "(" + spelling + " ...)" : spelling);
  }
  return texts;
}

}  // namespace

std::string goalText(relations::GoalPrinter& printer, const Relation& relation, GoalId id) {
  const bool isWritten = relation.goals[id].source == Goal::Source::Member;
  return excerpt(isWritten ? relation.goals[id].span.text() : printer.goal(id), longestGoalText);
}

std::string shapeText(const Summaries& summaries, RelationId id, VariableId parameter) {
  constexpr std::pair<Sorts, std::string_view> names[] = {
      {sort::empty, "empty list"}, {sort::symbol, "symbol"},   {sort::number, "number"},
      {sort::string, "string"},    {sort::boolean, "boolean"}, {sort::character, "character"},
      {sort::pair, "pair"},        {sort::other, "vector"}};
  Sorts sorts = summaries.shapeOf(id).sortsOf(parameter);
  if (sorts == sort::any) return {};
  if (sorts == 0) return "nothing";
  const std::vector<std::string> tags = tagTexts(summaries, id, parameter);
  if (!tags.empty()) sorts &= ~(sort::symbol | sort::pair);
  std::vector<std::string> kinds;
  for (const auto& [bit, name] : names) {
    if ((sorts & bit) != 0) kinds.emplace_back(name);
  }
  kinds.insert(kinds.end(), tags.begin(), tags.end());
  const std::string last = kinds.back();
  kinds.pop_back();
  return kinds.empty() ? last : join(kinds, ", ") + " or " + last;
}

relations::GoalPrinter printerWithOwnNames(const Relation& relation) {
  std::vector<std::string> names;
  names.reserve(relation.variables.size());
  for (VariableId i = 0; i < relation.variables.size(); ++i)
    names.push_back(writeSymbol(relation.nameOf(i)));
  return {relation, std::move(names)};
}

}  // namespace relata::analysis
