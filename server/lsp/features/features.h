#pragma once

#include "lsp/connection/request.h"

/// One function a request, grouped by the file that defines it. Each returns the result or throws
/// `rpc::Error`, and may run on any thread.
namespace relata::lsp {

// call_hierarchy.cpp
Json prepareCallHierarchy(const Request& request);
Json incomingCalls(const Request& request);
Json outgoingCalls(const Request& request);

// code_actions.cpp
Json codeActions(const Request& request);
Json codeActionKinds();

// code_lenses.cpp
Json codeLenses(const Request& request);
Json resolveCodeLens(const Request& request);

// commands.cpp
Json executeCommand(const Request& request);
Json commandNames(const Capabilities& client);
/// A `Command` that acts on a query or test of the request's file.
Json commandOn(const Request& request, const Span& form, std::string_view title,
               std::string_view name);
/// A `Command` that makes the server ask for a `WorkspaceEdit`.
Json editCommand(std::string_view title, Json edit);

// completion.cpp
Json completion(const Request& request);
Json signatureHelp(const Request& request);

// debugging.cpp
Json explainQuery(const Request& request);
Json profileQuery(const Request& request);
Json searchTree(const Request& request);

// diagnostics.cpp
Json pullDiagnostics(const Request& request);

// formatting.cpp
Json formatting(const Request& request);
Json rangeFormatting(const Request& request);
Json onTypeFormatting(const Request& request);

// graph.cpp
Json graph(const Request& request);

// hover.cpp
Json hover(const Request& request);

// inlay_hints.cpp
Json inlayHints(const Request& request);

// navigation.cpp
Json definition(const Request& request);
Json references(const Request& request);
Json documentHighlights(const Request& request);

// queries.cpp
Json listQueries(const Request& request);
Json runQuery(const Request& request);
Json stepQuery(const Request& request);

// ranges.cpp
Json foldingRanges(const Request& request);
Json selectionRanges(const Request& request);

// rename.cpp
Json prepareRename(const Request& request);
Json rename(const Request& request);

// semantic_tokens.cpp
Json semanticTokens(const Request& request);
Json semanticTokensInRange(const Request& request);
Json semanticTokenLegend();

// server_capabilities.cpp
/// The result of `initialize`.
Json describeServer(const Capabilities& client);

// status.cpp
Json fileStatus(const Request& request);

// symbols.cpp
Json documentSymbols(const Request& request);
Json workspaceSymbols(const Request& request);
int symbolKindOf(const workspace::OutlineItem& item);

// tests.cpp
Json listTests(const Request& request);
Json runTests(const Request& request);

}  // namespace relata::lsp
