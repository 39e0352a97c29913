#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "solver/compile/goal_compiler.h"

namespace relata::solver {

/// The `interleave` strategy: a query's answers in exactly its dialect's order.
///
/// A search first runs ahead of that order, which is much faster. If that meets a side effect, an
/// error, the memory limit or a computation that seems endless, none of which may happen early, it
/// starts over and runs each goal at its own turn.
class InterleavingSearch {
 public:
  using Deliver = std::function<void(Value answer)>;

  explicit InterleavingSearch(Interpreter& interpreter);

  /// `query` is a goal whose form is a `run`. Gives `Limit` or `Finished`; other endings are
  /// thrown. Code that a search evaluates may start another.
  Outcome run(Value query, std::optional<std::uint64_t> limit, const Deliver& deliver);
  bool isRunning() const { return depth_ > 0; }

 private:
  struct Request;
  Outcome attempt(Timing timing, Request& request);
  GoalCompiler& compilerFor(Timing timing);

  Interpreter& interpreter_;
  Runtime& runtime_;
  bool agesCount_;
  std::uint32_t depth_ = 0;
  std::array<std::unique_ptr<GoalCompiler>, 2> compilers_;
};

}  // namespace relata::solver
