#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>

#include "lsp/client.h"
#include "lsp/server.h"
#include "rpc/work_queue.h"
#include "workspace/workspace.h"

namespace relata::lsp {

Json toDiagnostic(Client& client, const Diagnostic& diagnostic);

/// Analyses open files as they change, at once and in order, on a thread of its own, and pushes
/// their diagnostics unless the client pulls them. A revision that has been superseded is dropped.
/// Where it has shown a draft, a second thread takes the snapshot and corrects any difference.
class Publisher {
 public:
  Publisher(Client& client, Threading threading);

  void publish(const workspace::OpenFile& file);
  /// Clears the diagnostics of a file that was closed.
  void withdraw(const std::string& path);
  void waitUntilIdle(std::chrono::steady_clock::time_point deadline);

 private:
  using Step = void (Publisher::*)(const workspace::OpenFile&);

  void post(rpc::WorkQueue& queue, const workspace::OpenFile& file, Step step);
  void analyse(const workspace::OpenFile& file);
  void correct(const workspace::OpenFile& file);
  void push(const workspace::OpenFile& file, Json diagnostics);
  void showConfiguration(const std::string& path, const workspace::Project& project);
  void send(const std::string& path, Json diagnostics, const Json& version = {});

  Client& client_;
  /// Keeps an older revision's diagnostics from following a newer one's.
  std::mutex sending_;
  /// The two maps belong to the thread of `queue_`. By open file, its faulty configuration.
  std::map<std::string, std::string> configurations_;
  /// By configuration file, what the client is showing.
  std::map<std::string, Json> shownFaults_;
  /// Before `queue_`, which posts to it and so must end first.
  rpc::WorkQueue corrections_;
  rpc::WorkQueue queue_;
};

}  // namespace relata::lsp
