#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "syntax/document.h"

namespace relata::workspace {

/// What a top-level form can have to do with the others, judged by its symbols alone.
struct FormFacts {
  /// Absent unless it is a plain definition.
  Symbol defines = {};
  /// Each symbol in it, once.
  std::vector<Symbol> mentions = {};
  /// It is an import, a macro, an assignment or an unknown form, which may change any other.
  bool hasUnknownReach = false;
  /// All those of its region, with offsets from the region's start.
  std::vector<Token> tokens = {};
};

/// A top-level form with the comments above it and the rest of its last line. It starts where the
/// one before it ends.
struct Region {
  std::uint32_t end = 0;
  /// The reader found a fault in it, and text elsewhere can change its guess at the shape.
  bool repaired = false;
  std::shared_ptr<const FormFacts> facts = {};
};

/// A file cut into regions, one for each of its forms.
struct Regions {
  std::shared_ptr<const SourceFile> file;
  std::vector<Region> items = {};

  std::uint32_t beginOf(std::size_t index) const { return index == 0 ? 0 : items[index - 1].end; }
  /// The region that holds an offset. There must be one region at least.
  std::size_t indexAt(std::uint32_t offset) const;
};

/// How many regions at each end are the same in two versions of a file.
struct SharedEnds {
  std::size_t front = 0;
  std::size_t back = 0;
};

/// Takes the facts of unchanged forms from `before`.
Regions regionsOf(const Document& document, const Regions& before);

/// Reads only the text around what has changed since `before`, and says in `shared` which regions
/// are the same. Nothing when that is much of the file, or may change how the rest reads.
std::optional<Regions> regionsAfterEdit(const std::shared_ptr<const SourceFile>& file,
                                        const Regions& before, SharedEnds& shared);

/// A document of only the chosen regions' forms.
std::shared_ptr<const Document> readRegions(const Regions& regions,
                                            const std::vector<bool>& chosen);

}  // namespace relata::workspace
