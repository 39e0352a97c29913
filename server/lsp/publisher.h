#pragma once

#include <chrono>
#include <map>
#include <string>

#include "lsp/connection/client.h"
#include "lsp/server.h"
#include "rpc/work_queue.h"
#include "workspace/documents/workspace.h"

namespace relata::lsp {

/// Analyses open files as they change, at once and in order, on a thread of its own, and pushes
/// their diagnostics unless the client pulls them. A revision that has been superseded is dropped.
class Publisher {
 public:
  Publisher(Client& client, Threading threading);

  void publish(const workspace::OpenFile& file);
  /// Clears the diagnostics of a file that was closed.
  void withdraw(const std::string& path);
  void waitUntilIdle(std::chrono::steady_clock::time_point deadline);

 private:
  void analyse(const workspace::OpenFile& file);
  void showConfiguration(const std::string& path, const workspace::ProjectSettings& project);
  void send(const std::string& path, Json diagnostics, const Json& version = {});

  Client& client_;
  /// The two maps belong to the thread of `queue_`. By open file, its faulty configuration.
  std::map<std::string, std::string> configurations_;
  /// By configuration file, what the client is showing.
  std::map<std::string, Json> shownFaults_;
  rpc::WorkQueue queue_;
};

}  // namespace relata::lsp
