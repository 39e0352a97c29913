#include "solver/explain/profile.h"

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "base/text.h"
#include "solver/explain/written_search.h"

namespace relata::solver {
namespace {

/// Bundled code counts towards the user's call that leads to it.
class CallCounter final : public WrittenSearch {
 public:
  using WrittenSearch::WrittenSearch;

  struct Site {
    Span span;
    std::uint64_t calls = 0;
  };
  std::vector<Site> sites;
  std::uint64_t total = 0;

 private:
  std::int64_t enters(Place call) override {
    const auto [index, added] = indices_.try_emplace(call.shown().task().node, sites.size());
    if (added) sites.push_back({call.span()});
    ++sites[index->second].calls;
    ++total;
    return 1;
  }

  std::unordered_map<const Node*, std::size_t> indices_;
};

}  // namespace

std::vector<Note> profileCalls(Interpreter& interpreter, Value query, std::uint64_t mostSteps) {
  constexpr std::size_t mostSites = 3;
  constexpr std::uint64_t leastPercent = 5;
  CallCounter counter(interpreter, query);
  counter.run(mostSteps);
  std::ranges::stable_sort(counter.sites, std::greater<>(), &CallCounter::Site::calls);
  std::vector<Note> notes;
  for (const CallCounter::Site& site : counter.sites) {
    const std::uint64_t percent = (100 * site.calls + counter.total / 2) / counter.total;
    if (notes.size() == mostSites || percent < leastPercent) break;
    notes.push_back({site.span, format("{}% of the calls in a sample of the search are made at {}",
                                       percent, excerpt(site.span.text()))});
  }
  return notes;
}

}  // namespace relata::solver
