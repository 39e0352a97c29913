#include <utility>

#include "lsp/features/features.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

/// A lens's range stays on one line.
Json lensRange(const Request& request, const Span& form) {
  return request.client.range({form.file, form.begin, form.begin + 1});
}

void addQueryLenses(const Request& request, const core::Run& query, Json& lenses) {
  const Json range = lensRange(request, query.span);
  const auto add = [&](std::string_view title, std::string_view name) {
    lenses.push_back({{"range", range}, {"command", commandOn(request, query.span, title, name)}});
  };
  add("Run", "relata.run");
  if (query.count != nullptr) add("More answers", "relata.runMore");
  add("Step", "relata.step");
  add("Why", "relata.why");
  if (!request.client.can.ownsDebugCommands) return;
  add("Debug", "relata.debug");
  add("Profile", "relata.profile");
}

}  // namespace

Json codeLenses(const Request& request) {
  const Program& program = request.program();
  Json lenses = Json::array();
  if (request.preferences.testLenses) {
    for (const core::Test* test : workspace::testsOf(program)) {
      const Json command = commandOn(request, test->span, "Run test", "relata.runTest");
      lenses.push_back(
          {{"range", lensRange(request, test->span)}, {"data", command["arguments"][0]}});
    }
  }
  if (request.preferences.queryLenses) {
    for (const workspace::Query& query : workspace::queriesOf(program)) {
      addQueryLenses(request, *query.run, lenses);
    }
  }
  return lenses;
}

/// Only the lenses that the user can see are resolved, so only their tests are run.
Json resolveCodeLens(const Request& request) {
  const Field data = request.params["data"];
  if (request.params["command"]) return request.params.json();
  const core::Test* test = workspace::testAt(
      request.program(), request.client.offsetIn(request.file(), data["position"]));
  const std::string title =
      test != nullptr ? workspace::verdictOf(request.revision(), *test, request.glanceOptions())
                      : "Run test";
  Json lens = request.params.json();
  lens["command"] = {
      {"title", title}, {"command", "relata.runTest"}, {"arguments", Json::array({data.json()})}};
  return lens;
}

}  // namespace relata::lsp
