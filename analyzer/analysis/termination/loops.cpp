#include "analysis/termination/loops.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace relata::analysis {
namespace {

/// Tests whether terms are now at least as general as others were at an earlier time.
class Generality {
 public:
  explicit Generality(AbstractStore& store) : store_(store) {}

  void clear() { images_.clear(); }

  bool covers(Ref general, Ref specific, std::uint32_t time) {
    return compare({general, none}, {specific, time}, true);
  }

 private:
  struct Past {
    Ref ref;
    std::uint32_t time;
  };

  bool compare(Past one, Past other, bool mayGeneralize) {
    while (store_.spend()) {
      one.ref = store_.resolveAt(one.ref, one.time);
      other.ref = store_.resolveAt(other.ref, other.time);
      const Cell& left = store_[one.ref];
      const Cell& right = store_[other.ref];
      if (left.tag == Cell::Tag::Free && mayGeneralize) return maps(one.ref, other);
      if (left.tag != right.tag || left.sorts != right.sorts) return false;
      if (left.tag == Cell::Tag::Atom) return left.value == right.value;
      if (left.tag != Cell::Tag::Pair) return one.ref == other.ref;
      if (left.constant && one.ref == other.ref) return true;
      if (!compare({left.first, one.time}, {right.first, other.time}, mayGeneralize)) return false;
      one.ref = left.second;
      other.ref = right.second;
    }
    return false;
  }

  bool maps(Ref variable, Past image) {
    const Cell& cell = store_[variable];
    if (cell.watched || (store_[image.ref].sorts & ~cell.sorts) != 0) return false;
    for (const auto& [known, earlier] : images_) {
      if (known == variable) return compare(earlier, image, false);
    }
    images_.emplace_back(variable, image);
    return true;
  }

  AbstractStore& store_;
  std::vector<std::pair<Ref, Past>> images_;
};

/// Follows only paths that the real search is certain to take.
class LoopSearch : public SymbolicSearch {
 public:
  LoopSearch(const Summaries& summaries, AbstractInterpreter& interpreter, const GoalOrder& changes)
      : SymbolicSearch(summaries, interpreter), changes_(changes), generality_(interpreter) {}

  std::optional<Loop> run(RelationId id, Mode given, std::int64_t fuel) {
    // A shallow round first, lest one deep branch take all the fuel.
    for (const std::uint32_t deepest : {7U, 120U}) {
      interpreter_.reset(fuel / 2, false, AbstractInterpreter::HostTerms::Foreign);
      deepest_ = deepest;
      cut_ = false;
      backtracked_ = false;
      probed_.clear();
      start(id, given);
      if (found_ || !cut_) break;
    }
    return std::move(found_);
  }

 private:
  static constexpr int mostAncestors = 3;
  static constexpr std::uint32_t longestCycle = 24;
  static constexpr std::uint32_t deepestProbe = 6;

  void visit(const Activation& in, GoalId id, const Rest* rest) override {
    const Goal& goal = in.frame[id];
    backtracked_ |=
        goal.parent != none && goal.parent + 1 != id && in.frame[goal.parent].isChoice();
    if (goal.kind == Goal::Kind::Opaque) return;
    if (goal.kind == Goal::Kind::Guard && !interpreter_.decide(in.frame, goal)) return;
    suspensions_ += goal.suspends ? 1 : 0;
    if (goal.kind == Goal::Kind::And) {
      const Rest inner{&in, changes_.of(*in.frame.relation, goal), rest};
      proceed(&inner);
    } else if (goal.kind != Goal::Kind::Commit) {
      SymbolicSearch::visit(in, id, rest);
    } else if (!goal.once && goal.children.count != 0) {
      // Whatever else `conda` does, it pursues every answer of its first clause.
      tryEach(in, in.frame.relation->childrenOf(goal).first(1), rest);
    }
    suspensions_ -= goal.suspends ? 1 : 0;
  }

  void invoke(const Activation& call, const Rest* rest) override {
    if (call.depth > deepest_) {
      cut_ |= probe_ == nullptr;
      return;
    }
    if (summaries_.isRecursive(call.id)) compareWithAncestors(call);
    descend(call, rest);
  }

  void descend(const Activation& call, const Rest* rest) {
    if (isStopped()) return;
    if (suspensionsAt_.size() <= call.depth) suspensionsAt_.resize(call.depth + 1);
    // A later call at this depth runs inside this one's continuation, so this is put back.
    const std::uint32_t outer = std::exchange(suspensionsAt_[call.depth], suspensions_);
    SymbolicSearch::invoke(call, rest);
    suspensionsAt_[call.depth] = outer;
  }

