#include "analysis/trial.h"

#include "analysis/census.h"

namespace relata::analysis {
namespace {

constexpr std::int64_t fuelToCountAnswers = 12'000;

}  // namespace

Trial tryQuery(const Knowledge& knowledge, RelationId id, Machine& machine) {
  const Relation& query = knowledge[id];
  Trial trial;
  if (query.purpose == relations::Purpose::Withheld || query.limit == 0U) return trial;
  trial.needs = findNeeds(knowledge, id, 0, 0, machine);
  if (!trial.needs.uses.empty()) return trial;
  const bool recurs = knowledge.traitsOf(id).recursion;
  const bool expectsAnswers = query.purpose == relations::Purpose::ExpectsAnswers;
  bool wantsTooMany = !query.limit;
  if (expectsAnswers || (query.limit && recurs)) {
    const CensusOptions options{.fuel = fuelToCountAnswers, .enough = query.limit.value_or(1)};
    Census census = takeCensus(knowledge, id, machine, options);
    wantsTooMany |= census.provesTermination();
    trial.mostAnswers = census.answers;
    if (expectsAnswers && census.exhaustive && census.answers == 0) {
      trial.deadEnd = std::move(census.furthestFailure);
    }
  }
  if (wantsTooMany || knowledge.model().dialect == Dialect::Trs2) {
    trial.loop = findLoop(knowledge, id, 0, machine, fuelToFindLoop);
  }
  // Without a suspension, the second edition is in its loop before it counts an answer.
  if (trial.loop && !wantsTooMany && !trial.loop->spinsFromStart) trial.loop.reset();
  if (trial.loop) trial.remedy = findRemedy(knowledge, id, 0, *trial.loop);
  return trial;
}

Trial tryMode(const Knowledge& knowledge, RelationId id, Mode in, Mode out, Machine& machine) {
  Trial trial;
  trial.needs = findNeeds(knowledge, id, in, out, machine);
  if (!trial.needs.uses.empty()) return trial;
  trial.loop = findLoop(knowledge, id, in, machine, fuelToFindLoop);
  if (trial.loop) trial.remedy = findRemedy(knowledge, id, in, *trial.loop);
  return trial;
}

Trial tryAnyMode(const Knowledge& knowledge, RelationId id, Machine& machine) {
  Trial trial;
  // A mode cannot speak for parameters past the 64th.
  if (knowledge[id].parameterCount > 64) return trial;
  trial.needs.uses = findNeeds(knowledge, id, ~Mode{0}, 0, machine).uses;
  return trial;
}

}  // namespace relata::analysis
