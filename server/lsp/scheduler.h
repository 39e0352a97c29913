#pragma once

#include <deque>
#include <string_view>

#include "lsp/connection/request.h"
#include "lsp/server.h"
#include "rpc/work_queue.h"

namespace relata::lsp {

struct Method;

/// Null for a request that the server does not know.
const Method* findMethod(std::string_view name);

/// Runs requests off the message loop, in lanes, so that none waits behind a slower kind.
class RequestScheduler {
 public:
  RequestScheduler(Client& client, Threading threading);

  /// Answers from the state given here, whatever changes later. Takes `reply` unless it throws.
  void start(const Method& method, Json params, const workspace::Workspace& workspace,
             const Preferences& preferences, rpc::Reply& reply);

 private:
  struct Task;
  void run(Task& task);

  Client& client_;
  workspace::SymbolIndex symbols_;
  std::deque<rpc::WorkQueue> lanes_;
};

}  // namespace relata::lsp
