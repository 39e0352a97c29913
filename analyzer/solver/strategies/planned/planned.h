#pragma once

#include <memory>

#include "scheme/interpreter/interpreter.h"
#include "solver/search/answers.h"

namespace relata::solver {

class Plans;

/// The `planned` strategy, for the queries of one evaluation.
///
/// A query runs as code that is compiled in the order of its plan, unless it has a barrier. That
/// races the written order and the fair search.
class PlannedSearch {
 public:
  explicit PlannedSearch(Interpreter& interpreter);
  ~PlannedSearch();
  PlannedSearch(const PlannedSearch&) = delete;
  PlannedSearch& operator=(const PlannedSearch&) = delete;

  /// `goal` has `query` as its form. An incomplete ending is thrown.
  Ending run(const core::Run& query, Value goal, Answers& answers);

 private:
  Plans& plans();

  Interpreter& interpreter_;
  Runtime& runtime_;
  std::unique_ptr<Plans> plans_;
};

}  // namespace relata::solver
