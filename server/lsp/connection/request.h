#pragma once

#include <cstdint>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "base/budget.h"
#include "lsp/connection/client.h"
#include "lsp/connection/preferences.h"
#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"
#include "workspace/navigation/symbol_index.h"

namespace relata::lsp {

/// One request, with the state of the workspace when it arrived. One thread uses it.
struct Request {
  Field params;
  Client& client;
  const workspace::Workspace& workspace;
  workspace::SymbolIndex& symbols;
  Preferences preferences;
  std::stop_token cancellation;
  /// Of the file that the request is about. Null until it is known, and for a closed file until
  /// read.
  mutable std::shared_ptr<const workspace::Revision> knownRevision = {};

  /// The same request with other parameters, which must outlive it.
  Request with(const Json& other) const {
    Request changed = *this;
    changed.params = Field(other, "params");
    return changed;
  }

  /// Throws `rpc::Error` when the request names no file, or one that cannot be read.
  const workspace::Revision& revision() const;
  const workspace::Snapshot& snapshot() const { return revision().snapshot(cancellation); }
  const Program& program() const { return *snapshot().program; }
  const SourceFile& file() const { return *revision().file(); }
  /// `params.position` and `params.range`.
  std::uint32_t offset() const { return client.offsetIn(file(), params["position"]); }
  Span span() const { return client.spanIn(file(), params["range"]); }

  /// Whether the file has no miniKanren, and the settings leave it to another server.
  bool isLeftToOthers() const;

  /// For evaluation that the user did not ask for, which never leaves the sandbox.
  evaluate::Options glanceOptions() const;
  /// For evaluation that the user asked for, with `params.timeoutMs`.
  Allowance runAllowance() const;
  /// The same with the engine, which `params.engine` may choose and `params.unasked` confines.
  evaluate::Options runOptions() const;
  /// Shows progress under `title` for as long as it lives.
  workspace::Job job(std::string title) const;

  /// A `WorkspaceEdit`. The edits of one file stand together.
  Json workspaceEdit(const std::vector<TextEdit>& edits) const;
};

/// Where the parameters name their file; an absent field if they do not.
Field documentUriIn(const Field& params);

/// The error for a request that is well formed but cannot be met.
rpc::Error refusal(const std::string& reason);

}  // namespace relata::lsp
