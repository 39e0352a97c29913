#include "analysis/trial.h"

#include "analysis/census.h"

namespace relata::analysis {
namespace {

constexpr std::int64_t fuelToCountAnswers = 12'000;

/// Compares a query's answers with what its count and its test ask for.
void countAnswers(const Knowledge& knowledge, RelationId id, Machine& machine, Trial& trial) {
  const Relation& query = knowledge[id];
  const CensusOptions options{.fuel = fuelToCountAnswers,
                              .countsOpenAnswers = query.expectsGround,
                              .enough = query.limit.value_or(query.expectedCount)};
  Census census = takeCensus(knowledge, id, machine, options);
  const bool isBounded = census.provesTermination();
  if (isBounded || (census.exhaustive && census.answers == 0)) trial.mostAnswers = census.answers;
  if (trial.mostAnswers == 0U && query.expectedCount != 0)
    trial.deadEnd = std::move(census.furthestFailure);
  const bool areAllOpen = isBounded && census.openAnswers == census.answers;
  const bool areAllShown = !query.limit || (isBounded && census.answers <= *query.limit);
  if (census.openAnswers != 0 && (areAllOpen || areAllShown)) {
    trial.needs.outputs.push_back({census.openParameter, !areAllOpen, {}, census.openParameter});
  }
}

}  // namespace

Trial tryQuery(const Knowledge& knowledge, RelationId id, Machine& machine) {
  const Relation& query = knowledge[id];
  Trial trial;
  if (query.purpose == relations::Purpose::Withheld || query.limit == 0U) return trial;
  trial.needs = findNeeds(knowledge, id, 0, 0, machine);
  if (!trial.needs.uses.empty()) return trial;
  if (query.expectedCount != 0 || (query.limit && knowledge.traitsOf(id).recursion)) {
    countAnswers(knowledge, id, machine, trial);
  }
  const bool wantsTooMany = !query.limit || trial.mostAnswers.value_or(*query.limit) < *query.limit;
  if (wantsTooMany || knowledge.model().dialect != Dialect::Faster) {
    trial.loop = findLoop(knowledge, id, 0, machine);
  }
  if (trial.loop && !wantsTooMany && !trial.loop->precedesAnswers) trial.loop.reset();
  if (trial.loop) trial.remedy = findRemedy(knowledge, id, 0, *trial.loop);
  return trial;
}

Trial tryMode(const Knowledge& knowledge, RelationId id, Mode in, Mode out, Machine& machine) {
  Trial trial;
  trial.needs = findNeeds(knowledge, id, in, out, machine);
  if (!trial.needs.uses.empty()) return trial;
  trial.loop = findLoop(knowledge, id, in, machine);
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
