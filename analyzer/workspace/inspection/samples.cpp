#include "workspace/inspection/samples.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"
#include "syntax/walk.h"
#include "workspace/inspection/answer_parts.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::size_t samplesShown = 3;
/// Some are too long to show, or fail once their variables have values.
constexpr std::size_t samplesTried = 5;
constexpr std::size_t longestSample = 100;

/// What all the answers together suggest for the values that one of them leaves open.
struct SampleHabits {
  /// The parameters that are a list, or the end of one, in some answer.
  std::set<std::size_t> listParameters;
  /// There are numbers, and no atom but 0 and 1.
  bool usesBits = false;
  std::set<std::string_view> symbols;

  explicit SampleHabits(const std::vector<AnswerParts>& answers) {
    bool usesOthers = false;
    for (const AnswerParts& answer : answers) {
      const Datum& arguments = *answer.values.front();
      std::set<std::string_view> tails;
      walkDatum(arguments, [&](const Datum& part) {
        if (part.tail != nullptr) tails.insert(part.tail->span.text());
        if (part.isList() || isReifiedVariable(part)) return;
        (part.span.text() == "0" || part.span.text() == "1" ? usesBits : usesOthers) = true;
        symbols.insert(part.span.text());
      });
      for (std::size_t at = 0; at < arguments.items.size(); ++at) {
        const Datum& argument = *arguments.items[at];
        if (argument.isList() || tails.contains(argument.span.text())) listParameters.insert(at);
      }
    }
    usesBits &= !usesOthers;
  }
};

/// Writes one answer as a call, with a value in place of each variable.
class SampleWriter {
 public:
  SampleWriter(const AnswerParts& answer, const SampleHabits& habits)
      : arguments_(*answer.values.front()), habits_(habits) {
    for (const Datum* section : answer.constraints) {
      for (const Datum* item : section->items) {
        if (isReifiedVariable(*item)) types_[item->span.text()] = constraintOf(*section)->sorts;
      }
    }
    walkDatum(arguments_, [&](const Datum& part) {
      if (part.tail != nullptr) types_.emplace(part.tail->span.text(), sort::pair);
    });
    for (const std::size_t at : habits.listParameters) {
      if (at < arguments_.items.size())
        types_.emplace(arguments_.items[at]->span.text(), sort::pair);
    }
  }

  std::string call(std::string_view name) {
    std::string text = format("({}", name);
    for (const Datum* argument : arguments_.items) {
      const std::string value = term(*argument);
      const bool isQuoted = isReifiedVariable(*argument)
                                ? std::string_view("\"0123456789").find(value.front()) == notFound
                                : argument->isList() || argument->isSymbol();
      text += (isQuoted ? " '" : " ") + value;
    }
    return text + ")";
  }

 private:
  static constexpr std::size_t notFound = std::string_view::npos;

  std::string term(const Datum& datum) {
    if (isReifiedVariable(datum)) return valueFor(datum.span.text());
    if (!datum.isList()) return std::string(datum.span.text());
    std::vector<std::string> items;
    for (const Datum* item : datum.items) {
      items.push_back(item->isSymbol() && datum.abbreviated && item == datum.items.front()
                          ? std::string(item->name.text())
                          : term(*item));
    }
    if (datum.tail != nullptr) {
      const std::string tail = term(*datum.tail);
      items.push_back(tail.starts_with('(') ? tail.substr(1, tail.size() - 2) : ". " + tail);
    }
    return format("({})", join(items, " "));
  }

  /// Each variable gets a value of its own, which satisfies the usual disequalities.
  const std::string& valueFor(std::string_view variable) {
    const auto [entry, isNew] = values_.try_emplace(variable);
    if (!isNew) return entry->second;
    const Sorts type = types_.try_emplace(variable, sort::any).first->second;
    if (type == sort::number) return entry->second = std::to_string(values_.size());
    const std::string atom = habits_.usesBits && type != sort::symbol ? "1" : nextSymbol();
    if (type == sort::string) return entry->second = format("\"{}\"", atom);
    return entry->second = type == sort::pair ? format("({})", atom) : atom;
  }

  std::string nextSymbol() {
    constexpr std::string_view letters = "abcdefghijklmnop";
    while (true) {
      const std::size_t index = symbolCount_++;
      std::string symbol =
          index < letters.size() ? std::string(1, letters[index]) : format("x{}", index);
      if (!habits_.symbols.contains(symbol)) return symbol;
    }
  }

  const Datum& arguments_;
  const SampleHabits& habits_;
  /// What each variable must be, or had best be.
  std::map<std::string_view, Sorts> types_;
  std::map<std::string_view, std::string> values_;
  std::size_t symbolCount_ = 0;
};

/// The relation's first answers with every argument unbound, each as the list of its arguments.
std::vector<AnswerParts> generalAnswers(const Revision& revision, std::string_view name,
                                        std::size_t arity, const evaluate::Options& options) {
  std::string variables;
  std::string unquoted;
  for (std::size_t index = 0; index < arity; ++index) {
    variables += format(" %{}", index);
    unquoted += format(" ,%{}", index);
  }
  const std::string query = format("(run {0} (%) (fresh ({2}) (== % `({3})) ({1}{2})))",
                                   samplesTried, name, variables, unquoted);
  const auto program = revision.expand(revision.file(), query, options.allowance.cancellation);
  const core::Run* run = addedQuery(*program);
  std::vector<AnswerParts> answers;
  if (run == nullptr) return answers;
  const Evaluation evaluation = evaluateQuery(*program, *run, options);
  for (const std::string& answer : evaluation.result.answers) {
    std::optional<AnswerParts> parts = partsOfAnswer(*program, *run, answer);
    if (parts && parts->values.front()->isProperList()) answers.push_back(std::move(*parts));
  }
  return answers;
}

}  // namespace

std::vector<std::string> sampleCalls(const Revision& revision, std::string_view name,
                                     std::size_t arity, evaluate::Options options) {
  if (arity == 0) return {};
  // Samples are a courtesy, so they get a share of the time, and checking them as much again.
  options.allowance.time /= 4;
  const std::vector<AnswerParts> answers = generalAnswers(revision, name, arity, options);
  const SampleHabits habits(answers);
  std::vector<std::string> calls;
  std::string checks;
  for (const AnswerParts& answer : answers) {
    std::string call = SampleWriter(answer, habits).call(name);
    if (call.size() > longestSample || std::ranges::find(calls, call) != calls.end()) continue;
    checks += format("(run 1 (%) {})\n", call);
    calls.push_back(std::move(call));
  }
  if (calls.empty()) return {};

  const auto program = revision.expand(revision.file(), checks, options.allowance.cancellation);
  const std::vector<const core::Run*> runs = addedQueries(*program);
  if (runs.size() != calls.size()) return {};
  options.allowance.time /= samplesShown;
  std::vector<std::string> holding;
  for (std::size_t index = 0; index < calls.size() && holding.size() < samplesShown; ++index) {
    if (!evaluateQuery(*program, *runs[index], options).result.answers.empty()) {
      holding.push_back(std::move(calls[index]));
    }
  }
  return holding;
}

}  // namespace relata::workspace
