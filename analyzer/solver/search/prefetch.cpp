// In a wide search, most of a turn would go in waiting for memory on the way down to its branch.
// The counts of suspensions say which branches come next, and fetching those side by side makes the
// waits overlap. Nothing here changes what the search does.

#include <algorithm>
#include <array>

#include "solver/search/stream.h"

namespace relata::solver {
namespace {

constexpr std::size_t turnsWanted = 24;
constexpr std::size_t wordsPerCacheLine = 8;
constexpr std::size_t mostFronts = 256;
constexpr std::size_t mostLevels = 200;
constexpr std::uint64_t furthestHorizon = 1U << 20U;

/// A stream, with its place in time counted in suspensions of the root.
struct Front {
  const Stream* stream;
  std::uint64_t start;
  /// What one of its own suspensions takes: twice as long below each merge.
  std::uint64_t pace;

  std::uint64_t firstEvent() const {
    return start + std::min(stream->delay, furthestHorizon) * pace;
  }
};

/// Fetches the nodes that lead to the parked branches whose turns come within `horizon`, a level
/// at a time, and calls `reach` with each branch's stream.
template <class Reachability>
void followFronts(const Stream& root, std::uint64_t horizon, Reachability&& reach) {
  std::array<Front, mostFronts> fronts;
  fronts[0] = {&root, 0, 1};
  for (std::size_t level = 0, count = 1; count > 0 && level < mostLevels; ++level) {
    // Backwards, so that a front can be added or removed at the end.
    for (std::size_t at = count; at-- > 0;) {
      Front& front = fronts[at];
      const Stream& stream = *front.stream;
      if (!stream.hasNode() || stream.kind() == Stream::Kind::Answer) {
        if (stream.kind() == Stream::Kind::Parked) reach(stream);
        front = fronts[--count];
        continue;
      }
      const StreamNode& node = stream.node();
      front.start = front.firstEvent();
      front.stream = &node.first;
      __builtin_prefetch(node.first.address());
      if (stream.kind() != Stream::Kind::Merge || front.pace > horizon) continue;
      const Front second{&node.second, front.start + front.pace, 2 * front.pace};
      front.pace *= 2;
      if (second.firstEvent() > horizon || count == fronts.size()) continue;
      __builtin_prefetch(node.second.address());
      fronts[count++] = second;
    }
  }
}

}  // namespace

void Scheduler::prefetchUpcoming() {
  std::array<const Value*, mostFronts> branches;
  std::size_t count = 0;
  followFronts(root_, horizon_, [&](const Stream& parked) {
    if (count == branches.size()) return;
    branches[count] = &leaves_[parked.word >> Stream::payloadShift].value;
    __builtin_prefetch(branches[count++]);
  });
  for (const Value* branch : std::span(branches).first(count)) {
    __builtin_prefetch(branch->address());
    __builtin_prefetch(branch->address() + wordsPerCacheLine - 1);
  }
  for (const Value* branch : std::span(branches).first(count)) {
    for (const Value field : branch->asObject().values().subspan(1))
      __builtin_prefetch(field.address());
  }
  warmFor_ = horizon_;
  if (count < turnsWanted) horizon_ = std::min(horizon_ + horizon_ / 4 + 1, furthestHorizon);
  if (count > 2 * turnsWanted) horizon_ = horizon_ / 2 + 1;
}

}  // namespace relata::solver
