#include "workspace/reach.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace relata::workspace {
namespace {

/// Marks each region that mentions one of `names`, whose own name then counts too.
void markMentioners(const std::vector<Region>& regions, std::unordered_set<Symbol> names,
                    std::vector<bool>& marked) {
  // Later forms mostly use earlier ones, so a pass or two is enough. Past a few, all are marked.
  constexpr int maxPasses = 8;
  const auto isNamed = [&](Symbol name) { return names.contains(name); };
  for (int pass = 0; pass < maxPasses; ++pass) {
    const std::size_t known = names.size();
    for (std::size_t index = 0; index < regions.size() && known > 0; ++index) {
      const FormFacts& facts = *regions[index].facts;
      if (marked[index] || std::ranges::none_of(facts.mentions, isNamed)) continue;
      marked[index] = true;
      if (facts.defines) names.insert(facts.defines);
    }
    if (names.size() == known) return;
  }
  marked.assign(regions.size(), true);
}

/// Marks the definitions of all that the marked regions mention, and so on.
void markDefinitions(const std::vector<Region>& regions, std::vector<bool>& marked) {
  std::unordered_multimap<Symbol, std::size_t> unmarked(regions.size());
  std::vector<std::size_t> pending;
  for (std::size_t index = 0; index < regions.size(); ++index) {
    if (marked[index]) {
      pending.push_back(index);
    } else if (const Symbol name = regions[index].facts->defines) {
      unmarked.emplace(name, index);
    }
  }
  while (!pending.empty()) {
    const FormFacts& facts = *regions[pending.back()].facts;
    pending.pop_back();
    for (const Symbol name : facts.mentions) {
      while (const auto definition = unmarked.extract(name)) {
        marked[definition.mapped()] = true;
        pending.push_back(definition.mapped());
      }
    }
  }
}

}  // namespace

std::optional<Reach> reachOfEdit(const Regions& before, const Regions& after, SharedEnds shared) {
  std::unordered_set<Symbol> names;
  for (const Regions* version : {&before, &after}) {
    for (std::size_t index = shared.front; index + shared.back < version->items.size(); ++index) {
      const FormFacts& facts = *version->items[index].facts;
      if (facts.hasUnknownReach) return std::nullopt;
      if (facts.defines) names.insert(facts.defines);
    }
  }
  std::vector<bool> affected(after.items.size());
  std::fill(affected.begin() + shared.front, affected.end() - shared.back, true);
  markMentioners(after.items, std::move(names), affected);

  std::vector<bool> needed = affected;
  for (std::size_t index = 0; index < after.items.size(); ++index) {
    if (!after.items[index].facts->hasUnknownReach) continue;
    if (affected[index]) return std::nullopt;
    needed[index] = true;
  }
  // Brackets are repaired by the layout of the forms around them.
  for (std::size_t index = 1; index < after.items.size(); ++index) {
    if (after.items[index - 1].repaired || after.items[index].repaired)
      needed[index - 1] = needed[index] = true;
  }
  // The first region holds any `#lang` line.
  needed.front() = true;
  markDefinitions(after.items, needed);
  return Reach{std::move(affected), std::move(needed)};
}

}  // namespace relata::workspace
