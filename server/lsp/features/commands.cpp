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
constexpr std::string_view applyEditCommand = "relata.applyEdit";

Lines reportRun(const Request& request) {
  Json params = request.params.json();
  params["atMost"] = answersInMessage + 1;
  const Json result = runQuery(request.with(params));
  const Json& answers = result["answers"];
  Lines shown;
  for (std::size_t index = 0; index < std::min(answers.size(), answersInMessage); ++index) {
    shown.push_back(answers[index]);
  }
  if (answers.size() > answersInMessage) shown.emplace_back("…");
  // Some editors show only the first line of a message.
  Lines lines{format("{} ⇒ ({})", result["summary"].get<std::string>(), join(shown, " "))};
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
  return reportRun(request.with(params));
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
  const bool isEdit = name.text() == applyEditCommand;
  if (command == std::end(lensCommands) && !isEdit) name.reject("one of the server's commands");
  if (arguments.size() != 1) request.params["arguments"].reject("an array of one object");
  if (isEdit) {
    request.client.endpoint.request("workspace/applyEdit", {{"edit", arguments.front().json()}});
    return nullptr;
  }

  Lines lines = command->second(request.with(arguments.front().json()));
  for (std::string& line : lines) line = workspace::shortened(line, messageLineCharacters);
  request.client.show(MessageType::Info, join(lines, "\n"));
  return nullptr;
}

Json commandNames(const Capabilities& client) {
  Json names = Json::array();
  for (const auto& [name, report] : lensCommands) {
    if (!client.ownsCommands) names.push_back(name);
  }
  if (!client.actionLiterals && client.appliesEdits) names.push_back(applyEditCommand);
  return names;
}

Json commandOn(const Request& request, const Span& form, std::string_view title,
               std::string_view name) {
  // Just inside the form, so that it is never taken for a neighbour that touches it.
  const Json place = {{"textDocument", {{"uri", request.client.uris.uriOf(request.file().path())}}},
                      {"position", request.client.position(*form.file, form.begin + 1)}};
  return {{"title", title}, {"command", name}, {"arguments", Json::array({place})}};
}

Json editCommand(std::string_view title, Json edit) {
  return {{"title", title},
          {"command", applyEditCommand},
          {"arguments", Json::array({std::move(edit)})}};
}

}  // namespace relata::lsp
