#include "lsp/diagnostics.h"

#include <algorithm>
#include <exception>
#include <functional>
#include <utility>
#include <vector>

#include "base/printable.h"
#include "base/text.h"
#include "lsp/features.h"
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
  const auto page = client.shelf.pathOf(format("rules/{}.md", name), rules::ruleText(*rule));
  if (page) item["codeDescription"]["href"] = client.uris.uriOf(*page);
}

Json toDiagnostics(Client& client, const std::vector<Diagnostic>& diagnostics) {
  Json items = Json::array();
  for (const Diagnostic& diagnostic : diagnostics)
    items.push_back(toDiagnostic(client, diagnostic));
  return items;
}

Json diagnosticsOf(Client& client, const workspace::Revision& revision,
                   const std::stop_token& cancellation) {
  if (revision.project().excluded) return Json::array();
  return toDiagnostics(client, revision.hasSnapshot() ? revision.snapshot().diagnostics
                                                      : revision.firstDiagnostics(cancellation));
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

Json pullDiagnostics(const Request& request) {
  Json items = diagnosticsOf(request.client, request.revision(), request.cancellation);
  const std::string id = format("{:x}", std::hash<std::string>()(rpc::printMessage(items)));
  const Field previous = request.params["previousResultId"];
  if (previous && previous.text() == id) return {{"kind", "unchanged"}, {"resultId", id}};
  return {{"kind", "full"}, {"resultId", id}, {"items", std::move(items)}};
}

Publisher::Publisher(Client& client, Threading threading)
    : client_(client),
      corrections_(threading == Threading::Inline ? 0 : 1, rpc::WorkQueue::Priority::Normal),
      queue_(threading == Threading::Inline ? 0 : 1, rpc::WorkQueue::Priority::Normal) {}

void Publisher::publish(const workspace::OpenFile& file) {
  post(queue_, file, &Publisher::analyse);
}

void Publisher::withdraw(const std::string& path) {
  queue_.post([this, path] {
    const std::lock_guard order(sending_);
    if (!client_.can.pullsDiagnostics) send(path, Json::array());
    showConfiguration(path, {});
  });
}

void Publisher::waitUntilIdle(std::chrono::steady_clock::time_point deadline) {
  queue_.waitUntilIdle(deadline);
  corrections_.waitUntilIdle(deadline);
}

void Publisher::post(rpc::WorkQueue& queue, const workspace::OpenFile& file, Step step) {
  // The queue does not keep superseded revisions, each of which holds a whole text.
  queue.post([this, step, waiting = std::weak_ptr(file.revision), version = file.version] {
    const std::shared_ptr<workspace::Revision> revision = waiting.lock();
    if (!revision || revision->superseded().stop_requested()) return;
    try {
      (this->*step)({revision, version});
    } catch (const std::exception& fault) {
      if (revision->superseded().stop_requested()) return;
      client_.log(format("cannot check {}: {}", revision->file()->path(), fault.what()));
    }
  });
}

void Publisher::analyse(const workspace::OpenFile& file) {
  const workspace::Revision& revision = *file.revision;
  showConfiguration(revision.file()->path(), revision.project());
  push(file, diagnosticsOf(client_, revision, revision.superseded()));
  if (revision.isDrafted()) post(corrections_, file, &Publisher::correct);
}

void Publisher::correct(const workspace::OpenFile& file) {
  const workspace::Revision& revision = *file.revision;
  Json exact = toDiagnostics(client_, revision.snapshot(revision.superseded()).diagnostics);
  if (exact == toDiagnostics(client_, revision.firstDiagnostics())) return;
  push(file, std::move(exact));
  if (client_.can.pullsDiagnostics)
    client_.endpoint.request("workspace/diagnostic/refresh", nullptr);
}

void Publisher::push(const workspace::OpenFile& file, Json diagnostics) {
  const std::lock_guard order(sending_);
  if (client_.can.pullsDiagnostics || file.revision->superseded().stop_requested()) return;
  send(file.revision->file()->path(), std::move(diagnostics), file.version);
}

void Publisher::showConfiguration(const std::string& path, const workspace::Project& project) {
  if (project.faults.empty()) {
    const auto previous = configurations_.extract(path);
    const auto isSame = [&](const auto& other) { return other.second == previous.mapped(); };
    if (!previous || std::ranges::any_of(configurations_, isSame)) return;
    shownFaults_.erase(previous.mapped());
    return send(previous.mapped(), Json::array());
  }
  const std::string& configuration = project.configuration->path();
  const auto previous = configurations_.find(path);
  if (previous != configurations_.end() && previous->second != configuration) {
    showConfiguration(path, {});
  }
  configurations_[path] = configuration;
  const Json faults = toDiagnostics(client_, project.faults);
  if (std::exchange(shownFaults_[configuration], faults) != faults) send(configuration, faults);
}

void Publisher::send(const std::string& path, Json diagnostics, const Json& version) {
  Json params = {{"uri", client_.uris.uriOf(path)}, {"diagnostics", std::move(diagnostics)}};
  if (!version.is_null()) params["version"] = version;
  client_.endpoint.notify("textDocument/publishDiagnostics", std::move(params));
}

}  // namespace relata::lsp
