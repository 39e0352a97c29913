#include "lsp/connection/capabilities.h"

#include <algorithm>
#include <string>
#include <string_view>

namespace relata::lsp {
namespace {

using rpc::Json;

/// `path` has dots between its keys. Null when nothing is there.
const Json& memberAt(const Json& root, std::string_view path) {
  static const Json absent;
  const std::size_t dot = path.find('.');
  const auto member = root.find(std::string(path.substr(0, dot)));
  if (member == root.end()) return absent;
  return dot == std::string_view::npos ? *member : memberAt(*member, path.substr(dot + 1));
}

/// The first of the client's choices that is known.
ColumnUnit chooseUnit(const Json& offered) {
  for (const Json& name : offered) {
    if (!name.is_string()) continue;
    const auto* known = std::ranges::find(encodingNames, name.get_ref<const std::string&>());
    if (known != std::end(encodingNames)) return static_cast<ColumnUnit>(known - encodingNames);
  }
  return ColumnUnit::Utf16;
}

}  // namespace

Capabilities readCapabilities(const Json& params) {
  const Json& client = memberAt(params, "capabilities");
  const auto has = [&](std::string_view path) { return memberAt(client, path) == true; };
  const auto listsMarkdown = [&](std::string_view path) {
    const Json& formats = memberAt(client, path);
    return formats.is_array() && !formats.empty() && formats.front() == "markdown";
  };
  const bool pulls = memberAt(client, "textDocument.diagnostic").is_object();
  const bool refreshes =
      has("workspace.diagnostics.refreshSupport") || has("workspace.diagnostic.refreshSupport");
  const auto hasInDiagnostics = [&](const std::string& name) {
    const Json& value = memberAt(client, "textDocument.publishDiagnostics." + name);
    return value == true || value.is_object();
  };
  return {
      .unit = chooseUnit(memberAt(client, "general.positionEncodings")),
      .markdownHover = listsMarkdown("textDocument.hover.contentFormat"),
      .markdownCompletion =
          listsMarkdown("textDocument.completion.completionItem.documentationFormat"),
      .snippets = has("textDocument.completion.completionItem.snippetSupport"),
      .markdownSignature =
          listsMarkdown("textDocument.signatureHelp.signatureInformation.documentationFormat"),
      .parameterOffsets = has("textDocument.signatureHelp.signatureInformation."
                              "parameterInformation.labelOffsetSupport"),
      .symbolTree = has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
      .prepareRename = has("textDocument.rename.prepareSupport"),
      .versionedEdits = has("workspace.workspaceEdit.documentChanges"),
      .actionLiterals =
          memberAt(client, "textDocument.codeAction.codeActionLiteralSupport").is_object(),
      .appliesEdits = has("workspace.applyEdit"),
      .showsLenses = memberAt(client, "textDocument.codeLens").is_object(),
      .relatedInformation = hasInDiagnostics("relatedInformation"),
      .ruleLinks = hasInDiagnostics("codeDescriptionSupport"),
      .diagnosticTags = hasInDiagnostics("tagSupport"),
      .pullsDiagnostics = pulls && refreshes,
      .pullsWithoutRefresh = pulls && !refreshes,
      .configuration = has("workspace.configuration"),
      .registersConfiguration = has("workspace.didChangeConfiguration.dynamicRegistration"),
      .registersWatchers = has("workspace.didChangeWatchedFiles.dynamicRegistration"),
      .progress = has("window.workDoneProgress"),
      .refreshesLenses = has("workspace.codeLens.refreshSupport"),
      .refreshesHints = has("workspace.inlayHint.refreshSupport"),
      .refreshesTokens = has("workspace.semanticTokens.refreshSupport"),
      .ownsCommands = memberAt(params, "initializationOptions.clientCommands") == true,
      .ownsDebugCommands = memberAt(params, "initializationOptions.debugCommands") == true,
  };
}

}  // namespace relata::lsp
