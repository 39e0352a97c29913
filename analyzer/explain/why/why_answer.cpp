// The part of `QueryExplainer` that shows how answers come about.

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/text.h"
#include "explain/why/query_explainer.h"
#include "explain/why/why.h"
#include "explain/wording.h"

namespace relata::explain {
namespace {

using Inference = trace::Derivation::Inference;

constexpr std::size_t longestAnswer = 100;

/// A call with the clauses that its own body took, or a clause in the query itself.
struct DerivationLine {
  const Inference* inference;
  std::uint32_t depth;
  std::optional<std::size_t> parent;
  std::vector<std::string> clauses = {};
  Span span = {};
};

std::vector<DerivationLine> linesOf(const trace::Derivation& derivation) {
  std::vector<DerivationLine> lines;
  std::vector<std::size_t> lineOf;
  // For a clause: its number under those of the clauses around it in the same call.
  std::vector<std::string> numberOf;
  for (const Inference& each : derivation.inferences) {
    const auto outer = each.parent ? std::optional(lineOf[*each.parent]) : std::nullopt;
    const bool isClause = each.clause != nullptr;
    if (!isClause || !outer) {
      lines.push_back({&each, outer ? lines[*outer].depth + 1 : 0, outer, {}, each.goal.span});
    }
    lineOf.push_back(isClause && outer ? *outer : lines.size() - 1);
    const std::string above = each.parent ? numberOf[*each.parent] : "";
    numberOf.push_back(isClause ? format("{}{}{}", above, above.empty() ? "" : ".", each.number)
                                : "");
    if (!isClause) continue;
    DerivationLine& line = lines[lineOf.back()];
    const bool refines = !line.clauses.empty() && line.clauses.back() == above;
    if (refines) line.clauses.pop_back();
    if (line.clauses.empty()) line.span = each.clause->span;
    line.clauses.push_back(numberOf.back());
  }
  return lines;
}

/// The most levels that fit, and at least one.
std::uint32_t levelsThatFit(const std::vector<DerivationLine>& lines, std::size_t mostLines) {
  constexpr std::uint32_t mostLevels = 24;
  std::map<std::uint32_t, std::size_t> countAt;
  for (const DerivationLine& line : lines) ++countAt[line.depth];
  std::uint32_t levels = 1;
  for (std::size_t total = countAt[0]; levels < mostLevels; ++levels) {
    total += countAt[levels];
    if (total > mostLines) break;
  }
  return levels;
}

/// The innermost call around an inference, which may be itself.
const Inference* callAround(const trace::Derivation& derivation, std::optional<std::size_t> at) {
  while (at && derivation.inferences[*at].clause != nullptr) at = derivation.inferences[*at].parent;
  return at ? &derivation.inferences[*at] : nullptr;
}

}  // namespace

void QueryExplainer::addDerivation(const trace::Derivation& derivation, std::size_t mostLines,
                                   std::uint32_t indent) {
  const std::vector<DerivationLine> lines = linesOf(derivation);
  const std::uint32_t levels = levelsThatFit(lines, mostLines);
  std::vector<std::size_t> callsBelow(lines.size());
  for (std::size_t at = lines.size(); at > 0; --at) {
    if (const auto parent = lines[at - 1].parent) callsBelow[*parent] += 1 + callsBelow[at - 1];
  }
  std::size_t shown = 0;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const DerivationLine& line = lines[at];
    if (line.depth >= levels) continue;
    if (shown++ == mostLines) return note({}, "and so on", indent);
    std::string text = line.inference->clause != nullptr ? "the query" : line.inference->instance;
    if (!line.clauses.empty()) {
      text += format(" by {} {}", line.clauses.size() == 1 ? "clause" : "clauses",
                     join(line.clauses, ", "));
    }
    if (line.depth + 1 == levels && callsBelow[at] > 0)
      text += format(", with {} below it", counted(callsBelow[at], "call"));
    note(line.span, std::move(text), indent + line.depth);
  }
}

