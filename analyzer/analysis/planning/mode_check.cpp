#include "analysis/planning/mode_check.h"

#include "analysis/termination/bounded_search.h"

namespace relata::analysis {
namespace {

constexpr std::int64_t fuelToCountAnswers = 12'000;

/// Compares a query's answers with what its count and its test ask for.
void countAnswers(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter,
                  ModeCheck& modeCheck) {
  const Relation& query = summaries[id];
  const BoundedSearchOptions options{.fuel = fuelToCountAnswers,
                                     .countsOpenAnswers = query.expectsGround,
                                     .enough = query.limit.value_or(query.expectedCount)};
  BoundedSearchResult bounded = runBoundedSearch(summaries, id, interpreter, options);
  const bool isBounded = bounded.provesTermination();
  if (isBounded || (bounded.exhaustive && bounded.answers == 0))
    modeCheck.mostAnswers = bounded.answers;
  if (modeCheck.mostAnswers == 0U && query.expectedCount != 0)
    modeCheck.deadEnd = std::move(bounded.furthestFailure);
  const bool areAllOpen = isBounded && bounded.openAnswers == bounded.answers;
  const bool areAllShown = !query.limit || (isBounded && bounded.answers <= *query.limit);
  if (bounded.openAnswers != 0 && (areAllOpen || areAllShown)) {
    modeCheck.instantiation.outputs.push_back(
        {bounded.openParameter, !areAllOpen, {}, bounded.openParameter});
  }
}

}  // namespace

ModeCheck checkQuery(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter) {
  const Relation& query = summaries[id];
  ModeCheck modeCheck;
  if (query.purpose == relations::Purpose::Withheld || query.limit == 0U) return modeCheck;
  modeCheck.instantiation = findInstantiationErrors(summaries, id, 0, 0, interpreter);
  if (!modeCheck.instantiation.uses.empty()) return modeCheck;
  if (query.expectedCount != 0 || (query.limit && summaries.traitsOf(id).recursion)) {
    countAnswers(summaries, id, interpreter, modeCheck);
  }
  const bool wantsTooMany =
      !query.limit || modeCheck.mostAnswers.value_or(*query.limit) < *query.limit;
  if (wantsTooMany || summaries.dialect().suspension != DialectTraits::Suspension::Forms) {
    modeCheck.loop = findLoop(summaries, id, 0, interpreter);
  }
  if (modeCheck.loop && !wantsTooMany && !modeCheck.loop->precedesAnswers) modeCheck.loop.reset();
  if (modeCheck.loop)
    modeCheck.terminatingOrder = findTerminatingOrder(summaries, id, 0, *modeCheck.loop);
  return modeCheck;
}

ModeCheck checkMode(const Summaries& summaries, RelationId id, Mode in, Mode out,
                    AbstractInterpreter& interpreter) {
  ModeCheck modeCheck;
  modeCheck.instantiation = findInstantiationErrors(summaries, id, in, out, interpreter);
  if (!modeCheck.instantiation.uses.empty()) return modeCheck;
  modeCheck.loop = findLoop(summaries, id, in, interpreter);
  if (modeCheck.loop)
    modeCheck.terminatingOrder = findTerminatingOrder(summaries, id, in, *modeCheck.loop);
  return modeCheck;
}

ModeCheck checkAnyMode(const Summaries& summaries, RelationId id,
                       AbstractInterpreter& interpreter) {
  ModeCheck modeCheck;
  // A mode cannot speak for parameters past the 64th.
  if (summaries[id].parameterCount > 64) return modeCheck;
  modeCheck.instantiation.uses =
      findInstantiationErrors(summaries, id, ~Mode{0}, 0, interpreter).uses;
  return modeCheck;
}

}  // namespace relata::analysis
