#include "analysis/reports/directions.h"

#include <algorithm>
#include <bit>
#include <tuple>

namespace relata::analysis {
namespace {

constexpr std::uint32_t mostParametersCombined = 6;
constexpr std::size_t mostInferredModes = 6;

Direction examine(const Analysis& analysis, RelationId id, Mode in) {
  Analysis::OnDemand& demand = analysis.onDemand;
  Direction direction{in, demand.written.groundness().after(id, in)};
  if (demand.written.verdictOf(id, in).terminates) {
    direction.termination = Termination::Terminates;
    return direction;
  }
  AbstractInterpreter interpreter;
  if (findLoop(analysis.summaries, id, in, interpreter)) {
    direction.termination = Termination::Diverges;
  }
  direction.endsWhenReordered = demand.best.verdictOf(id, in).terminates;
  return direction;
}

/// From the least demanding to the most. With many parameters, only the ends of that range.
std::vector<Mode> candidateModes(std::uint32_t count, Mode required) {
  const Mode all = allBits(count);
  std::vector<Mode> modes{required, all};
  if (count <= mostParametersCombined) {
    for (Mode mode = 0; mode < all; ++mode) modes.push_back(mode | required);
  }
  for (std::uint32_t i = 0; i < std::min(count, 2 * mostParametersCombined); ++i) {
    modes.push_back(required | bitOf(i));
    modes.push_back(required | (all & ~bitOf(i)));
  }
  std::sort(modes.begin(), modes.end(), [](Mode one, Mode other) {
    return std::pair(std::popcount(one), one) < std::pair(std::popcount(other), other);
  });
  modes.erase(std::unique(modes.begin(), modes.end()), modes.end());
  return modes;
}

int endingRank(const Direction& direction) {
  if (direction.termination == Termination::Terminates) return 2;
  return direction.endsWhenReordered ? 1 : 0;
}

std::vector<Direction> inferDirections(const Analysis& analysis, RelationId id) {
  const std::uint32_t count = analysis.summaries[id].parameterCount;
  const auto groundsAll = [&](const Direction& each) { return each.out == allBits(count); };
  std::vector<Direction> found;
  for (const Mode in : candidateModes(count, requiredOf(analysis, id))) {
    const auto isImplied = [&](const Direction& direction) {
      return std::any_of(found.begin(), found.end(), [&](const Direction& weaker) {
        return (weaker.in & ~in) == 0 && endingRank(weaker) >= endingRank(direction) &&
               (groundsAll(weaker) || !groundsAll(direction));
      });
    };
    if (isImplied({in, allBits(count), false, Termination::Terminates})) continue;
    const Direction direction = examine(analysis, id, in);
    if ((groundsAll(direction) || endingRank(direction) != 0) && !isImplied(direction)) {
      found.push_back(direction);
    }
  }
  // The most useful first; among equals, those whose inputs come earliest.
  std::stable_sort(found.begin(), found.end(), [&](const Direction& one, const Direction& other) {
    const auto rankOf = [&](const Direction& each) {
      return std::tuple(!groundsAll(each), each.in == allBits(count), -endingRank(each), each.in);
    };
    return rankOf(one) < rankOf(other);
  });
  found.resize(std::min(found.size(), mostInferredModes));
  return found;
}

}  // namespace

Mode requiredOf(const Analysis& analysis, RelationId id) {
  const std::uint32_t count = analysis.summaries[id].parameterCount;
  Planner& planner = analysis.onDemand.best;
  Mode required = allBits(count);
  if (!analysis.summaries.traitsOf(id).use || !planner.verdictOf(id, required).ready) return 0;
  for (std::uint32_t i = std::min(count, 64U); i-- > 0;) {
    if (planner.verdictOf(id, required & ~bitOf(i)).ready) required &= ~bitOf(i);
  }
  return required;
}

std::vector<Direction> directionsOf(const Analysis& analysis, RelationId id) {
  if (analysis.summaries[id].isQuery()) return {examine(analysis, id, 0)};
  std::vector<Direction> directions;
  for (const DeclaredMode& mode : analysis.declarations.of(id)) {
    directions.push_back(examine(analysis, id, mode.in));
    directions.back().declared = true;
  }
  for (const Direction& inferred : inferDirections(analysis, id)) {
    const auto same = [&](const Direction& each) { return each.in == inferred.in; };
    if (std::none_of(directions.begin(), directions.end(), same)) directions.push_back(inferred);
  }
  return directions;
}

}  // namespace relata::analysis
