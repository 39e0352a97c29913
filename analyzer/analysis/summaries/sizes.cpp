#include "analysis/summaries/sizes.h"

#include <algorithm>
#include <map>

#include "analysis/summaries/development.h"

namespace relata::analysis {
namespace {

constexpr std::size_t largestSizedComponent = 8;
constexpr std::uint32_t mostSizedParameters = 8;
constexpr std::uint32_t mostSummedParameters = 4;
constexpr int deepestSizedCall = 40;
constexpr int mostPromisesInProof = 3;

/// A constant, plus the size of each variable times its coefficient.
struct SizeSum {
  std::int64_t constant = 0;
  std::map<Ref, std::int64_t> coefficients;

  void add(AbstractStore& store, Ref ref, std::int64_t times) {
    for (ref = store.resolve(ref); store[ref].tag == Cell::Tag::Pair && store.spend();
         ref = store.resolve(store[ref].second)) {
      constant += times;
      add(store, store[ref].first, times);
    }
    if (store[ref].tag != Cell::Tag::Atom) coefficients[ref] += times;
  }

  SizeSum minus(const SizeSum& other) const {
    SizeSum difference = *this;
    difference.constant -= other.constant;
    for (const auto& [variable, times] : other.coefficients)
      difference.coefficients[variable] -= times;
    return difference;
  }
};

/// Shows that `gap` is not negative, or even positive, by taking from it sums known not to be.
Change prove(AbstractStore& store, const SizeSum& gap, std::span<const SizeSum> known, int steps) {
  const auto debt = std::find_if(gap.coefficients.begin(), gap.coefficients.end(),
                                 [](const auto& entry) { return entry.second < 0; });
  if (debt == gap.coefficients.end()) {
    return static_cast<Change>(std::clamp<std::int64_t>(gap.constant + 1, 0, 2));
  }
  Change best = Change::Unknown;
  for (const SizeSum& sum : known) {
    if (steps == 0 || best == Change::Smaller || !store.spend()) break;
    const auto pays = sum.coefficients.find(debt->first);
    if (pays == sum.coefficients.end() || pays->second >= 0) continue;
    best = std::max(best, prove(store, gap.minus(sum), known, steps - 1));
  }
  return best;
}

}  // namespace

Change Sizes::compare(AbstractStore& store, std::span<const Ref> terms, Ref bound,
                      std::span<const MadeCall> calls) {
  SizeSum gap;
  gap.add(store, bound, 1);
  for (const Ref term : terms) gap.add(store, term, -1);
  Change change = prove(store, gap, {}, 0);
  if (change == Change::Unknown) {
    std::vector<SizeSum> known;
    for (const MadeCall& call : calls) {
      for (const Promise& promise : promisesOf(call.callee)) {
        SizeSum& sum = known.emplace_back();
        sum.constant = promise.change == Change::Smaller ? -1 : 0;
        sum.add(store, call.arguments + promise.whole, 1);
        for (const VariableId part : promise.parts) sum.add(store, call.arguments + part, -1);
      }
    }
    change = prove(store, gap, known, mostPromisesInProof);
  }
  return store.exhausted() ? Change::Unknown : change;
}

const std::vector<Sizes::Promise>& Sizes::promisesOf(RelationId id) {
  if (!promises_.contains(id)) {
    const Components& components = summaries_.components();
    const std::span<const RelationId> members = components.members(components.of(id));
    ++depth_;
    if (members.size() <= largestSizedComponent && depth_ <= deepestSizedCall) infer(members);
    --depth_;
  }
  return promises_[id];
}

/// By induction on the derivation: promise everything, and take back what some branch breaks.
void Sizes::infer(std::span<const RelationId> component) {
  for (const RelationId id : component) {
    std::vector<Promise>& promises = promises_[id];
    const std::uint32_t count = summaries_[id].parameterCount;
    for (VariableId whole = 0; whole < count && count <= mostSizedParameters; ++whole) {
      for (VariableId one = 0; one < count; ++one) {
        if (one == whole) continue;
        promises.push_back({{one}, whole});
        for (VariableId other = one + 1; other < count && count <= mostSummedParameters; ++other) {
          if (other != whole) promises.push_back({{one, other}, whole});
        }
      }
    }
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const RelationId id : component) changed |= weaken(id);
  }
}

bool Sizes::weaken(RelationId id) {
  std::vector<Promise> kept = promises_[id];
  if (kept.empty()) return false;
  const Relation& relation = summaries_[id];
  AbstractInterpreter interpreter;
  interpreter.reset(20 * fuelToDevelop(relation), summaries_.allowsCycles(),
                    AbstractInterpreter::HostTerms::Unknown);
  const Frame frame = interpreter.enter(relation);
  Development development(summaries_, id, interpreter, frame, {});
  bool changed = false;
  development.run(0, [&] {
    std::vector<MadeCall> calls;
    for (const GoalId atom : development.atoms()) {
      if (frame[atom].kind != Goal::Kind::Call) continue;
      calls.push_back({relation.calleeOf(frame[atom]), interpreter.buildAll(frame, frame[atom])});
    }
    for (Promise& promise : kept) {
      std::vector<Ref> parts;
      parts.reserve(promise.parts.size());
      for (const VariableId part : promise.parts) parts.push_back(frame.base + part);
      const Change change = compare(interpreter, parts, frame.base + promise.whole, calls);
      changed |= change < promise.change;
      promise.change = std::min(promise.change, change);
    }
    std::erase_if(kept, [](const Promise& promise) { return promise.change == Change::Unknown; });
    return !kept.empty();
  });
  if (interpreter.exhausted()) kept.clear();
  promises_[id] = kept;
  return changed || interpreter.exhausted();
}

}  // namespace relata::analysis
