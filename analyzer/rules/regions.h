#pragma once

#include <algorithm>
#include <vector>

#include "expand/core/program.h"

namespace relata::rules {

/// Stretches of one file, merged so that a look-up is a binary search.
class Regions {
 public:
  Regions() = default;
  explicit Regions(std::vector<Span> spans) {
    std::sort(spans.begin(), spans.end(),
              [](const Span& a, const Span& b) { return a.begin < b.begin; });
    for (const Span& span : spans) {
      if (spans_.empty() || span.begin >= spans_.back().end) {
        spans_.push_back(span);
      } else {
        spans_.back().end = std::max(spans_.back().end, span.end);
      }
    }
  }

  /// The stretch in which `span` starts, or null.
  const Span* around(const Span& span) const {
    const auto found = std::partition_point(
        spans_.begin(), spans_.end(), [&](const Span& region) { return region.end <= span.begin; });
    const bool holds =
        found != spans_.end() && found->file == span.file && found->begin <= span.begin;
    return holds ? &*found : nullptr;
  }

 private:
  std::vector<Span> spans_;
};

/// Those of the entry.
inline Regions topLevelForms(const Program& program) {
  std::vector<Span> spans;
  for (const TopLevelForm& form : program.forms) {
    if (form.expr->span.file == program.entry->file.get()) spans.push_back(form.expr->span);
  }
  return Regions(std::move(spans));
}

}  // namespace relata::rules
