#include "lsp/publisher.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "base/text.h"
#include "lsp/features/diagnostics.h"

namespace relata::lsp {

Publisher::Publisher(Client& client, Threading threading)
    : client_(client),
      queue_(threading == Threading::Inline ? 0 : 1, rpc::WorkQueue::Priority::Normal) {}

void Publisher::withdraw(const std::string& path) {
  queue_.post([this, path] {
    if (!client_.can.pullsDiagnostics) send(path, Json::array());
    showConfiguration(path, {});
  });
}

void Publisher::waitUntilIdle(std::chrono::steady_clock::time_point deadline) {
  queue_.waitUntilIdle(deadline);
}

void Publisher::publish(const workspace::OpenFile& file) {
  // The queue does not keep superseded revisions, each of which holds a whole text.
  queue_.post([this, waiting = std::weak_ptr(file.revision), version = file.version] {
    const std::shared_ptr<workspace::Revision> revision = waiting.lock();
    if (!revision || revision->superseded().stop_requested()) return;
    try {
      analyse({revision, version});
    } catch (const std::exception& fault) {
      if (revision->superseded().stop_requested()) return;
      client_.log(format("cannot check {}: {}", revision->file()->path(), fault.what()));
    }
  });
}

void Publisher::analyse(const workspace::OpenFile& file) {
  const workspace::Revision& revision = *file.revision;
  showConfiguration(revision.file()->path(), revision.project());
  Json diagnostics = diagnosticsOf(client_, revision, revision.superseded());
  if (client_.can.pullsDiagnostics || revision.superseded().stop_requested()) return;
  send(revision.file()->path(), std::move(diagnostics), file.version);
}

void Publisher::showConfiguration(const std::string& path,
                                  const workspace::ProjectSettings& project) {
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
