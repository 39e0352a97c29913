#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"

namespace relata::workspace {

/// Why a rename cannot be done, in words for the user.
class RenameRefused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct FileEdits {
  std::shared_ptr<const SourceFile> file;
  /// In order.
  std::vector<TextEdit> edits = {};
};

/// The symbol that `text` spells, in no file. Throws `RenameRefused` if it is anything else.
Datum requireSymbol(const std::string& text);

/// Each file as it is after its edits.
std::vector<std::shared_ptr<const SourceFile>> editedTexts(const std::vector<FileEdits>& files);

/// The text that a rename at the cursor would change there; in no file when no name is there.
/// Throws `RenameRefused` for a name that the user's files do not define.
Span renameTarget(const Program& program, std::uint32_t offset);

/// Renames throughout the workspace. The result is expanded again, and `RenameRefused` is thrown if
/// any name would then mean something else.
std::vector<FileEdits> renameAt(const Workspace& workspace, const Program& program,
                                std::uint32_t offset, const std::string& newName, const Job& job);

}  // namespace relata::workspace
