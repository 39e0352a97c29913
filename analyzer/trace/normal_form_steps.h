#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "trace/query.h"

namespace relata::trace {

/// A conjunction that was removed because its goals contradict each other.
struct DroppedConjunction {
  /// As miniKanren, on one line.
  std::string text;
  std::string reason;
  /// The goal that fails, if one does.
  Span culprit = {};
};

struct StepGoal {
  /// As miniKanren, on one line.
  std::string text;
  /// Where it was written; in no file for what is known of the variables.
  Span span = {};
};

/// One turn of the `ednf` strategy's loop. Every string is plain text.
struct Step {
  /// What is left of the query, as indented miniKanren with LF line ends and no final one.
  std::string text = {};
  /// What the step did, in a sentence.
  std::string action = {};
  /// Those that this step emitted, as `write` prints them.
  std::vector<std::string> answers = {};
  std::vector<DroppedConjunction> dropped = {};
  /// The goals of each conjunction in `text`.
  std::vector<std::vector<StepGoal>> conjunctions = {};
};

struct Stepping {
  /// The first is the normal form, before any step. Empty when there is not even that.
  std::vector<Step> steps = {};
  /// Absent while more steps can follow.
  std::optional<Ending> ending = {};
};

/// The normal form of a query and up to `count` steps from it.
Stepping stepThrough(const Query& query, std::uint32_t count);

}  // namespace relata::trace
