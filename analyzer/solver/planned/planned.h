#pragma once

#include <memory>

#include "solver/answers.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

class Plans;

/// The `planned` strategy, for the queries of one evaluation.
///
/// A query runs as compiled code. Unless that is proved to end, and soon does, it takes turns with
/// a fair search, and the first of the two to end gives all the answers. The fair search alone
/// takes a query that has a barrier, or whose compiled code goes wrong.
class PlannedSearch {
 public:
  explicit PlannedSearch(Interpreter& interpreter);
  ~PlannedSearch();
  PlannedSearch(const PlannedSearch&) = delete;
  PlannedSearch& operator=(const PlannedSearch&) = delete;

  /// `goal` has `query` as its form. An incomplete ending is thrown.
  Ending run(const core::Run& query, Value goal, Answers& answers);

 private:
  Ending runCompiled(const core::Run& query, const RootedValues& goal, Answers& answers);

  Interpreter& interpreter_;
  Runtime& runtime_;
  std::unique_ptr<Plans> plans_;
};

}  // namespace relata::solver
