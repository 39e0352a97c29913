#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "lsp/features/features.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

using Lines = std::vector<std::string>;

constexpr std::size_t answersInMessage = 50;
constexpr std::size_t messageLineCharacters = 2000;
constexpr std::uint64_t furtherAnswers = 10;

Lines reportRun(const Request& request) {
  const Json result = runQuery(request);
  const Json& answers = result["answers"];
  Lines lines{
      format("{} ({})", counted(answers.size(), "answer"), result["outcome"].get<std::string>())};
  for (std::size_t index = 0; index < std::min(answers.size(), answersInMessage); ++index) {
    lines.push_back(answers[index]);
  }
  if (answers.size() > answersInMessage) lines.emplace_back("…");
  for (const char* remark : {"detail", "inexact"}) {
    if (result.contains(remark)) lines.push_back(result[remark]);
  }
  return lines;
}

Lines reportMoreAnswers(const Request& request) {
  const core::Run* query = workspace::queryAt(request.program(), request.offset());
  Json params = request.params.json();
  if (query != nullptr && !request.params["limit"]) {
    params["limit"] = workspace::writtenCount(*query).value_or(furtherAnswers) + furtherAnswers;
  }
  Request raised = request;
  raised.params = Field(params, "params");
  return reportRun(raised);
}

Lines reportSteps(const Request& request) {
  const Json result = stepQuery(request);
  Lines lines;
  for (const Json& step : result["steps"]) {
    lines.push_back(step["action"]);
    lines.push_back(excerpt(step["text"].get<std::string>(), messageLineCharacters));
  }
  if (result.contains("detail")) lines.push_back(result["detail"]);
  return lines;
}

Lines reportWhy(const Request& request) {
  const Json result = explainQuery(request);
  Lines lines{result["summary"].get<std::string>()};
  for (const Json& note : result["notes"]) lines.push_back(note["message"]);
  return lines;
}

Lines reportTests(const Request& request) {
  Lines lines;
  for (const Json& test : runTests(request)) {
    lines.push_back(
        format("{}: {}", test["title"].get<std::string>(), test["status"].get<std::string>()));
    for (const char* part : {"expected", "actual", "detail"}) {
      if (test.contains(part))
        lines.push_back(format("{}: {}", part, test[part].get<std::string>()));
    }
  }
  return lines;
}

constexpr std::pair<std::string_view, Lines (*)(const Request&)> lensCommands[] = {
    {"relata.run", reportRun}, {"relata.runMore", reportMoreAnswers}, {"relata.step", reportSteps},
    {"relata.why", reportWhy}, {"relata.runTest", reportTests},
};

}  // namespace

Json executeCommand(const Request& request) {
  const Field name = request.params["command"];
  const std::vector<Field> arguments = request.params["arguments"].items();
  const auto* command = std::ranges::find_if(
      lensCommands, [&](const auto& known) { return known.first == name.text(); });
  if (command == std::end(lensCommands)) name.reject("one of the server's commands");
  if (arguments.size() != 1) request.params["arguments"].reject("an array of one object");

  Request inner = request;
  inner.params = arguments.front();
  Lines lines = command->second(inner);
  for (std::string& line : lines) line = workspace::shortened(line, messageLineCharacters);
  request.client.show(MessageType::Info, join(lines, "\n"));
  return nullptr;
}

Json commandNames() {
  Json names = Json::array();
  for (const auto& [name, report] : lensCommands) names.push_back(name);
  return names;
}

}  // namespace relata::lsp
