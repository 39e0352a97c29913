#pragma once

#include <memory>

#include "evaluate/evaluate.h"
#include "lsp/connection/request.h"

/// What the requests about one query share.
namespace relata::lsp {

/// The query that a request names by its position or gives as text.
struct Target {
  std::shared_ptr<const Program> program;
  const core::Run* query = nullptr;
};

/// Throws `rpc::Error` when there is none.
Target targetOf(const Request& request);

/// Sets `outcome`, `detail` and `location`.
void addEnding(Client& client, const Ending& ending, Json& result);

}  // namespace relata::lsp
