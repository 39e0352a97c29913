#pragma once

#include "solver/unfolding/conjunction.h"

namespace relata::solver {

/// Develops conjunctions lazily. Every branch has its turn, and so has every goal in a branch, so
/// a search without barriers ends whenever the query ends in some order of its goals.
class FairSearch {
 public:
  /// Takes over `open`, or without it starts from the whole query.
  FairSearch(ConjunctionSolver& conjunction, Answers& answers, Branches* open = nullptr);

  bool isOver() const { return frontier_.empty() || answers_.areEnough(); }
  /// Works on one branch, and leaves no binding in any variable that another search can see.
  /// Gives the ending once the search is over.
  std::optional<Ending> takeTurn();

 private:
  ConjunctionSolver& conjunction_;
  Answers& answers_;
  Frontier frontier_;
  Branches next_;
};

}  // namespace relata::solver
