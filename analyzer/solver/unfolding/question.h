#pragma once

#include <memory>
#include <unordered_map>

#include "solver/unfolding/branch.h"
#include "solver/unfolding/unfolder.h"

namespace relata::solver {

/// Answers the questions of committed choices. Which answer comes first is part of the meaning of
/// `condu`, so a question runs as it is written, in the dialect's own search.
class Questioner {
 public:
  explicit Questioner(Unfolder& unfolder) : unfolder_(unfolder) {}

  /// The question of `commit`, in the branch of a binding map. No work is done yet.
  std::shared_ptr<OpenQuestion> pose(Task commit, Value map);
  /// Works for a while on the question of `waiting`, which must be a root. Adds a branch for each
  /// way in which the choice goes on, and `waiting` itself while there may be more.
  void pursue(Branch& waiting, Branches& next);

 private:
  const CompiledRelation& relationOf(const Node& commit);

  Unfolder& unfolder_;
  std::unordered_map<const Node*, const CompiledRelation*> relations_;
};

}  // namespace relata::solver
