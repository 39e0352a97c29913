#pragma once

#include <cstdint>
#include <vector>

#include "syntax/document.h"

/// Ranges that follow the shape of the text alone.
namespace relata::workspace {

/// Lines count from 0, and the last is after the first.
struct Fold {
  std::uint32_t firstLine = 0;
  std::uint32_t lastLine = 0;
  bool isComment = false;
};

/// Each form and each run of comments that spans lines, in order; the longest for each first line.
std::vector<Fold> foldsOf(const Document& document);

/// What a selection at the cursor grows through, outermost first. Never empty.
std::vector<Span> selectionsAt(const Document& document, std::uint32_t offset);

}  // namespace relata::workspace
