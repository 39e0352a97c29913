#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "analysis/types/types.h"
#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"
#include "workspace/navigation/references.h"

/// A symbol in a term is a name, whose occurrences are those that can meet in one variable.
namespace relata::workspace {

using analysis::types::TagOccurrence;

/// One place where a tag is written.
struct TagUse {
  /// Keeps `span` valid.
  std::shared_ptr<const Document> document;
  Span span;
  analysis::types::Use use = analysis::types::Use::Built;
};

/// The symbol of a term under the cursor in the entry file. Null where a macro also makes code of
/// that text, which is then an ordinary name.
const TagOccurrence* tagAt(const Snapshot& snapshot, std::uint32_t offset);

/// The occurrences of `tag` in the snapshot's files, by path and then by position.
std::vector<TagUse> tagUsesIn(const Snapshot& snapshot, const TagOccurrence& tag);

/// Its declaration; or else where a relation first builds it, or failing that matches it.
/// In no file for a symbol that stands only once.
Span tagDefinition(const Snapshot& snapshot, const TagOccurrence& tag);

/// One tag throughout the workspace. Two programs share a tag when they share an occurrence of it.
struct TagSearch {
  enum class Extent : std::uint8_t {
    FilesThatSpellIt,
    /// A file that never spells a tag can still pass it from one import to another.
    AllFiles,
  };

  std::map<Place, TagUse> uses;
  /// Each program that was read and that has such a symbol as data, without its diagnostics.
  std::vector<Snapshot> programs;
};

TagSearch findTag(const Workspace& workspace, const Snapshot& snapshot, const TagOccurrence& tag,
                  TagSearch::Extent extent, const Job& job);

}  // namespace relata::workspace
