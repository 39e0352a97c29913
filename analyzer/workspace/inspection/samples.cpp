#include "workspace/inspection/samples.h"

#include <algorithm>
#include <span>
#include <utility>

#include "analysis/findings.h"
#include "base/text.h"
#include "workspace/inspection/answer_parts.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/inspection/sample_values.h"
#include "workspace/inspection/tested_calls.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::size_t samplesShown = 3;
/// Some are too long to show, or fail once their variables have values.
constexpr std::size_t samplesTried = 5;
constexpr std::size_t longestSample = 100;

/// Goals that are evaluated after a file's last form, each as a query of `%`. They share the time.
class AddedGoals {
 public:
  AddedGoals(const Revision& revision, std::span<const std::string> goals, std::size_t count,
             evaluate::Options options)
      : options_(std::move(options)) {
    if (goals.empty()) return;
    std::string text;
    for (const std::string& goal : goals) text += format("(run {} (%) {})\n", count, goal);
    program_ = revision.expand(revision.file(), text, options_.allowance.cancellation);
    queries_ = addedQueries(*program_);
    if (queries_.size() != goals.size()) queries_.clear();
    options_.allowance.time /= std::min(goals.size(), samplesShown);
  }

  std::size_t size() const { return queries_.size(); }
  bool succeeds(std::size_t index) const { return !answersOf(index).empty(); }

  /// The answers of all, as far as they are lists.
  std::vector<AnswerParts> argumentLists() const {
    std::vector<AnswerParts> lists;
    for (std::size_t index = 0; index < size(); ++index) {
      for (const std::string& answer : answersOf(index)) {
        std::optional<AnswerParts> parts = partsOfAnswer(*program_, *queries_[index], answer);
        if (parts && parts->values.front()->isProperList()) lists.push_back(std::move(*parts));
      }
    }
    return lists;
  }

 private:
  std::vector<std::string> answersOf(std::size_t index) const {
    return evaluateQuery(*program_, *queries_[index], options_).result.answers;
  }

  evaluate::Options options_;
  std::shared_ptr<const Program> program_;
  std::vector<const core::Run*> queries_;
};

/// A call with every argument unbound, which binds `%` to the list of them.
std::string mostGeneralCall(std::string_view name, std::size_t arity) {
  std::string variables;
  std::string unquoted;
  for (std::size_t index = 0; index < arity; ++index) {
    variables += format(" %{}", index);
    unquoted += format(" ,%{}", index);
  }
  return format("(fresh ({1}) (== % `({2})) ({0}{1}))", name, variables, unquoted);
}

std::vector<std::string> callsThatSucceed(const Revision& revision,
                                          const std::vector<std::string>& candidates,
                                          const evaluate::Options& options) {
  std::vector<std::string> calls;
  for (const std::string& call : candidates) {
    if (call.size() <= longestSample && std::ranges::find(calls, call) == calls.end()) {
      calls.push_back(call);
    }
  }
  const AddedGoals checks(revision, calls, 1, options);
  std::vector<std::string> holding;
  for (std::size_t index = 0; index < checks.size() && holding.size() < samplesShown; ++index) {
    if (checks.succeeds(index)) holding.push_back(std::move(calls[index]));
  }
  return holding;
}

}  // namespace

std::vector<std::string> sampleCalls(const Workspace& workspace, const Revision& revision,
                                     const Occurrence& name, const analysis::RelationRef& target,
                                     evaluate::Options options) {
  if (target.parameters.empty()) return {};
  // Samples are a courtesy, so they get a share of the time, and checking them as much again.
  options.allowance.time /= 4;
  const Snapshot& snapshot = revision.snapshot();
  const analysis::types::Types& types = analysis::typesOf(*snapshot.analysis);
  const auto samplesFrom = [&](const Revision& scope, std::span<const std::string> goals) {
    const std::size_t count = (samplesTried + goals.size() - 1) / goals.size();
    const std::vector<AnswerParts> answers =
        AddedGoals(scope, goals, count, options).argumentLists();
    return callsThatSucceed(revision,
                            callsWithValues(name.span.text(), answers, types.grammar,
                                            types.signatures[target.id].parameters),
                            options);
  };
  const TestedCalls tested =
      testedCallsOf(workspace, *snapshot.program, *name.binding, options.allowance.cancellation);
  if (!tested.goals.empty()) {
    std::vector<std::string> calls = samplesFrom(*workspace.revisionOf(tested.file), tested.goals);
    if (!calls.empty()) return calls;
  }
  const std::string general = mostGeneralCall(name.span.text(), target.parameters.size());
  return samplesFrom(revision, {&general, 1});
}

}  // namespace relata::workspace
