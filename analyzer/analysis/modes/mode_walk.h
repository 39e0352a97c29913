#pragma once

#include <cstdint>
#include <vector>

#include "analysis/modes/groundness.h"
#include "analysis/summaries/sizes.h"
#include "analysis/summaries/summaries.h"

namespace relata::analysis {

/// Follows one relation in one mode, without entering its calls, and knows at each goal what is
/// certainly ground. Terms keep their structure, so aliases and partly bound terms are exact along
/// a conjunction; after a choice it keeps the variables that every clause grounds.
/// Left as it is, it takes goals in the order that learns most.
class ModeWalk {
 public:
  ModeWalk(const Summaries& summaries, Groundness& groundness, RelationId id, Mode mode);
  virtual ~ModeWalk() = default;

  /// The parameters that every answer grounds.
  Mode groundAtEnd();

 protected:
  /// Each is false when the goals cannot succeed.
  virtual bool conjunction(GoalId id);
  bool run(GoalId id);
  /// Told of each call, `project` and unknown goal before it runs.
  virtual void reached(GoalId /*id*/, Ref /*arguments*/) {}

  /// Takes another look at the calls so far, whose arguments may have become ground since.
  void settleCalls();
  /// The goals of a conjunction, with those of the conjunctions inside it in their place.
  void flatten(GoalId id, std::vector<GoalId>& goals) const;
  bool isGround(VariableId variable) { return interpreter_.isGround(frame_.base + variable); }

  struct Mark {
    AbstractStore::Mark store;
    std::size_t calls = 0;
  };
  Mark mark() const { return {interpreter_.mark(), calls_.size()}; }
  void undo(Mark mark);

  const Summaries& summaries_;
  Groundness& groundness_;
  RelationId id_;
  const Relation& relation_;
  Mode mode_;
  AbstractInterpreter interpreter_;
  Frame frame_;
  /// The calls that have succeeded on the way here.
  std::vector<MadeCall> calls_;

 private:
  bool call(GoalId id);
  void settle(MadeCall call);
  bool choice(const Goal& goal);
  bool mayLearnMore(const Goal& goal) const;
  std::size_t countGround();
};

}  // namespace relata::analysis
