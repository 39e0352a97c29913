#pragma once

#include <string>
#include <vector>

#include "workspace/editing/rename.h"
#include "workspace/navigation/tags.h"

namespace relata::workspace {

/// Throws `RenameRefused` unless the text of `tag` could be replaced by another name.
void requireRenamable(const Snapshot& snapshot, const TagOccurrence& tag);

/// Renames a tag throughout the workspace, so that answers change by that name alone. Throws
/// `RenameRefused` if two tags would become one, or if an occurrence may be out of reach.
std::vector<FileEdits> renameTag(const Workspace& workspace, const Snapshot& snapshot,
                                 const TagOccurrence& tag, const std::string& newName,
                                 const Job& job);

}  // namespace relata::workspace
