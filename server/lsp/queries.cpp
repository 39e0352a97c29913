#include <memory>
#include <optional>
#include <utility>

#include "base/text.h"
#include "lsp/features.h"
#include "workspace/evaluation.h"
#include "workspace/runnables.h"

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

}  // namespace relata::lsp
