#include "lsp/features/features.h"

namespace relata::lsp {

Json describeServer(const Capabilities& client) {
  Json offers = Json::parse(R"json({
    "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
    "hoverProvider": true,
    "definitionProvider": true,
    "referencesProvider": {"workDoneProgress": true},
    "documentHighlightProvider": true,
    "renameProvider": true,
    "completionProvider": {"triggerCharacters": [","]},
    "signatureHelpProvider": {"triggerCharacters": [" "], "retriggerCharacters": [")", "]"]},
    "documentSymbolProvider": true,
    "workspaceSymbolProvider": {"workDoneProgress": true},
    "callHierarchyProvider": true,
    "foldingRangeProvider": true,
    "selectionRangeProvider": true,
    "semanticTokensProvider": {"full": true, "range": true},
    "codeLensProvider": {"resolveProvider": true},
    "inlayHintProvider": true,
    "documentFormattingProvider": true,
    "documentRangeFormattingProvider": true,
    "documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n"},
    "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}}
  })json");
  offers["positionEncoding"] = encodingNames[static_cast<std::size_t>(client.unit)];
  offers["semanticTokensProvider"]["legend"] = semanticTokenLegend();
  offers["codeActionProvider"] =
      client.actionLiterals ? Json{{"codeActionKinds", codeActionKinds()}} : Json(true);
  if (client.prepareRename) offers["renameProvider"] = {{"prepareProvider", true}};
  if (Json names = commandNames(client); !names.empty()) {
    offers["executeCommandProvider"]["commands"] = std::move(names);
  }
  // A client that both pulled and was pushed to would show everything twice.
  if (!client.pullsWithoutRefresh) {
    offers["diagnosticProvider"] = {{"interFileDependencies", true},
                                    {"workspaceDiagnostics", false}};
  }
  return {{"capabilities", std::move(offers)},
          {"serverInfo", {{"name", "relata"}, {"version", RELATA_VERSION}}}};
}

}  // namespace relata::lsp
