#pragma once

#include <stop_token>
#include <vector>

#include "lsp/connection/client.h"
#include "workspace/documents/revision.h"

namespace relata::lsp {

Json toDiagnostic(Client& client, const Diagnostic& diagnostic);
Json toDiagnostics(Client& client, const std::vector<Diagnostic>& diagnostics);

/// None for an excluded file. Throws as `Revision::snapshot` does.
Json diagnosticsOf(Client& client, const workspace::Revision& revision,
                   const std::stop_token& cancellation);

}  // namespace relata::lsp
