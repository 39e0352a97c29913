// The half of the tracer that passes suspensions, answers and ends up through the streams.

#include <algorithm>
#include <utility>

#include "trace/tracer.h"

namespace relata::trace {

std::size_t Tracer::externalBytes() const {
  return cells_.capacity() * sizeof(StreamCell) + activations_.capacity() * sizeof(Activation);
}

Tracer::Id Tracer::makeCell(const StreamCell& cell) {
  if (freeCells_.empty()) {
    cells_.push_back(cell);
    return static_cast<Id>(cells_.size() - 1);
  }
  const Id id = freeCells_.back();
  freeCells_.pop_back();
  cells_[id] = cell;
  return id;
}

Tracer::StreamCell Tracer::takeCell(Id id) {
  freeCells_.push_back(id);
  return std::exchange(cells_[id], {});
}

Tracer::BranchState Tracer::saveBranch() {
  BranchState saved = branch_;
  saved.map = runner_.store.snapshot();
  hold(saved.activation);
  // The next snapshot then copies only what has changed since this one.
  runner_.store.resume(saved.map);
  return saved;
}

/// A conjunction that nests to the left opens all its binds at once, and each runs one part. In the
/// others a bind runs all the parts that are left.
void Tracer::bindParts(const GoalTree& all, std::uint32_t first, Id activation) {
  const auto count = static_cast<std::uint32_t>(all.goals.size());
  for (std::uint32_t end = nestsLeft_ ? count : std::min(count, first + 1); end > first; --end) {
    path_.push_back(makeCell({.kind = StreamCell::Kind::Bind,
                              .turns = all.turns,
                              .branch = {&all, end - 1, hold(activation)}}));
  }
}

void Tracer::suspend() {
  Id stream = makeCell({.branch = saveBranch()});
  runner_.runtime.spend(static_cast<std::int64_t>(path_.size()));
  for (; !path_.empty(); path_.pop_back()) {
    StreamCell& cell = cells_[path_.back()];
    cell.first = std::exchange(stream, path_.back());
    if (cell.kind == StreamCell::Kind::Merge) std::swap(cell.first, cell.second);
  }
  stopBranch(stream);
}

void Tracer::stopBranch(Id rest) {
  front_ = rest;
  branch_.goal = nullptr;
  release(std::exchange(branch_.activation, 0));
}

/// False when no branch is left.
bool Tracer::resumeFront() {
  while (front_ == noStream || cells_[front_].kind != StreamCell::Kind::Parked) {
    if (front_ != noStream) {
      path_.push_back(std::exchange(front_, cells_[front_].first));
    } else if (path_.empty()) {
      return false;
    } else {
      passEnd();
    }
  }
  branch_ = takeCell(std::exchange(front_, noStream)).branch;
  runner_.unfolder.resume(branch_.map, runner_.runtime.nextAge);
  resumes();
  return true;
}

void Tracer::passEnd() {
  StreamCell cell = takeCell(path_.back());
  path_.pop_back();
  if (cell.kind == StreamCell::Kind::Merge) {
    front_ = cell.second;
    return;
  }
  if (cell.kind == StreamCell::Kind::Commit) {
    --openQuestions_;
    release(cell.second);
    BranchState& next = cell.branch;
    if (clauseOf(*next.goal, 0) == nullptr) {
      next.goal = &next.goal->goals[2];
      front_ = makeCell({.branch = next});
    } else if (clauseOf(*next.goal, ++next.index) != nullptr) {
      front_ = makeCell({.branch = next});
    }
  }
  if (front_ == noStream) release(cell.branch.activation);
}

bool Tracer::isInQuestion() const {
  return openQuestions_ > 0 && std::ranges::any_of(path_, [&](Id id) {
           return cells_[id].kind == StreamCell::Kind::Commit;
         });
}

bool Tracer::hasFallback() const {
  return openQuestions_ > 0 && std::ranges::any_of(path_, [&](Id id) {
           const BranchState& choice = cells_[id].branch;
           return cells_[id].kind == StreamCell::Kind::Commit &&
                  commitAt(*choice.goal, choice.index).goals[2].kind != GoalTree::Kind::Fail;
         });
}

/// True when it is an answer to the query. Otherwise the branch goes on at a bind.
bool Tracer::passAnswer() {
  Id rest = noStream;
  while (!path_.empty()) {
    runner_.runtime.spend();
    StreamCell cell = takeCell(path_.back());
    path_.pop_back();
    if (cell.kind == StreamCell::Kind::Commit) {
      commit(cell, rest);
    } else if (cell.kind == StreamCell::Kind::Merge) {
      cell.first = rest;
      if (cell.turns == Turns::AtAnswersToo) std::swap(cell.first, cell.second);
      rest = rest == noStream ? std::min(cell.first, cell.second) : makeCell(cell);
    } else {
      leaveUpTo(cell.branch.activation);
      branch_.goal = cell.branch.goal;
      branch_.index = cell.branch.index;
      if (nestsLeft_) goTo(branch_.goal->goals[branch_.index]);
      cell.first = rest;
      if (rest == noStream) {
        release(cell.branch.activation);
      } else {
        const Id others = makeCell(cell);
        path_.push_back(makeCell({StreamCell::Kind::Merge, cell.turns, noStream, others}));
      }
      return false;
    }
  }
  leaveUpTo(0);
  stopBranch(rest);
  return true;
}

/// The question has its first answer, so the rest of the clause takes its place in the path.
void Tracer::commit(const StreamCell& question, Id& rest) {
  --openQuestions_;
  const GoalTree& taken = commitAt(*question.branch.goal, question.branch.index);
  leaveUpTo(question.second);
  record(TraceEntry::Kind::Committed, activation().site, question.branch.index);
  if (taken.once) discard(std::exchange(rest, noStream));
  bindParts(taken.goals[1], 0, question.second);
  release(question.second);
  release(question.branch.activation);
}

void Tracer::discard(Id stream) {
  for (std::vector<Id> waiting{stream}; !waiting.empty();) {
    const Id id = waiting.back();
    waiting.pop_back();
    if (id == noStream) continue;
    const StreamCell cell = takeCell(id);
    waiting.push_back(cell.first);
    if (cell.kind == StreamCell::Kind::Merge) {
      waiting.push_back(cell.second);
      continue;
    }
    if (cell.kind == StreamCell::Kind::Commit) {
      --openQuestions_;
      release(cell.second, true);
    }
    release(cell.branch.activation, true);
  }
}

}  // namespace relata::trace
