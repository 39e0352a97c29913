#include "explain/wording.h"

#include "base/text.h"
#include "rules/written.h"

namespace relata::explain {

std::string answersInWords(std::uint64_t count) {
  return count == 0 ? "no answer" : counted(count, "answer");
}

std::string valuesInWords(const std::vector<trace::ShownValue>& values) {
  std::vector<std::string> parts;
  std::vector<std::string> unbound;
  for (const auto& [name, value] : values) {
    value ? parts.push_back(format("`{}` is {}", name, *value))
          : unbound.push_back(format("`{}`", name));
  }
  if (!unbound.empty()) {
    parts.push_back(
        format("{} {} unbound", rules::allInWords(unbound), unbound.size() == 1 ? "is" : "are"));
  }
  return join(parts, ", ");
}

std::string goalInWords(const trace::ShownGoal& goal) {
  return goal.values.empty() ? goal.text : goal.text + ", where " + valuesInWords(goal.values);
}

std::string faultInWords(const Ending& ending) {
  const bool isError = ending.outcome == Outcome::Error;
  return format("{}: {}", isError ? "ends in an error" : "cannot be run here", ending.detail);
}

}  // namespace relata::explain
