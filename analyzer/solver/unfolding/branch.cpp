#include "solver/unfolding/branch.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace relata::solver {

Branch Branches::takeFirst() {
  Branch branch = std::move(items.front());
  items.pop_front();
  return branch;
}

Branch Branches::takeLast() {
  Branch branch = std::move(items.back());
  items.pop_back();
  return branch;
}

void Branches::append(Branches& others) {
  std::ranges::move(others.items, std::back_inserter(items));
  others.items.clear();
}

void Branches::appendReversed(Branches& others) {
  while (!others.items.empty()) items.push_back(others.takeLast());
}

void Branches::traceRoots(Heap& heap) {
  for (Branch& branch : items) {
    heap.trace(branch.map);
    heap.trace(branch.goals);
  }
}

Branch Frontier::take() {
  // A dive that lasts as long as the whole search before it may never come back.
  constexpr std::uint64_t shortestDive = 256;
  if (++turns_ > endOfDive_) {
    queue_.append(dive_);
    endOfDive_ = 2 * turns_ + shortestDive;
  }
  stepsWhenTaken_ = runtime_.stepsSpent();
  diving_ = queue_.items.empty() || lead_ < 0;
  return diving_ && !dive_.items.empty() ? dive_.takeLast() : queue_.takeFirst();
}

void Frontier::add(Branches& branches) {
  const auto spent = static_cast<std::int64_t>(runtime_.stepsSpent() - stepsWhenTaken_);
  if (turns_ > 0)
    lead_ = queue_.items.empty() ? 0 : lead_ + (diving_ ? spent : -spent * queueWeight_);
  diving_ ? dive_.appendReversed(branches) : queue_.append(branches);
}

}  // namespace relata::solver