  void answer() override {}

  void compareWithAncestors(const Activation& call) {
    const Activation* nearest = nullptr;
    int seen = 0;
    for (const Activation* ancestor = call.caller; ancestor != nullptr && seen < mostAncestors &&
                                                   call.depth - ancestor->depth <= longestCycle;
         ancestor = ancestor->caller) {
      if (ancestor->id != call.id) continue;
      if (repeats(call, *ancestor)) return record(call, *ancestor);
      if (seen++ == 0) nearest = ancestor;
    }
    if (seen >= 2 && probe_ == nullptr) probe(call, *nearest);
  }

  bool repeats(const Activation& call, const Activation& ancestor) {
    generality_.clear();
    for (Ref i = 0; i < call.frame.relation->parameterCount; ++i) {
      if (&ancestor == probe_ && hasBit(hidden_, i)) continue;
      if (!generality_.covers(call.frame.base + i, ancestor.frame.base + i, ancestor.time)) {
        return false;
      }
    }
    return true;
  }

  /// Arguments that differ each time round, as an accumulator does, are no obstacle if nothing
  /// looks at them. So this runs the call again with foreign values in their place.
  void probe(const Activation& call, const Activation& ancestor) {
    const Relation& relation = *call.frame.relation;
    hidden_ = 0;
    for (Ref i = 0; i < relation.parameterCount; ++i) {
      generality_.clear();
      const bool same =
          generality_.covers(call.frame.base + i, ancestor.frame.base + i, ancestor.time);
      if (!same) hidden_ |= bitOf(i);
    }
    const std::pair attempt(call.id, hidden_);
    if (hidden_ == 0 || std::find(probed_.begin(), probed_.end(), attempt) != probed_.end()) return;
    probed_.push_back(attempt);
    const AbstractStore::Mark before = interpreter_.mark();
    Activation copy = call;
    copy.frame = interpreter_.enter(relation);
    for (Ref i = 0; i < relation.parameterCount; ++i) {
      Ref argument = call.frame.base + i;
      if (hasBit(hidden_, i)) argument = interpreter_.add(Cell::Tag::Foreign, sort::any, argument);
      interpreter_.initialize(copy.frame.base + i, argument);
    }
    probe_ = &copy;
    const std::uint32_t deepest = std::exchange(deepest_, call.depth + deepestProbe);
    descend(copy, nullptr);
    deepest_ = deepest;
    probe_ = nullptr;
    interpreter_.undo(before);
  }

  void record(const Activation& call, const Activation& ancestor) {
    const Activation* first = &call;
    while (first->caller != nullptr &&
           summaries_.components().together(first->caller->id, call.id)) {
      first = first->caller;
    }
    Loop loop{pathTo(*call.caller, call.site)};
    if (first->caller != nullptr) loop.entry = first->depth - 1;
    loop.entryMode =
        interpreter_.modeOf(first->frame.base, first->frame.relation->parameterCount, first->time);
    for (Ref i = 0; i < call.frame.relation->parameterCount; ++i) {
      if (interpreter_.isFree(call.frame.base + i)) loop.unbound |= bitOf(i);
    }
    loop.spins = suspensionsAt_[ancestor.depth] == suspensions_;
    loop.precedesAnswers =
        suspensions_ == 0 && (summaries_.dialect().startsAllClauses() || !backtracked_);
    if (!interpreter_.exhausted()) found_ = std::move(loop);
    stop();
  }

  const GoalOrder& changes_;
  Generality generality_;
  std::optional<Loop> found_;
  std::uint32_t deepest_ = 0;
  bool cut_ = false;
  bool backtracked_ = false;
  std::uint32_t suspensions_ = 0;
  std::vector<std::uint32_t> suspensionsAt_;
  const Activation* probe_ = nullptr;
  Mode hidden_ = 0;
  std::vector<std::pair<RelationId, Mode>> probed_;
};

}  // namespace

std::optional<Loop> findLoop(const Summaries& summaries, RelationId id, Mode given,
                             AbstractInterpreter& interpreter, std::int64_t fuel,
                             const GoalOrder& changes) {
  if (!summaries.traitsOf(id).recursion) return std::nullopt;
  return LoopSearch(summaries, interpreter, changes).run(id, given, fuel);
}

}  // namespace relata::analysis
