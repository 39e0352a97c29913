#include "lsp/features/diagnostics.h"

#include <functional>
#include <utility>
#include <vector>

#include "base/printable.h"
#include "base/text.h"
#include "lsp/features/features.h"
#include "rules/manual.h"
#include "rules/registry.h"

namespace relata::lsp {
namespace {

constexpr int unnecessaryTag = 1;

void addNotes(Client& client, const Diagnostic& diagnostic, Json& item) {
  for (const Note& note : diagnostic.notes) {
    const std::string message = printable(note.message);
    Json place = client.can.relatedInformation ? client.location(note.span) : Json();
    if (!place.is_null()) {
      item["relatedInformation"].push_back({{"location", std::move(place)}, {"message", message}});
      continue;
    }
    const bool isHere = note.span.file == diagnostic.span.file;
    item["message"].get_ref<std::string&>() +=
        isHere ? format("\nline {}: {}", note.span.lineNumber(), message) : "\n" + message;
  }
}

void addRuleLink(Client& client, const std::string& name, Json& item) {
  const rules::Rule* rule = rules::findRule(name);
  if (rule == nullptr) return;
  const auto page =
      client.bundledFiles.pathOf(format("rules/{}.md", name), rules::ruleMarkdown(*rule));
  if (page) item["codeDescription"]["href"] = client.uris.uriOf(*page);
}

}  // namespace

Json toDiagnostic(Client& client, const Diagnostic& diagnostic) {
  Json item;
  item["range"] = client.range(diagnostic.span);
  item["severity"] = static_cast<int>(diagnostic.severity) + 1;
  item["source"] = "relata";
  item["code"] = diagnostic.rule;
  item["message"] = printable(diagnostic.message);
  addNotes(client, diagnostic, item);
  if (client.can.ruleLinks) addRuleLink(client, diagnostic.rule, item);
  if (client.can.diagnosticTags && diagnostic.rule == "unused-variable") {
    item["tags"].push_back(unnecessaryTag);
  }
  return item;
}

Json toDiagnostics(Client& client, const std::vector<Diagnostic>& diagnostics) {
  Json items = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    items.push_back(toDiagnostic(client, diagnostic));
  }
  return items;
}

Json diagnosticsOf(Client& client, const workspace::Revision& revision,
                   const std::stop_token& cancellation) {
  if (revision.project().excluded) return Json::array();
  return toDiagnostics(client, revision.snapshot(cancellation).diagnostics);
}

Json pullDiagnostics(const Request& request) {
  Json items = diagnosticsOf(request.client, request.revision(), request.cancellation);
  const std::string id = format("{:x}", std::hash<std::string>()(rpc::printMessage(items)));
  const Field previous = request.params["previousResultId"];
  if (previous && previous.text() == id) return {{"kind", "unchanged"}, {"resultId", id}};
  return {{"kind", "full"}, {"resultId", id}, {"items", std::move(items)}};
}

}  // namespace relata::lsp
