#include <memory>
#include <utility>
#include <vector>

#include "base/text.h"
#include "lsp/session.h"

namespace relata::lsp {

void Session::didOpen(const Field& params) {
  const Field document = params["textDocument"];
  const std::string path = client_.uris.pathOf(document["uri"].text());
  const std::int32_t version = document["version"] ? document["version"].integer() : 0;
  announce(
      workspace_.edit(std::make_shared<const SourceFile>(path, document["text"].text()), version),
      path);
}

void Session::didChange(const Field& params) {
  const Field document = params["textDocument"];
  const std::string path = client_.uris.pathOf(document["uri"].text());
  const workspace::OpenFile* open = workspace_.find(path);
  if (open == nullptr) document["uri"].reject("an open document");
  const std::int32_t version = document["version"] ? document["version"].integer() : open->version;

  // Freeing the old analysis takes a while, so it is kept until the new one is under way.
  const std::shared_ptr<const workspace::Revision> previous = open->revision;
  std::shared_ptr<const SourceFile> file = previous->file();
  for (const Field& change : params["contentChanges"].items()) {
    const std::string_view before = file->text();
    const Span replaced = change["range"]
                              ? client_.spanIn(*file, change["range"])
                              : Span{file.get(), 0, static_cast<std::uint32_t>(before.size())};
    std::string text;
    text.reserve(before.size() + change["text"].text().size());
    text.append(before.substr(0, replaced.begin)).append(change["text"].text());
    text.append(before.substr(replaced.end));
    file = std::make_shared<const SourceFile>(path, std::move(text));
  }
  announce(workspace_.edit(std::move(file), version), path);
}

void Session::didClose(const Field& params) {
  const std::string path = client_.uris.pathOf(params["textDocument"]["uri"].text());
  if (workspace_.find(path) == nullptr) return;
  const workspace::Workspace::Refreshed dependents = workspace_.close(path);
  publisher_.withdraw(path);
  announce(dependents);
}

/// A save counts too, since it is all that a client without file watchers tells of the disk.
void Session::didChangeDisk(const Field& /*params*/) { announce(workspace_.refreshAll()); }

void Session::didChangeFolders(const Field& params) {
  for (const Field& folder : params["event"]["removed"].items()) {
    workspace_.removeFolder(client_.uris.pathOf(folder["uri"].text()));
  }
  for (const Field& folder : params["event"]["added"].items()) {
    workspace_.addFolder(client_.uris.pathOf(folder["uri"].text()));
  }
}

void Session::didChangeConfiguration(const Field& params) {
  const Field given = params["settings"];
  const Json& settings = given.json();
  if (settings.contains("relata")) return applyPreferences(settings["relata"]);
  fetchPreferences();
}

void Session::fetchPreferences() {
  if (!client_.can.configuration) return;
  const Json item = {{"section", "relata"}};
  endpoint_.request("workspace/configuration", {{"items", Json::array({item})}},
                    [this](const Json& sections) {
                      if (phase_ != Phase::Running || !sections.is_array()) return;
                      if (!sections.empty()) applyPreferences(sections.front());
                    });
}

void Session::applyPreferences(const Json& section) {
  std::vector<std::string> complaints;
  const Preferences next = readPreferences(section, initialPreferences_, complaints);
  for (const std::string& complaint : complaints) {
    client_.show(MessageType::Warning, format("The setting {}.", complaint));
  }
  // Hints and lenses were evaluated under the old budgets, so any change renews every file.
  if (std::exchange(preferences_, next) != next) announce(workspace_.setDefaults(next.defaults));
}

void Session::announce(const workspace::Workspace::Refreshed& files, std::string_view edited) {
  bool othersChanged = false;
  for (const workspace::OpenFile& file : files) {
    publisher_.publish(file);
    othersChanged |= file.revision->file()->path() != edited;
  }
  if (!othersChanged) return;
  const Capabilities& can = client_.can;
  if (can.pullsDiagnostics) endpoint_.request("workspace/diagnostic/refresh", nullptr);
  if (can.refreshesLenses) endpoint_.request("workspace/codeLens/refresh", nullptr);
  if (can.refreshesHints) endpoint_.request("workspace/inlayHint/refresh", nullptr);
  if (can.refreshesTokens) endpoint_.request("workspace/semanticTokens/refresh", nullptr);
}

}  // namespace relata::lsp
