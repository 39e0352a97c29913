#include <utility>

#include "lsp/features/features.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

Json lensCommand(std::string_view title, std::string_view name, const Json& argument) {
  return {{"title", title}, {"command", name}, {"arguments", Json::array({argument})}};
}

/// Just inside the form, so that it is never taken for a neighbour that touches it.
Json lensArgument(const Request& request, const Span& form) {
  return {{"textDocument", {{"uri", request.client.uris.uriOf(request.file().path())}}},
          {"position", request.client.position(*form.file, form.begin + 1)}};
}

/// A lens's range stays on one line.
Json lensRange(const Request& request, const Span& form) {
  return request.client.range({form.file, form.begin, form.begin + 1});
}

void addQueryLenses(const Request& request, const core::Run& query, Json& lenses) {
  const Json argument = lensArgument(request, query.span);
  const Json range = lensRange(request, query.span);
  const auto add = [&](std::string_view title, std::string_view name) {
    lenses.push_back({{"range", range}, {"command", lensCommand(title, name, argument)}});
  };
  add("Run", "relata.run");
  if (query.count != nullptr) add("More answers", "relata.runMore");
  add("Step", "relata.step");
  add("Why", "relata.why");
}

}  // namespace

Json codeLenses(const Request& request) {
  const Program& program = request.program();
  Json lenses = Json::array();
  if (request.preferences.testLenses) {
    for (const core::Test* test : workspace::testsOf(program)) {
      lenses.push_back(
          {{"range", lensRange(request, test->span)}, {"data", lensArgument(request, test->span)}});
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
      test != nullptr ? workspace::verdictOf(request.revision(), *test, request.glanceAllowance())
                      : "Run test";
  Json lens = request.params.json();
  lens["command"] = lensCommand(title, "relata.runTest", data.json());
  return lens;
}

}  // namespace relata::lsp
