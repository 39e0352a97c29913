#include <cmath>
#include <memory>
#include <string>

#include "lsp/features/features.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

void addTestsOf(Client& client, const Program& program, Json& list) {
  for (const core::Test* test : workspace::testsOf(program)) {
    list.push_back(
        {{"title", workspace::titleOf(*test)}, {"location", client.location(test->span)}});
  }
}

Json toTestResult(Client& client, const evaluate::TestResult& result) {
  // In the order of `TestResult::Status`.
  constexpr std::string_view statuses[] = {"passed", "failed", "skipped"};
  Json item = {{"title", result.title},
               {"status", statuses[static_cast<std::size_t>(result.status)]},
               {"engine", evaluate::nameOf(result.engine)},
               {"durationMs", std::round(result.seconds * 1e6) / 1e3}};
  client.addLocation(item, result.span);
  if (!result.expected.empty() || !result.actual.empty()) {
    item["expected"] = result.expected;
    item["actual"] = result.actual;
  }
  std::string detail = result.ending.detail;
  if (result.status == evaluate::TestResult::Status::Skipped && !result.isDisabled &&
      result.engine != evaluate::Engine::External) {
    detail +=
        "; to run it in your own Scheme, start the server with --engine external, or in VS Code "
        "turn on relata.external.enabled";
  }
  if (!detail.empty()) item["detail"] = detail;
  return item;
}

}  // namespace

Json listTests(const Request& request) {
  Json list = Json::array();
  if (request.params["textDocument"]) {
    addTestsOf(request.client, request.program(), list);
    return list;
  }
  request.workspace.forEachSource(
      request.job("Finding tests"), [&](const std::shared_ptr<const SourceFile>& file) {
        addTestsOf(request.client, *request.workspace.programOf(file, request.cancellation), list);
      });
  return list;
}

Json runTests(const Request& request) {
  const core::Test* only = nullptr;
  if (request.params["position"]) {
    only = workspace::testAt(request.program(), request.offset());
    if (only == nullptr) throw refusal("There is no test here.");
  }
  Json list = Json::array();
  for (const evaluate::TestResult& result : workspace::evaluateTests(
           request.program(), only, request.runOptions(), request.job("Running tests"))) {
    list.push_back(toTestResult(request.client, result));
  }
  return list;
}

}  // namespace relata::lsp
