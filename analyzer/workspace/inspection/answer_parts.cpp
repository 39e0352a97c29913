#include "workspace/inspection/answer_parts.h"

#include <algorithm>
#include <map>
#include <span>

#include "base/text.h"
#include "syntax/walk.h"

namespace relata::workspace {
namespace {

constexpr std::size_t longestAnswerRead = 20'000;

std::string_view nounForSort(Sorts sorts) {
  if (sorts == sort::number) return "number";
  return sorts == sort::string ? "string" : "symbol";
}

bool isPairOnVariable(const Datum* pair) {
  return pair->isProperList() && pair->items.size() == 2 &&
         std::ranges::any_of(pair->items,
                             [](const Datum* side) { return isReifiedVariable(*side); });
}

/// The printed form cannot tell constraints from data that looks like them, so this is strict.
bool isConstraintSection(const Datum* section) {
  const BuiltinGoal* goal = constraintOf(*section);
  if (goal == nullptr || !section->isProperList() || section->items.size() < 2) return false;
  return std::ranges::all_of(section->items.subspan(1), [&](const Datum* item) {
    switch (goal->constraint) {
      case ConstraintKind::Type:
        return isReifiedVariable(*item);
      case ConstraintKind::Absence:
        return isPairOnVariable(item);
      case ConstraintKind::Disequality:
        break;
    }
    return item->isProperList() && !item->items.empty() &&
           std::ranges::all_of(item->items, isPairOnVariable);
  });
}

bool holdsReifiedVariable(const Datum& term) {
  bool holds = false;
  walkDatum(term, [&](const Datum& part) { holds |= isReifiedVariable(part); });
  return holds;
}

using TermsByVariable = std::map<std::string_view, std::vector<std::string_view>>;

void addDisequalities(std::span<const Datum* const> items, std::vector<std::string>& phrases) {
  TermsByVariable simple;
  std::vector<std::string> compound;
  for (const Datum* item : items) {
    std::vector<std::string> choices;
    for (const Datum* pair : item->items) {
      const std::string_view left = pair->items[0]->span.text();
      const std::string_view right = pair->items[1]->span.text();
      if (item->items.size() == 1) simple[left].push_back(right);
      choices.push_back(format("{} ≠ {}", left, right));
    }
    if (choices.size() > 1) compound.push_back(join(choices, " or "));
  }
  for (const auto& [variable, terms] : simple) {
    phrases.push_back(format("{} ≠ {}", variable, join(terms, ", ")));
  }
  phrases.insert(phrases.end(), compound.begin(), compound.end());
}

void addAbsences(std::span<const Datum* const> items, std::vector<std::string>& phrases) {
  TermsByVariable absent;
  for (const Datum* pair : items) {
    absent[pair->items[1]->span.text()].push_back(pair->items[0]->span.text());
  }
  for (const auto& [variable, terms] : absent) {
    phrases.push_back(format("{} does not contain {}", variable, join(terms, " or ")));
  }
}

std::string typeInWords(std::span<const Datum* const> variables, Sorts sorts) {
  std::vector<std::string_view> names;
  for (const Datum* variable : variables) names.push_back(variable->span.text());
  return names.size() == 1 ? format("{} is a {}", names.front(), nounForSort(sorts))
                           : format("{} are {}s", join(names, ", "), nounForSort(sorts));
}

}  // namespace

const BuiltinGoal* constraintOf(const Datum& section) {
  for (const BuiltinGoal& goal : builtinGoals) {
    if (goal.op == GoalOperator::Constrain && section.startsWith(goal.label)) return &goal;
  }
  return nullptr;
}

bool isReifiedVariable(const Datum& datum) {
  std::string_view name = datum.isSymbol() ? datum.name.text() : "";
  if (!name.starts_with('_')) return false;
  name.remove_prefix(name.starts_with("_.") ? 2 : 1);
  return !name.empty() && name.find_first_not_of("0123456789") == std::string_view::npos;
}

std::optional<AnswerParts> partsOfAnswer(const Program& program, const core::Run& query,
                                         const std::string& answer) {
  if (answer.size() > longestAnswerRead) return std::nullopt;
  AnswerParts parts{readDocument(std::make_shared<const SourceFile>("", answer))};
  if (!parts.document->faults.empty() || parts.document->forms.size() != 1) return std::nullopt;

  const std::size_t count = query.variables.size();
  const bool isTuple =
      count != 1 || (traitsOf(program.dialect).listsLoneVariable && !query.bareVariable);
  const auto fitsQuery = [&](const Datum& term) {
    return !isTuple || (term.isProperList() && term.items.size() == count);
  };
  const Datum* term = parts.document->forms.front();
  if (term->isProperList() && term->items.size() > 1 && fitsQuery(*term->items.front()) &&
      holdsReifiedVariable(*term->items.front()) &&
      std::ranges::all_of(term->items.subspan(1), isConstraintSection)) {
    parts.constraints.assign(term->items.begin() + 1, term->items.end());
    term = term->items.front();
  }
  if (!fitsQuery(*term)) return std::nullopt;
  parts.values = isTuple ? std::vector(term->items.begin(), term->items.end()) : std::vector{term};
  return parts;
}

std::vector<std::string> constraintsInWords(const AnswerParts& answer) {
  std::vector<std::string> types;
  std::vector<std::string> others;
  for (const Datum* section : answer.constraints) {
    const std::span<const Datum* const> items = section->items.subspan(1);
    const BuiltinGoal& goal = *constraintOf(*section);
    switch (goal.constraint) {
      case ConstraintKind::Disequality:
        addDisequalities(items, others);
        break;
      case ConstraintKind::Absence:
        addAbsences(items, others);
        break;
      case ConstraintKind::Type:
        types.push_back(typeInWords(items, goal.sorts));
        break;
    }
  }
  types.insert(types.end(), others.begin(), others.end());
  return types;
}

}  // namespace relata::workspace
