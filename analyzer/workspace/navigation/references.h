#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "expand/core/program.h"
#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"

namespace relata::workspace {

/// A file's identity and an offset in it: the same in every program that reads the file.
using Place = std::pair<std::string, std::uint32_t>;

/// Tells the place at which a span starts. It asks the file system once for each path.
class Places {
 public:
  explicit Places(const FileSystem& files) : files_(files) {}
  Place of(const Span& span);

 private:
  const FileSystem& files_;
  std::unordered_map<std::string, std::string> identities_;
};

/// One place where a name is written.
struct NameUse {
  /// Keeps `span` valid.
  std::shared_ptr<const Document> document;
  Span span;
  Occurrence::Role role = Occurrence::Role::Use;
};

/// Every place in the program's files that means the same as the name under the cursor, by path and
/// then by position. A variable and its `project`ed value count as one.
std::vector<NameUse> referencesInProgram(const Program& program, std::uint32_t offset);

/// The same over the whole workspace, when the name is a top-level one.
std::vector<NameUse> findReferences(const Workspace& workspace, const Program& program,
                                    std::uint32_t offset, const Job& job);

}  // namespace relata::workspace
