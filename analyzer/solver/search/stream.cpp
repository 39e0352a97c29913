#include "solver/search/stream.h"

#include <algorithm>
#include <utility>

namespace relata::solver {
namespace {

constexpr std::size_t nodesPerChunk = 256;
constexpr std::size_t leavesThatFitInCache = 2000;

/// Puts `replacement` after the suspensions that `stream` starts with.
void replaceKeepingDelay(Stream& stream, Stream replacement) {
  stream = {replacement.word, stream.delay + replacement.delay};
}

}  // namespace

void Scheduler::addNodes() {
  // The nodes may be all that grows, and then no collection comes to count them, or the room that
  // the path needs to grow.
  runtime_.budget().requireMemory(runtime_.heap.bytesInUse() + externalBytes() / 2);
  StreamNode* chunk = chunks_.emplace_back(std::make_unique<StreamNode[]>(nodesPerChunk)).get();
  for (std::size_t at = nodesPerChunk; at > 0; --at) {
    chunk[at - 1].first.word = std::bit_cast<std::uint64_t>(std::exchange(free_, &chunk[at - 1]));
  }
}

std::size_t Scheduler::externalBytes() const {
  return chunks_.size() * nodesPerChunk * sizeof(StreamNode) + leaves_.bytes() + path_.bytes();
}

void Scheduler::traceRoots(Heap& heap) {
  for (const std::size_t index : youngLeaves_) {
    leaves_[index].isYoung = false;
    if (!heap.collectingAll()) heap.trace(leaves_[index].value);
  }
  youngLeaves_.clear();
  if (!heap.collectingAll()) return;
  for (Leaf& each : leaves_) heap.trace(each.value);
}

Stream Scheduler::leaf(Stream::Kind kind, Value value) {
  if (freeLeaf_ < 0) {
    freeLeaf_ = static_cast<std::int64_t>(leaves_.size());
    leaves_.push({Value::fixnum(-1), false});
  }
  const auto index = static_cast<std::size_t>(freeLeaf_);
  freeLeaf_ = std::exchange(leaves_[index].value, value).asFixnum();
  if (!std::exchange(leaves_[index].isYoung, true)) youngLeaves_.push(index);
  ++leafCount_;
  return {index << Stream::payloadShift | Stream::settledFlag | static_cast<std::uint64_t>(kind),
          0};
}

Value Scheduler::takeLeaf(Stream stream) {
  const std::size_t index = stream.word >> Stream::payloadShift;
  --leafCount_;
  const Value nextFree = Value::fixnum(std::exchange(freeLeaf_, static_cast<std::int64_t>(index)));
  return std::exchange(leaves_[index].value, nextFree);
}

void Scheduler::discard(Stream stream) {
  std::vector<Stream> waiting;
  for (;;) {
    if (stream.hasNode()) {
      const StreamNode held = take(stream);
      waiting.insert(waiting.end(), {held.first, held.second});
    } else if (!stream.isEnd()) {
      takeLeaf(stream);
    }
    if (waiting.empty()) return;
    stream = waiting.back();
    waiting.pop_back();
  }
}

Stream Scheduler::join(Turns turns, Stream source, std::uint64_t count) {
  // A lone answer is what follows from it.
  for (; count > 0 && source.kind() == Stream::Kind::Answer && source.node().second.isEmpty();
       --count) {
    replaceKeepingDelay(source, take(source).first);
  }
  if (count == 0 || source.isEnd()) return source;
  return make(Stream::Kind::Join, flagOf(turns), source, Stream::endAfter(count));
}

Stream Scheduler::commit(Turns turns, Stream test, Stream alternative, std::uint64_t count,
                         bool once) {
  const Stream details =
      make(Stream::Kind::Join, flagOf(turns), alternative, Stream::endAfter(count));
  return make(Stream::Kind::Commit, once ? Stream::variantFlag : 0, test, details);
}

[[gnu::always_inline]] inline Stream* Scheduler::reduceMerge(Stream& stream) {
  auto& [first, second] = stream.node();
  if (first.delay > 0) {
    if (!second.isSettled()) return &second;
    // They suspend in turn until one of them has something else to do.
    if (first.delay > second.delay) {
      std::swap(first, second);
      --second.delay;
      ++stream.delay;
    }
    stream.delay += 2 * first.delay;
    second.delay -= std::exchange(first.delay, 0);
  }
  if (first.isEnd()) {
    replaceKeepingDelay(stream, take(stream).second);
  } else if (first.kind() == Stream::Kind::Answer) {
    const Turns turns = turnsIn(stream);
    const StreamNode held = take(stream);
    Stream& rest = held.first.node().second;
    rest = turns == Turns::AtAnswersToo ? merge(turns, held.second, rest)
                                        : merge(turns, rest, held.second);
    stream.word = held.first.word;
  } else {
    stream.word |= Stream::settledFlag;
  }
  return nullptr;
}

/// The source has reached its end or an answer.
void Scheduler::reduceJoin(Stream& stream) {
  const Turns turns = turnsIn(stream);
  const auto [source, count] = take(stream);
  if (source.isEnd()) return replaceKeepingDelay(stream, source);
  const auto [following, rest] = take(source);
  replaceKeepingDelay(stream,
                      join(turns, merge(turns, following, join(turns, rest, 1)), count.delay - 1));
}

/// The test has reached its end or an answer.
void Scheduler::reduceCommit(Stream& stream) {
  const auto [test, details] = take(stream);
  const auto [alternative, count] = take(details);
  if (test.isEnd()) return replaceKeepingDelay(stream, alternative);
  discard(alternative);
  if (stream.isVariant()) discard(std::exchange(test.node().second, {}));
  replaceKeepingDelay(stream, join(turnsIn(details), test, count.delay));
}

[[gnu::always_inline]] inline Stream* Scheduler::reduce(Stream& stream) {
  Stream& first = stream.node().first;
  if (!first.isSettled()) return &first;
  if (stream.kind() == Stream::Kind::Merge) return reduceMerge(stream);
  stream.delay += std::exchange(first.delay, 0);
  if (stream.kind() == Stream::Kind::Join && first.kind() == Stream::Kind::Join &&
      stream.isVariant() == first.isVariant()) {
    // Two joins in a row are one with their counts added, which shortens the way to the front.
    const StreamNode inner = take(first);
    first = inner.first;
    stream.node().second.delay += inner.second.delay;
  } else if (!first.isEnd() && first.kind() != Stream::Kind::Answer) {
    stream.word |= Stream::settledFlag;
  } else if (stream.kind() == Stream::Kind::Join) {
    reduceJoin(stream);
  } else {
    reduceCommit(stream);
  }
  return nullptr;
}

void Scheduler::settle(Stream& stream) {
  const std::size_t bottom = path_.size();
  for (Stream* current = &stream;;) {
    if (!current->isSettled()) {
      runtime_.spend();
      if (Stream* part = reduce(*current)) path_.push(std::exchange(current, part));
    } else if (path_.size() > bottom) {
      current = path_.pop();
    } else {
      return;
    }
  }
}

void Scheduler::supply(Stream stream) { *front_ = stream; }

Scheduler::Turn Scheduler::next() {
  using enum Stream::Kind;
  // The streams around the front need no second look while it still leads straight to a branch.
  Stream* current = front_;
  settle(*current);
  while (!path_.empty() && (current->delay > 0 || current->isEnd() || current->kind() == Answer)) {
    current = path_.pop();
    // One step nearly always does it.
    reduce(*current);
    if (!current->isSettled()) settle(*current);
  }
  warmFor_ -= std::min(warmFor_, std::exchange(current->delay, 0));
  front_ = current;
  if (leafCount_ > leavesThatFitInCache && warmFor_ == 0 && path_.empty()) prefetchUpcoming();
  if (current->isEnd()) return {End, Value::absent()};
  if (current->kind() == Answer) {
    const auto [following, rest] = take(*current);
    *current = rest;
    return {Result, takeLeaf(following)};
  }
  const std::size_t depth = path_.size();
  for (; current->kind() != Parked; current = &current->node().first) {
    current->word &= ~Stream::settledFlag;
    path_.push(current);
  }
  runtime_.spend(static_cast<std::int64_t>(path_.size() - depth));
  front_ = current;
  return {Parked, takeLeaf(std::exchange(*current, {}))};
}

}  // namespace relata::solver
