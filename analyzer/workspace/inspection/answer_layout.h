#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "expand/core/program.h"

namespace relata::workspace {

struct AnswerValue {
  /// The query's name for it. Empty when the answer could not be taken apart, and is all here.
  std::string variable;
  /// Indented, with LF line ends and no final one.
  std::string text;
  /// The same with binary and Peano numerals as numbers; empty when it holds none.
  std::string withNumbers = {};
};

/// An answer for people to read.
struct LaidOutAnswer {
  std::vector<AnswerValue> values;
  /// In words.
  std::vector<std::string> constraints = {};
};

/// Each value, after its variable's name and ` = `, fits in `width` columns where it can.
std::vector<LaidOutAnswer> layOutAnswers(const Program& program, const core::Run& query,
                                         std::span<const std::string> answers, std::size_t width);

/// As lines of text: `x = 1   y = 2` where that fits, and the constraints below in a comment.
std::vector<std::string> linesOfAnswer(const LaidOutAnswer& answer, std::size_t width);

}  // namespace relata::workspace