Explanation QueryExplainer::explainAnswer(std::uint64_t index, std::size_t mostLines) {
  const trace::Derivations found =
      trace::deriveAnswers(evaluate::traceable(program_, query_, share(1)), {index});
  made_.outcome = found.ending.outcome;
  if (const auto derived = found.byAnswer.find(index); derived != found.byAnswer.end()) {
    const trace::Derivation& derivation = derived->second;
    made_.summary =
        format("Answer {} is {}. {}", index + 1, excerpt(derivation.answer, longestAnswer),
               derivation.inferences.empty() ? "It takes no call and no clause."
                                             : "It comes about by these calls.");
    addDerivation(derivation, mostLines, 0);
  } else if (found.ending.complete()) {
    throw BadQuestion(format("there is no answer {}: the query gives {}", index + 1,
                             answersInWords(found.answerCount)));
  } else if (found.ending.outcome == Outcome::Budget) {
    made_.summary = format("The query had given {} when {}.", answersInWords(found.answerCount),
                           cutInWords(found.ending));
  } else {
    made_.summary =
        format("Before answer {}, the query {}.", index + 1, faultInWords(found.ending));
  }
  return std::move(made_);
}

void QueryExplainer::explainAnswers(const evaluate::QueryResult& result) {
  constexpr std::uint64_t mostDerivations = 3;
  constexpr std::size_t mostPartings = 2;
  constexpr std::size_t briefLines = 6;
  std::unordered_map<std::string_view, std::uint64_t> firstOf;
  std::map<std::uint64_t, std::uint64_t> repeatOf;
  std::set<std::uint64_t> wanted;
  for (std::uint64_t at = 0; at < result.answers.size(); ++at) {
    if (at < mostDerivations) wanted.insert(at);
    const auto [first, isNew] = firstOf.try_emplace(result.answers[at], at);
    if (!isNew && repeatOf.size() < mostPartings && repeatOf.emplace(first->second, at).second)
      wanted.insert({first->second, at});
  }
  made_.summary = format("The query ends, with {}", answersInWords(result.answers.size()));
  const std::size_t repeats = result.answers.size() - firstOf.size();
  made_.summary += repeats == 0 ? "."
                                : format(", of which {} an earlier one.",
                                         repeats == 1 ? "1 repeats" : format("{} repeat", repeats));
  const auto derived =
      trace::deriveAnswers(evaluate::traceable(program_, query_, share(1, stepsForTracing)), wanted)
          .byAnswer;
  for (const auto& [first, second] : repeatOf) {
    if (derived.contains(second)) addParting(derived.at(first), derived.at(second), first, second);
  }
  for (const auto& [index, derivation] : derived) {
    if (index >= mostDerivations || derivation.inferences.empty()) continue;
    note(query_.span,
         format("answer {} is {}", index + 1, excerpt(derivation.answer, longestAnswer)), 0);
    addDerivation(derivation, briefLines, 1);
  }
}

void QueryExplainer::addParting(const trace::Derivation& first, const trace::Derivation& second,
                                std::uint64_t firstIndex, std::uint64_t secondIndex) {
  using Decision = trace::Derivation::Decision;
  const auto [one, other] = std::ranges::mismatch(first.decisions, second.decisions, {},
                                                  &Decision::clause, &Decision::clause);
  if (one == first.decisions.end() || other == second.decisions.end()) return;
  const std::optional<std::size_t> oneAt = one->inference;
  const std::optional<std::size_t> otherAt = other->inference;
  if (!oneAt || !otherAt) return;
  const Inference* oneCall = callAround(first, oneAt);
  const Inference* otherCall = callAround(second, otherAt);
  note(oneCall != nullptr ? oneCall->goal.span : query_.span,
       format("answers {} and {} are both {}, since {} succeeds in two ways", firstIndex + 1,
              secondIndex + 1, excerpt(first.answer),
              oneCall != nullptr ? oneCall->goal.text : "the query"));
  const auto addWay = [&](const Inference& way, const Inference* call, std::uint64_t index) {
    const bool isClause = way.clause != nullptr;
    note(isClause ? way.clause->span : way.goal.span,
         format("for answer {}{}{}", index + 1, call != nullptr ? " as " + call->instance : "",
                isClause ? format(" by clause {}", way.number) : ""),
         1);
  };
  addWay(first.inferences[*oneAt], oneCall, firstIndex);
  addWay(second.inferences[*otherAt], otherCall, secondIndex);
  if (oneCall == nullptr || otherCall == nullptr) return;
  for (const trace::ShownValue& value : oneCall->goal.values) {
    if (std::ranges::count(otherCall->goal.values, value) == 0)
      note(oneCall->goal.span,
           format("`{}` differs, but the answer does not show that", value.name), 1);
  }
}

}  // namespace relata::explain
