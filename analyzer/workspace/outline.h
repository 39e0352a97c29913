#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/document.h"
#include "workspace/job.h"
#include "workspace/snapshot.h"
#include "workspace/workspace.h"

namespace relata::workspace {

struct OutlineItem {
  enum class Kind : std::uint8_t { Relation, Procedure, Variable, Macro, Module, Query, Test };
  Kind kind = Kind::Variable;
  /// One line that is not blank.
  std::string name;
  /// The parameters, where there are any.
  std::string detail = {};
  Span span = {};
  /// Inside `span`.
  Span nameSpan = {};
  std::vector<OutlineItem> children = {};
};

/// The definitions as they are written, in order. It needs no expansion, so it tells relations from
/// procedures by their first form.
std::vector<OutlineItem> writtenDefinitions(const Document& document);

/// Those, with what analysis knows of relations, and the file's queries and tests.
std::vector<OutlineItem> outlineOf(const Snapshot& snapshot);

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
