#include <optional>
#include <utility>

#include "base/text.h"
#include "lsp/features/features.h"
#include "lsp/features/target.h"
#include "trace/normal_form_steps.h"
#include "workspace/editing/query_as_test.h"
#include "workspace/inspection/answer_layout.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

evaluate::Options optionsOf(const Request& request) {
  evaluate::Options options = request.runOptions();
  if (const Field limit = request.params["limit"]) options.limit = limit.count();
  if (const Field name = request.params["strategy"]) {
    const std::optional<evaluate::Strategy> strategy = evaluate::strategyNamed(name.text());
    if (!strategy) name.reject("interleave, ednf or planned");
    options.strategy = *strategy;
  }
  if (options.strategy != evaluate::Strategy::Interleave) options.engine = evaluate::Engine::Native;
  return options;
}

Json toLaidOut(const Target& target, const std::vector<std::string>& answers, std::size_t width) {
  Json list = Json::array();
  for (const workspace::LaidOutAnswer& answer :
       workspace::layOutAnswers(*target.program, *target.query, answers, width)) {
    Json values = Json::array();
    for (const workspace::AnswerValue& value : answer.values) {
      values.push_back({{"variable", value.variable}, {"text", value.text}});
      if (!value.withNumbers.empty()) values.back()["withNumbers"] = value.withNumbers;
    }
    list.push_back({{"values", std::move(values)}, {"constraints", answer.constraints}});
  }
  return list;
}

Json toStep(Client& client, const trace::Step& step) {
  Json dropped = Json::array();
  for (const trace::DroppedConjunction& conjunction : step.dropped) {
    dropped.push_back({{"text", conjunction.text}, {"reason", conjunction.reason}});
    client.addLocation(dropped.back(), conjunction.culprit);
  }
  Json conjunctions = Json::array();
  for (const std::vector<trace::StepGoal>& conjunction : step.conjunctions) {
    Json goals = Json::array();
    for (const trace::StepGoal& goal : conjunction) {
      goals.push_back({{"text", goal.text}});
      client.addLocation(goals.back(), goal.span);
    }
    conjunctions.push_back(std::move(goals));
  }
  return {{"text", step.text},
          {"action", step.action},
          {"answers", step.answers},
          {"conjunctions", std::move(conjunctions)},
          {"dropped", std::move(dropped)}};
}

}  // namespace

Json listQueries(const Request& request) {
  Json list = Json::array();
  for (const workspace::Query& query : workspace::queriesOf(request.program())) {
    const Span& span = query.run->span;
    list.push_back({{"range", request.client.range(span)}, {"text", excerpt(span.text())}});
  }
  return list;
}

Json runQuery(const Request& request) {
  evaluate::Options options = optionsOf(request);
  const Target target = targetOf(request);
  if (const Field most = request.params["atMost"]; most && !options.limit) {
    const core::Run& query = *target.query;
    if (query.count == nullptr || workspace::writtenCount(query) > most.count()) {
      options.limit = most.count();
    }
  }
  workspace::Evaluation evaluation =
      workspace::evaluateQuery(*target.program, *target.query, options);
  Json result = {{"summary", workspace::headlineOf(evaluation.result)},
                 {"engine", evaluate::nameOf(evaluation.result.engine)}};
  if (const Field width = request.params["width"]) {
    result["laidOut"] = toLaidOut(target, evaluation.result.answers, width.count());
    const std::string test =
        workspace::queryAsTest(*target.program, *target.query, evaluation.result);
    // A test runs under the dialect's own search, whose order the other strategies do not keep.
    if (!test.empty() && options.strategy == evaluate::Strategy::Interleave)
      result["asTest"] = test;
  }
  result["answers"] = std::move(evaluation.result.answers);
  addEnding(request.client, evaluation.result.ending, result);
  if (!evaluation.output.empty()) result["output"] = std::move(evaluation.output);
  if (evaluation.result.approximate) result["inexact"] = target.program->inexactDialect;
  if (!request.params["query"]) result["range"] = request.client.range(target.query->span);
  return result;
}

Json stepQuery(const Request& request) {
  constexpr std::uint32_t defaultSteps = 10;
  const Field count = request.params["steps"];
  const Target target = targetOf(request);
  evaluate::Options options = optionsOf(request);
  options.engine = evaluate::Engine::Native;
  const trace::Stepping taken =
      trace::stepThrough(evaluate::traceable(*target.program, *target.query, options),
                         count ? count.count() : defaultSteps);
  workspace::throwIfCancelled(request.cancellation);
  Json result = {{"steps", Json::array()}};
  for (const trace::Step& step : taken.steps)
    result["steps"].push_back(toStep(request.client, step));
  if (taken.ending) addEnding(request.client, *taken.ending, result);
  return result;
}

}  // namespace relata::lsp
