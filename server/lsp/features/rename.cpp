#include "workspace/editing/rename.h"

#include <vector>

#include "lsp/features/features.h"

namespace relata::lsp {

Json prepareRename(const Request& request) {
  try {
    const Span name = workspace::renameTarget(request.program(), request.offset());
    if (!name) return nullptr;
    return {{"range", request.client.range(name)}, {"placeholder", name.text()}};
  } catch (const workspace::RenameRefused& refused) {
    throw refusal(refused.what());
  }
}

Json rename(const Request& request) {
  try {
    const std::vector<workspace::FileEdits> files =
        workspace::renameAt(request.workspace, request.program(), request.offset(),
                            request.params["newName"].text(), request.job("Renaming"));
    std::vector<TextEdit> edits;
    for (const workspace::FileEdits& file : files) {
      edits.insert(edits.end(), file.edits.begin(), file.edits.end());
    }
    return request.workspaceEdit(edits);
  } catch (const workspace::RenameRefused& refused) {
    throw refusal(refused.what());
  }
}

}  // namespace relata::lsp
