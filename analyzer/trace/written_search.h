#pragma once

#include <cstdint>

#include "solver/unfolding/question.h"

namespace relata::trace {

using namespace solver;

/// Follows a query's branches with every goal in its written place, and tells a subclass what
/// happens. The branches are those of the dialect's own search, though they come in another order.
class WrittenSearch : protected Roots {
 public:
  WrittenSearch(Interpreter& interpreter, Value query);

  /// Goes on for about that many steps at most. True when every branch was followed to its end.
  bool run(std::uint64_t mostSteps);
  std::uint64_t answerCount() const { return answerCount_; }

 protected:
  /// A goal that is due, as one heap value. It lasts after the goal has run.
  class Place {
   public:
    explicit Place(Value record) : record_(record) {}
    Value record() const { return record_; }
    Task task() const { return {field(0).asNative<const Node>(), field(1)}; }
    /// This goal or, when it is bundled or has no source, the user's call that led to it.
    Place shown() const { return field(2).isNil() ? *this : Place(field(2)); }
    Span span() const;
    /// The number that `enters` gave to the call whose body it is in; 0 in the query itself.
    std::int64_t call() const { return field(3).asFixnum(); }
    /// The record of that call; `()` in the query itself.
    Value caller() const { return field(5); }
    Value next() const { return field(4); }

   private:
    Value field(std::size_t index) const { return record_.asObject()[index]; }
    Value record_;
  };

  // None of these may collect.

  /// Gives a positive number for the call, or 0 to leave the branch here.
  virtual std::int64_t enters(Place /*call*/) { return 1; }
  /// The call with that number has an answer.
  virtual void returns(std::int64_t /*call*/) {}
  /// Comes before a test, Scheme code, or the question of a committed choice.
  virtual void reaches(Place /*goal*/) {}
  void stop() { isStopped_ = true; }
  void traceRoots(Heap& heap) override;

  Unfolder unfolder_;
  /// These two follow the current branch, for the subclass to use. They start as `()` and 0.
  Value notes_ = Value::nil();
  std::uint32_t count_ = 0;

 private:
  Value makePlace(Task task, Value parent, std::int64_t call, Value next);
  void follow();
  bool step();
  void branchOut();
  Branch park();

  Questioner questioner_;
  Frontier frontier_;
  Branches next_;
  Branch current_;
  /// The next goal. One with no node marks the end of a call.
  Value due_ = Value::nil();
  std::uint64_t answerCount_ = 0;
  bool isStopped_ = false;
};

}  // namespace relata::trace
