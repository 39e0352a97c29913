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
};

/// A top-level form with the comments above it and the rest of its last line. It starts where the
/// one before it ends.
struct Region {
  std::uint32_t end = 0;
  /// The reader guessed at its shape, which text elsewhere can change.
  bool repaired = false;
  std::shared_ptr<const FormFacts> facts = {};
};

/// A document cut into regions, one for each of its forms.
struct Regions {
  std::shared_ptr<const Document> document;
  std::vector<Region> items = {};

  /// The region that holds an offset. There must be one region at least.
  std::size_t indexAt(std::uint32_t offset) const;
};

/// How many regions at each end are the same in two versions of a file.
struct SharedEnds {
  std::size_t front = 0;
  std::size_t back = 0;
};

/// Takes the facts of unchanged forms from `before`, and says in `shared` which those are.
Regions regionsOf(std::shared_ptr<const Document> document, const Regions& before,
                  SharedEnds& shared);

/// By region of the later version.
struct Reach {
  /// Those that changed, and those that mention their names, directly or through others.
  std::vector<bool> affected;
  /// Those, and all that it takes to understand them.
  std::vector<bool> needed;
};

/// Nothing when the edit touches a form whose reach is unknown.
std::optional<Reach> reachOfEdit(const Regions& before, const Regions& after, SharedEnds shared);

}  // namespace relata::workspace
