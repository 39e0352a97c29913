#pragma once

#include <cstdint>

#include "analysis/types/tag_sites.h"

namespace relata::analysis::types {

/// Whether a term of a query fits what the relations alone say. `item` picks the rest of a list.
class SampleFit {
 public:
  explicit SampleFit(const TagSites& sites) : sites_(sites), patterns_(sites.patterns) {}

  bool fitsTerm(PatternId sample, std::uint32_t item, const Pattern& term) const;
  /// To a small depth, and without the fields of a tag. A class with no forms takes all.
  bool fitsClass(PatternId sample, std::uint32_t item, ClassId in, int depth = 0) const;

 private:
  bool isOpen(PatternId sample) const;
  bool fitsForm(PatternId sample, std::uint32_t item, const Form& form, int depth) const;

  const TagSites& sites_;
  const Patterns& patterns_;
};

}  // namespace relata::analysis::types
