#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "trace/profile.h"

namespace relata::explain {

struct ProfileReport {
  /// A relation or a clause. Its steps include those of the clauses inside it, and not those of
  /// the relations that it calls.
  struct Row {
    std::string relation;
    /// Empty for the relation as a whole.
    std::string clause;
    Span span;
    trace::PortCounts counts = {};
    std::uint64_t steps = 0;
  };

  struct GoalSteps {
    Span span;
    std::uint64_t steps = 0;
  };

  /// A chain of rows from the query inwards, and the steps of its last row's own goals.
  struct Stack {
    std::vector<std::size_t> rows;
    std::uint64_t steps = 0;
  };

  std::string summary;
  Ending ending;
  std::uint64_t steps = 0;
  std::uint64_t answers = 0;
  /// The busiest relation first, each followed by its clauses in the order of the text.
  std::vector<Row> rows = {};
  /// In the order of the text.
  std::vector<GoalSteps> goals = {};
  std::vector<Stack> stacks = {};
};

/// A query that does not end is followed for a fixed number of steps, or until the allowance ends.
ProfileReport profileQuery(const Program& program, const core::Run& query,
                           const evaluate::Options& options);

}  // namespace relata::explain
