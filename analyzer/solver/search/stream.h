#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "scheme/runtime/stack.h"
#include "solver/compile/goal_tree.h"

namespace relata::solver {

struct StreamNode;

/// The shape of a miniKanren stream, with the work left out: a sequence of suspensions and answers,
/// held as the tree of merges and joins that produces it. An answer carries the stream of the goal
/// that follows it, so the work can be done in any order and the shape still says whose turn it is.
/// Runs of suspensions are counted, not stored. A stream owns its nodes, and is used once.
struct Stream {
  enum class Kind : std::uint8_t {
    End,
    Parked,  ///< a branch that has yet to be explored
    Result,  ///< what follows an answer to the whole query: its value
    Answer,  ///< `first` follows from it, and `second` is the rest of this stream
    Merge,   ///< `first` and `second` take turns
    Join,    ///< each answer of `first` gives way to what follows from it, `count` times over
    Commit,  ///< a `Join` once `first` has an answer, and an alternative if it has none
  };
  static constexpr std::uint64_t kindMask = 7;
  /// The turns of a merge or a join are `AtAnswersToo`, or a commit is to one answer.
  static constexpr std::uint64_t variantFlag = 8;
  /// After `delay` suspensions comes the end, an answer, or the parked branch that `first` leads
  /// to with no more suspensions on the way.
  static constexpr std::uint64_t settledFlag = 16;
  static constexpr unsigned payloadShift = 5;

  /// The kind and the flags, under a node's address or a leaf's index.
  std::uint64_t word = settledFlag;
  /// The suspensions that come before all else.
  std::uint64_t delay = 0;

  static Stream endAfter(std::uint64_t suspensions) { return {settledFlag, suspensions}; }
  Kind kind() const { return static_cast<Kind>(word & kindMask); }
  bool isEnd() const { return kind() == Kind::End; }
  bool hasNode() const { return !isEnd() && kind() != Kind::Parked && kind() != Kind::Result; }
  bool isEmpty() const { return isEnd() && delay == 0; }
  bool isSettled() const { return (word & settledFlag) != 0; }
  bool isVariant() const { return (word & variantFlag) != 0; }
  /// Leads nowhere for a kind that has no node.
  StreamNode* address() const {
    return std::bit_cast<StreamNode*>(word >> payloadShift << payloadShift);
  }
  StreamNode& node() const { return *address(); }
};

/// A join keeps its count in `second.delay`. A commit keeps a second node in `second`, which holds
/// the alternative and the count in the same way.
struct alignas(1U << Stream::payloadShift) StreamNode {
  Stream first;
  Stream second;
};

/// Builds streams, and runs one to say which branch has its turn and which answer comes next.
class Scheduler final : private Roots {
 public:
  explicit Scheduler(Runtime& runtime) : Roots(runtime.heap), runtime_(runtime) {}

  Stream parked(Value branch) { return leaf(Stream::Kind::Parked, branch); }
  Stream result(Value answer) { return leaf(Stream::Kind::Result, answer); }
  [[gnu::always_inline]] Stream answer(Stream following, Stream rest = {}) {
    return make(Stream::Kind::Answer, Stream::settledFlag, following, rest);
  }
  [[gnu::always_inline]] Stream merge(Turns turns, Stream first, Stream second) {
    if (second.isEmpty()) return first;
    if (!first.isEnd() || (first.delay > 1 && !second.isEnd()))
      return make(Stream::Kind::Merge, flagOf(turns), first, second);
    second.delay += first.delay;
    return second;
  }
  Stream join(Turns turns, Stream source, std::uint64_t count);
  Stream commit(Turns turns, Stream test, Stream alternative, std::uint64_t count, bool once);
  /// Reduces `stream` as far as it goes without exploring anything.
  void settle(Stream& stream);

  /// The parked branches and the results that streams hold.
  std::size_t leafCount() const { return leafCount_; }

  struct Turn {
    /// `End`, `Parked` or `Result`.
    Stream::Kind kind;
    Value value;
  };
  /// Puts `stream` in the place of the last branch that had its turn, or starts with it.
  void supply(Stream stream);
  /// After a `Parked` turn, `supply` comes before the next call.
  Turn next();

 private:
  static std::uint64_t flagOf(Turns turns) {
    return turns == Turns::AtAnswersToo ? Stream::variantFlag : 0;
  }
  static Turns turnsIn(Stream stream) {
    return stream.isVariant() ? Turns::AtAnswersToo : Turns::AtSuspensions;
  }

  [[gnu::always_inline]] Stream make(Stream::Kind kind, std::uint64_t flags, Stream first,
                                     Stream second) {
    if (free_ == nullptr) addNodes();
    StreamNode* node = std::exchange(free_, std::bit_cast<StreamNode*>(free_->first.word));
    *node = {first, second};
    return {std::bit_cast<std::uint64_t>(node) | flags | static_cast<std::uint64_t>(kind), 0};
  }
  /// Frees a node, and gives what it held.
  StreamNode take(Stream stream) {
    const StreamNode held = stream.node();
    stream.node().first.word = std::bit_cast<std::uint64_t>(std::exchange(free_, &stream.node()));
    return held;
  }
  Stream leaf(Stream::Kind kind, Value value);
  Value takeLeaf(Stream stream);
  void discard(Stream stream);
  void addNodes();
  void prefetchUpcoming();

  /// Each takes a step towards settling its stream, or names a part that must be settled first.
  Stream* reduce(Stream& stream);
  Stream* reduceMerge(Stream& stream);
  void reduceJoin(Stream& stream);
  void reduceCommit(Stream& stream);

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;

  struct Leaf {
    /// For a free leaf, the index of the next free one.
    Value value;
    bool isYoung;
  };

  Runtime& runtime_;
  Stream root_;
  /// The stream in which the last turn was taken, and those around it, outermost first.
  Stream* front_ = &root_;
  Stack<Stream*> path_;
  std::vector<std::unique_ptr<StreamNode[]>> chunks_;
  StreamNode* free_ = nullptr;
  Stack<Leaf> leaves_;
  Stack<std::size_t> youngLeaves_;
  std::int64_t freeLeaf_ = -1;
  std::size_t leafCount_ = 0;
  /// How many of the root's suspensions `prefetchUpcoming` looks ahead, and how many of those are
  /// to come.
  std::uint64_t horizon_ = 16;
  std::uint64_t warmFor_ = 0;
};

}  // namespace relata::solver
