#include "lsp/connection/request.h"

#include <utility>

#include "base/printable.h"
#include "base/text.h"
#include "lsp/connection/progress.h"

namespace relata::lsp {

const workspace::Revision& Request::revision() const {
  if (knownRevision) return *knownRevision;
  const std::string path = client.uris.pathOf(documentUriIn(params).text());
  const FileRead read = workspace.files().read(path);
  if (!read.file) throw refusal(format("Cannot read {}: {}.", path, read.error));
  knownRevision = workspace.revisionOf(read.file);
  return *knownRevision;
}

bool Request::isLeftToOthers() const {
  const bool isRacket = revision().document()->language || file().path().ends_with(".rkt") ||
                        file().path().ends_with(".rktl");
  const bool servesPlain = isRacket ? preferences.servesPlainRacket : preferences.servesPlainScheme;
  return !servesPlain && !program().usesMiniKanren;
}

evaluate::Options Request::glanceOptions() const {
  const bool isExternal = preferences.engine == evaluate::Engine::External;
  return {.allowance = {.time = preferences.glanceTime,
                        .memoryBytes = preferences.memoryBytes,
                        .cancellation = cancellation},
          .engine = isExternal ? evaluate::Engine::Auto : preferences.engine};
}

Allowance Request::runAllowance() const {
  Allowance allowance = glanceOptions().allowance;
  const Field timeout = params["timeoutMs"];
  allowance.time = timeout ? std::chrono::milliseconds(timeout.count()) : preferences.runTime;
  return allowance;
}

evaluate::Options Request::runOptions() const {
  evaluate::Options options = glanceOptions();
  options.allowance = runAllowance();
  if (params["unasked"] && params["unasked"].flag()) return options;
  options.engine = params["engine"] ? engineIn(params["engine"], preferences) : preferences.engine;
  if (options.engine == evaluate::Engine::External) options.external = preferences.external;
  return options;
}

workspace::Job Request::job(std::string title) const {
  const Field token = params["workDoneToken"];
  if (token && !token.json().is_string()) token.integer();
  const auto progress = std::make_shared<Progress>(client, std::move(title), token.json());
  return {cancellation,
          [progress](std::size_t done, std::size_t total) { progress->report(done, total); }};
}

Json Request::workspaceEdit(const std::vector<TextEdit>& edits) const {
  Json changes = Json::object();
  Json documentChanges = Json::array();
  for (auto next = edits.begin(); next != edits.end();) {
    const SourceFile* edited = next->span.file;
    Json list = Json::array();
    for (; next != edits.end() && next->span.file == edited; ++next) {
      list.push_back(client.textEdit(*next));
    }
    const std::string uri = client.uris.uriOf(edited->path());
    if (!client.can.versionedEdits) {
      changes[uri] = std::move(list);
      continue;
    }
    const workspace::OpenFile* open = workspace.find(edited->path());
    const Json document = {{"uri", uri},
                           {"version", open != nullptr ? Json(open->version) : Json()}};
    documentChanges.push_back({{"textDocument", document}, {"edits", std::move(list)}});
  }
  if (client.can.versionedEdits) return {{"documentChanges", std::move(documentChanges)}};
  return {{"changes", std::move(changes)}};
}

Field documentUriIn(const Field& params) {
  if (params["item"]) return params["item"]["uri"];
  if (params["data"]) return params["data"]["textDocument"]["uri"];
  const std::vector<Field> arguments = params["arguments"].items();
  return (arguments.empty() ? params : arguments.front())["textDocument"]["uri"];
}

rpc::Error refusal(const std::string& reason) {
  return {rpc::ErrorCode::RequestFailed, withoutLinks(printable(reason))};
}

}  // namespace relata::lsp
