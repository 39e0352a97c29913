#include "analysis/termination/size_change.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace relata::analysis {
namespace {

constexpr std::size_t mostCompositions = 50'000;

SizeChange compose(const SizeChange& first, const SizeChange& second) {
  std::map<std::pair<VariableId, VariableId>, Change> best;
  for (const SizeChange::Arc& in : first.arcs) {
    for (const SizeChange::Arc& out : second.arcs) {
      if (in.argument != out.parameter) continue;
      Change& change = best[{in.parameter, out.argument}];
      change = std::max({change, in.change, out.change});
    }
  }
  SizeChange both{first.caller, second.callee, {}};
  for (const auto& [ends, change] : best) both.arcs.push_back({ends.first, ends.second, change});
  return both;
}

bool mayRepeatForEver(const SizeChange& chain) {
  const auto descends = [](const SizeChange::Arc& arc) {
    return arc.parameter == arc.argument && arc.change == Change::Smaller;
  };
  return chain.caller == chain.callee &&
         std::none_of(chain.arcs.begin(), chain.arcs.end(), descends) &&
         compose(chain, chain) == chain;
}

}  // namespace

bool alwaysDescends(std::span<const SizeChange> calls) {
  std::set<SizeChange> chains(calls.begin(), calls.end());
  std::multimap<std::uint32_t, SizeChange> byCaller;
  for (const SizeChange& call : chains) byCaller.emplace(call.caller, call);
  std::vector<SizeChange> pending(chains.begin(), chains.end());
  std::size_t work = 0;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    const SizeChange chain = std::move(pending[i]);
    if (mayRepeatForEver(chain)) return false;
    const auto [first, last] = byCaller.equal_range(chain.callee);
    for (auto next = first; next != last; ++next) {
      work += 1 + chain.arcs.size() * next->second.arcs.size() / 64;
      if (work > mostCompositions) return false;
      SizeChange longer = compose(chain, next->second);
      if (chains.insert(longer).second) pending.push_back(std::move(longer));
    }
  }
  return true;
}

}  // namespace relata::analysis
