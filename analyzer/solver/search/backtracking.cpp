// The half of the explorer that makes choices, goes back to them, and records the stream's shape.

#include <algorithm>
#include <memory>
#include <utility>

#include "solver/search/explorer.h"

namespace relata::solver {

void Explorer::updateSharing() {
  const Value* newestChoice = choicePoints_.empty() ? nullptr : choicePoints_.back().heapTop;
  store_.shareBelow(std::max(newestChoice, heap_.pinned(), std::less<>()));
}

void Explorer::pushChoicePoint(const GoalInstruction& choice) {
  choicePoints_.push({&choice, nullptr, nullptr, continuation_, Value::fixnum(0),
                      store_.trailSize(), heap_.top(), runtime_.nextAge});
  Value* copy = saved_.extend(choice.live.size());
  for (const Slot slot : choice.live) *copy++ = matcher_.registers[slot];
  store_.shareAll();
}

[[gnu::always_inline]] inline void Explorer::restoreChoicePoint() {
  const ChoicePoint& point = choicePoints_.back();
  runtime_.spend();
  store_.undo(point.trailSize);
  heap_.rewind(point.heapTop);
  store_.shareAll();
  continuation_ = point.continuation;
  if (compiler_.timing() != Timing::Exact) runtime_.nextAge = point.nextAge;
  const Value* copy = saved_.end() - point.choice->live.size();
  for (const Slot slot : point.choice->live) matcher_.registers[slot] = *copy++;
}

[[gnu::always_inline]] inline void Explorer::popChoicePoint() {
  saved_.drop(choicePoints_.pop().choice->live.size());
  updateSharing();
}

/// Null when the branch stops here, as `stopped` says.
const GoalInstruction* Explorer::choose(const GoalInstruction& choice, Stream& stopped) {
  runtime_.spend(stepsOf(choice));
  const ClauseCode* const first = choice.clauses.data();
  if (const TwoWaySwitch* twoWay = choice.twoWay) {
    const Value term = store_.walk(matcher_.registers[twoWay->slot]);
    if (term.isPair()) return enterClause(choice, first, twoWay->onPair, nullptr);
    if (term == twoWay->atom) return enterClause(choice, first, twoWay->onAtom, nullptr);
  }
  const ClauseCode* const end = first + choice.clauses.size();
  const ClauseCode* const viable = firstViable(choice, first);
  if (viable == end) {
    stopped = Stream::endAfter(first == end ? 0 : first->suspensions + first->laterSuspensions);
    return nullptr;
  }
  const ClauseCode* const next = firstViable(choice, viable + 1);
  if (next == end) return enterClause(choice, first, viable, nullptr);
  if (--fuel_ < 0 && compiler_.timing() != Timing::Exact) {
    // The instruction counts these again when the branch resumes.
    delay_ -= choice.suspensions;
    joins_ -= choice.joins;
    stopped = park(&choice);
    return nullptr;
  }
  pushChoicePoint(choice);
  return enterClause(choice, first, viable, next);
}

/// Guards rejected the clauses from `untried` up to `viable`, and after it up to `next`, which is
/// null when that is all of them.
[[gnu::always_inline]] inline const GoalInstruction* Explorer::enterClause(
    const GoalInstruction& choice, const ClauseCode* untried, const ClauseCode* viable,
    const ClauseCode* next) {
  while (untried != viable) {
    if (untried->promptRun == 0) {
      pushContext(Context::Kind::After, choice.goal->turns, Stream::endAfter(untried->suspensions));
      ++untried;
    } else {
      const std::uint32_t before = untried->suspensions + untried->laterSuspensions;
      untried += std::min<std::ptrdiff_t>(untried->promptRun, viable - untried);
      delay_ += before - untried->suspensions - untried->laterSuspensions;
    }
  }
  if (next != nullptr) {
    choicePoints_.back().untried = viable + 1;
    choicePoints_.back().viable = next;
    pushContext(Context::Kind::First, choice.goal->turns);
  } else if (viable->laterSuspensions <= viable->suspensions) {
    // Those turns fall between the clause's own first suspensions, where nothing can tell them
    // apart.
    delay_ += viable->laterSuspensions;
  } else {
    pushContext(Context::Kind::Before, choice.goal->turns,
                Stream::endAfter(viable->laterSuspensions));
  }
  return viable->entry;
}

/// Goes on with the next clause of the newest choice point, now that `first` is the stream of the
/// last.
[[gnu::always_inline]] inline void Explorer::retry(Stream first) {
  if (first.isEnd() && first.delay <= 1) {
    const Context context = contexts_.pop();
    delay_ = context.delay + first.delay;
    joins_ = context.joins;
  } else {
    contexts_.back().kind = Context::Kind::After;
    contexts_.back().other = first;
    delay_ = joins_ = 0;
  }
  restoreChoicePoint();
  const ChoicePoint point = choicePoints_.back();
  const ClauseCode* const end = std::to_address(point.choice->clauses.end());
  const ClauseCode* next = firstViable(*point.choice, point.viable + 1);
  if (next == end) {
    next = nullptr;
    popChoicePoint();
  } else if (fuel_ < 0 && !first.isEnd()) {
    // Later clauses get ever fewer turns, so with no fuel left they wait as one branch.
    popChoicePoint();
    next_ = point.untried->choiceFromHere;
    return;
  }
  next_ = enterClause(*point.choice, point.untried, point.viable, next);
}

/// Ends the newest choice point, a commit. True when its test failed, and the alternative is next;
/// otherwise `test` becomes the commit's stream.
bool Explorer::leaveTest(Stream& test) {
  const GoalInstruction& commit = *choicePoints_.back().choice;
  scheduler_.settle(test);
  restoreChoicePoint();
  popChoicePoint();
  if (test.isEnd()) {
    const Context context = contexts_.pop();
    delay_ = context.delay + test.delay;
    joins_ = context.joins;
    next_ = commit.target;
    return true;
  }
  const Stream alternative = test.kind() == Stream::Kind::Answer ? Stream() : park(commit.target);
  test = scheduler_.commit(turns_, test, alternative, commit.count, commit.goal->once);
  scheduler_.settle(test);
  return false;
}

[[gnu::always_inline]] inline Stream Explorer::enclose(Stream stream, std::uint64_t joins,
                                                       std::uint64_t delay) {
  if (joins > 0 && !stream.isEnd()) {
    stream = scheduler_.join(turns_, stream, joins);
    scheduler_.settle(stream);
  }
  stream.delay += delay;
  return stream;
}

/// Folds the stream of the branch that has just stopped into its contexts. True when there is
/// another branch to run; otherwise `stream` is that of the whole exploration.
bool Explorer::unwind(Stream& stream) {
  stream = enclose(stream, joins_, delay_);
  while (!contexts_.empty()) {
    const Context& context = contexts_.back();
    switch (context.kind) {
      case Context::Kind::Follows:
        stream = scheduler_.answer(stream);
        break;
      case Context::Kind::FairJoin:
        stream = scheduler_.join(context.turns, stream, 1);
        break;
      case Context::Kind::First:
        retry(stream);
        return true;
      case Context::Kind::Test:
        if (leaveTest(stream)) return true;
        break;
      case Context::Kind::Before:
        stream = scheduler_.merge(context.turns, stream, context.other);
        break;
      case Context::Kind::After:
        stream = scheduler_.merge(context.turns, context.other, stream);
        break;
    }
    stream = enclose(stream, context.joins, context.delay);
    contexts_.pop();
  }
  return false;
}

Stream Explorer::park(const GoalInstruction* next) {
  if (choicePoints_.empty() && scheduler_.leafCount() == 0 && !gaveMap_)
    store_.keepChanges(coverage_.asVariable().age() + 1);

  // Branches parked below a choice point share the part of their maps that comes before it.
  ChoicePoint* unmapped = choicePoints_.end();
  while (unmapped != choicePoints_.begin() && unmapped[-1].map.isFixnum()) --unmapped;
  const bool fromStart = unmapped == choicePoints_.begin();
  Value map = fromStart ? store_.resumedMap() : unmapped[-1].map;
  std::size_t mapped = fromStart ? 0 : unmapped[-1].trailSize;
  for (; unmapped != choicePoints_.end(); ++unmapped) {
    unmapped->map = map = store_.extend(map, mapped, unmapped->trailSize);
    mapped = unmapped->trailSize;
  }

  const Value branch = saveBranch(next, store_.extend(map, mapped, store_.trailSize()));
  heap_.pin();
  return scheduler_.parked(branch);
}

}  // namespace relata::solver
