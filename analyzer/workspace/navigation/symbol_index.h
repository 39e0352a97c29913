#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"
#include "workspace/navigation/outline.h"

namespace relata::workspace {

/// Finds definitions by name over a workspace, and reads each version of a file once. Thread-safe.
class SymbolIndex {
 public:
  struct Match {
    /// Keeps the item's spans valid.
    std::shared_ptr<const SourceFile> file;
    OutlineItem item;
  };

  /// The top-level names that hold the letters of `query` in order, whatever their case. The
  /// closest come first, and there are at most 1,000.
  std::vector<Match> search(const Workspace& workspace, std::string_view query, const Job& job);

 private:
  std::mutex mutex_;
  std::map<std::shared_ptr<const SourceFile>, std::vector<OutlineItem>> outlines_;
};

}  // namespace relata::workspace
