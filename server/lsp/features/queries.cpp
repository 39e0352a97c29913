#include <memory>
#include <optional>
#include <utility>

#include "base/text.h"
#include "lsp/features/features.h"
#include "solver/ednf/steps.h"
#include "solver/explain/why.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

/// The query that a request names by its position or gives as text.
struct Target {
  std::shared_ptr<const Program> program;
  const core::Run* query = nullptr;
};

std::string whyNotAQuery(const Program& program) {
  for (const TopLevelForm& form : program.forms) {
    const auto* opaque = form.origin == Origin::Query ? form.expr->as<core::Opaque>() : nullptr;
    if (opaque != nullptr) return format("The query cannot be run: {}", opaque->reason);
  }
  return "The query must be a `run` or `run*` form.";
}

Target targetOf(const Request& request) {
  if (const Field text = request.params["query"]) {
    const workspace::Revision& revision = request.revision();
    auto program = revision.expand(revision.file(), text.text(), request.cancellation);
    const core::Run* query = workspace::addedQuery(*program);
    if (query == nullptr) throw refusal(whyNotAQuery(*program));
    return {std::move(program), query};
  }
  const core::Run* query = workspace::queryAt(request.program(), request.offset());
  if (query == nullptr) throw refusal("There is no query here.");
  return {request.snapshot().program, query};
}

solver::Options optionsOf(const Request& request) {
  solver::Options options{.allowance = request.runAllowance()};
  if (const Field limit = request.params["limit"]) options.limit = limit.count();
  if (const Field name = request.params["strategy"]) {
    const std::optional<solver::Strategy> strategy = solver::strategyNamed(name.text());
    if (!strategy) name.reject("interleave, ednf or planned");
    options.strategy = *strategy;
  }
  return options;
}

void addEnding(Client& client, const solver::Ending& ending, Json& result) {
  result["outcome"] = solver::nameOf(ending.outcome);
  if (!ending.detail.empty()) result["detail"] = ending.detail;
  client.addLocation(result, ending.span);
}

Json toStep(const solver::Step& step) {
  Json dropped = Json::array();
  for (const solver::DroppedConjunction& conjunction : step.dropped) {
    dropped.push_back({{"text", conjunction.text}, {"reason", conjunction.reason}});
  }
  return {{"text", step.text},
          {"action", step.action},
          {"answers", step.answers},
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
  const solver::Options options = optionsOf(request);
  const Target target = targetOf(request);
  workspace::Evaluation evaluation =
      workspace::evaluateQuery(*target.program, *target.query, options);
  Json result;
  result["answers"] = std::move(evaluation.result.answers);
  addEnding(request.client, evaluation.result.ending, result);
  if (!evaluation.output.empty()) result["output"] = std::move(evaluation.output);
  if (!target.program->inexactDialect.empty()) result["inexact"] = target.program->inexactDialect;
  if (!request.params["query"]) result["range"] = request.client.range(target.query->span);
  return result;
}

Json stepQuery(const Request& request) {
  constexpr std::uint32_t defaultSteps = 10;
  const Field count = request.params["steps"];
  const Target target = targetOf(request);
  const solver::Stepping taken = solver::stepThrough(
      *target.program, *target.query, count ? count.count() : defaultSteps, optionsOf(request));
  workspace::throwIfCancelled(request.cancellation);
  Json result = {{"steps", Json::array()}};
  for (const solver::Step& step : taken.steps) result["steps"].push_back(toStep(step));
  if (taken.ending) addEnding(request.client, *taken.ending, result);
  return result;
}

Json explainQuery(const Request& request) {
  const Target target = targetOf(request);
  const solver::Explanation why =
      solver::explain(*target.program, *target.query, {.allowance = request.runAllowance()});
  workspace::throwIfCancelled(request.cancellation);
  Json notes = Json::array();
  for (const Note& note : why.notes) {
    notes.push_back({{"message", note.message}});
    request.client.addLocation(notes.back(), note.span);
  }
  return {{"summary", why.summary}, {"notes", std::move(notes)}};
}

}  // namespace relata::lsp
