#include "workspace/editing/rename.h"

#include <vector>

#include "lsp/features/features.h"
#include "workspace/editing/rename_tag.h"

namespace relata::lsp {

Json prepareRename(const Request& request) {
  try {
    const workspace::TagOccurrence* tag = workspace::tagAt(request.snapshot(), request.offset());
    if (tag != nullptr) workspace::requireRenamable(request.snapshot(), *tag);
    const Span name =
        tag != nullptr ? tag->span : workspace::renameTarget(request.program(), request.offset());
    if (!name) return nullptr;
    return {{"range", request.client.range(name)}, {"placeholder", name.text()}};
  } catch (const workspace::RenameRefused& refused) {
    throw refusal(refused.what());
  }
}

Json rename(const Request& request) {
  try {
    const workspace::TagOccurrence* tag = workspace::tagAt(request.snapshot(), request.offset());
    const std::string& newName = request.params["newName"].text();
    const workspace::Job job = request.job("Renaming");
    const std::vector<workspace::FileEdits> files =
        tag != nullptr
            ? workspace::renameTag(request.workspace, request.snapshot(), *tag, newName, job)
            : workspace::renameAt(request.workspace, request.program(), request.offset(), newName,
                                  job);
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
