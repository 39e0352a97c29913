#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/summaries/summaries.h"
#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// A goal as reached from a relation: the calls that lead to it, and then the goal itself.
using GoalPath = std::vector<GoalId>;

/// The relation that each goal of `path` is in, starting with `root`.
std::vector<RelationId> relationsOn(const Summaries& summaries, RelationId root,
                                    const GoalPath& path);

/// Runs a relation symbolically, depth first, until the interpreter's fuel is spent. Left as it is,
/// it follows every path that the real search may take: a committed choice counts as a plain one,
/// and what is unknown succeeds. Each kind of search overrides what it treats otherwise.
class SymbolicSearch {
 public:
  virtual ~SymbolicSearch() = default;

 protected:
  /// A call in progress. It lives as long as the path that made it.
  struct Activation {
    RelationId id = 0;
    Frame frame = {};
    const Activation* caller = nullptr;
    GoalId site = none;
    std::uint32_t depth = 0;
    /// The interpreter's time at the call.
    std::uint32_t time = 0;
  };
  /// What is left to do: these goals, and then `next`.
  struct Rest {
    const Activation* in = nullptr;
    std::span<const GoalId> goals = {};
    const Rest* next = nullptr;
  };

  SymbolicSearch(const Summaries& summaries, AbstractInterpreter& interpreter)
      : summaries_(summaries), interpreter_(interpreter) {}

  /// Runs a relation with the parameters of `given` ground, and the others unbound.
  void start(RelationId id, Mode given);
  void proceed(const Rest* rest);
  /// Runs one goal, and `rest` after each of its answers. The caller undoes what it binds.
  virtual void visit(const Activation& in, GoalId id, const Rest* rest);
  /// Runs the body of a call whose arguments are in place.
  virtual void invoke(const Activation& call, const Rest* rest);
  virtual void answer() = 0;
  void tryEach(const Activation& in, std::span<const GoalId> clauses, const Rest* rest);

  void stop() { stopped_ = true; }
  bool isStopped() const { return stopped_ || interpreter_.exhausted(); }
  static GoalPath pathTo(const Activation& in, GoalId goal);

  const Summaries& summaries_;
  AbstractInterpreter& interpreter_;

 private:
  bool stopped_ = false;
  std::uint32_t nesting_ = 0;
};

}  // namespace relata::analysis
