#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "trace/query.h"
#include "trace/shown_goal.h"

/// Searches for one given answer, in a program from which goals are left out. A goal that is left
/// out holds wherever it would run. A term is read as `assumeAnswer` has it.
namespace relata::trace {

enum class Derivable : std::uint8_t { Yes, No, Unknown };

/// Goals that exclude an answer whatever the others say.
struct FailureSlice {
  struct Member {
    /// With its values where it failed furthest into a branch, if it ever failed.
    ShownGoal goal;
    std::uint64_t failures = 0;
    /// How many goals that branch had run.
    std::uint64_t reach = 0;
  };

  Derivable derivable = Derivable::Unknown;
  /// With `Yes`: the answer that matches.
  std::string answer = {};
  /// With `No`, in the order in which they first run. None when the term has the wrong shape.
  std::vector<Member> goals = {};
  /// Each goal was tried: without any one, the search finds the answer or seems not to end.
  bool isMinimal = false;
  Ending ending = {};
};

/// Without a term, the goals that exclude every answer.
FailureSlice sliceFailure(const Query& query, const Datum* term, std::uint64_t mostGoals);

struct Relaxations {
  Derivable derivable = Derivable::Unknown;
  /// The goals and choices without any one of which the answer is found, each with the number of
  /// goals in that derivation.
  std::map<const core::Expr*, std::uint64_t> sufficient = {};
};

Relaxations relaxGoals(const Query& query, const Datum& term, bool isLiteral,
                       std::uint64_t mostGoals);

}  // namespace relata::trace
