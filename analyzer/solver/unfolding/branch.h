#pragma once

#include <cstdint>
#include <deque>
#include <memory>

#include "solver/unfolding/outline.h"

namespace relata::solver {

class OpenQuestion;

/// One conjunction of a search, while it is not being worked on.
struct Branch {
  Value map = BindingMap::empty;
  /// What is left to run, in a form that the search chooses.
  Value goals = Value::nil();
  std::uint64_t nextAge = 0;
  /// When set, this takes the place of the goal at the index `at`: a clause of that choice.
  const Node* taken = nullptr;
  std::uint32_t at = 0;
  /// Two counts of the search's own, which the branches that come from this one inherit.
  std::uint32_t clock = 0;
  std::uint32_t alarm = 0;
  /// A `project` that had to run without a value that it uses.
  const Node* forced = nullptr;
  /// The committed choice at the index `at` waits for the answers of this.
  std::shared_ptr<OpenQuestion> question = {};
};

/// Branches that survive collections.
class Branches final : public Roots {
 public:
  explicit Branches(Heap& heap) : Roots(heap) {}

  Branch takeFirst();
  Branch takeLast();
  /// Moves all of `others` to the end, in their order or the reverse.
  void append(Branches& others);
  void appendReversed(Branches& others);

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override { return items.size() * sizeof(Branch); }

  std::deque<Branch> items;
};

/// The open branches of a fair search. Part of the work goes to the oldest branch, so that each has
/// its turn; the rest goes depth-first, which finds the answers that lie deep in a wide tree.
class Frontier {
 public:
  /// The oldest branch gets half of the work, or with `wantsAll` far less: the order matters little
  /// then, and going depth-first keeps few branches open.
  Frontier(Runtime& runtime, bool wantsAll)
      : runtime_(runtime),
        queueWeight_(wantsAll ? 15 : 1),
        queue_(runtime.heap),
        dive_(runtime.heap) {}

  bool empty() const { return queue_.items.empty() && dive_.items.empty(); }
  Branch take();
  /// Takes the branches that came of the last one taken, or the first ones.
  void add(Branches& branches);

 private:
  Runtime& runtime_;
  std::int64_t queueWeight_;
  Branches queue_;
  Branches dive_;
  bool diving_ = false;
  std::uint64_t stepsWhenTaken_ = 0;
  /// The steps of the dives, less those of the queue times its weight.
  std::int64_t lead_ = 0;
  std::uint64_t turns_ = 0;
  std::uint64_t endOfDive_ = 0;
};

}  // namespace relata::solver
