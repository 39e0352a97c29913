#include "solver/compile/clause_index.h"

#include <algorithm>
#include <bit>
#include <map>
#include <string_view>
#include <utility>

#include "scheme/runtime/data.h"
#include "solver/compile/guards.h"

namespace relata::solver {
namespace {

/// Below this, trying each clause's guards costs less than hashing.
constexpr std::size_t leastIndexedClauses = 16;
constexpr std::size_t mostIndexColumns = 16;

/// The walked part of `term` at a `ClauseKey::path`. A variable on the way stands for it, and so
/// does absent when there is no such part.
Value partAtPath(Store& store, Value term, std::uint32_t path) {
  term = store.walk(term);
  for (std::uint32_t bit = std::bit_floor(path) >> 1U; bit != 0 && !term.isVariable(); bit >>= 1U) {
    if (!term.isPair()) return Value::absent();
    term = store.walk((path & bit) != 0 ? term.cdr() : term.car());
  }
  return term;
}

/// Equal terms have equal keys, and hardly any others do.
std::uint64_t indexKeyOf(Value term) {
  return term.is(Type::String)
             ? std::hash<std::string_view>()(textOf(term)) << 3U | Value::ObjectTag
             : term.bits();
}

}  // namespace

std::shared_ptr<const ClauseIndex> ClauseIndex::of(Runtime& runtime, const GoalTree& choice,
                                                   const std::function<bool(Slot)>& isReady) {
  if (choice.goals.size() < leastIndexedClauses) return nullptr;
  std::map<std::pair<Slot, std::uint32_t>, std::vector<Entry>> places;
  for (std::uint32_t clause = 0; clause < choice.goals.size(); ++clause) {
    runtime.spend();
    for (const ClauseKey& key : keysOf(choice.goals[clause], isReady)) {
      std::vector<Entry>& entries = places[{key.slot, key.path}];
      if (entries.empty() || entries.back().clause != clause) entries.push_back({clause, key.atom});
    }
  }
  auto index = std::make_shared<ClauseIndex>();
  index->clauseCount_ = choice.goals.size();
  for (const auto& [place, entries] : places) {
    if (2 * entries.size() >= choice.goals.size() && index->columns_.size() < mostIndexColumns)
      index->addColumn(place.first, place.second, entries);
  }
  return index->columns_.empty() ? nullptr : index;
}

void ClauseIndex::addColumn(Slot slot, std::uint32_t path, std::span<const Entry> entries) {
  Column& column = columns_.emplace_back(Column{slot, path});
  column.buckets.resize(std::bit_ceil(2 * entries.size()));
  for (const Entry& entry : entries) {
    const std::uint64_t key = indexKeyOf(entry.atom);
    Bucket& bucket = column.buckets[column.placeOf(key)];
    if (bucket.count == 0) bucket = {key, entry.clause};
    ++bucket.count;
  }
  std::uint32_t laterEnd = 0;
  for (Bucket& bucket : column.buckets) {
    if (bucket.count > 0) bucket.laterStart = laterEnd += bucket.count - 1;
  }
  column.later.resize(laterEnd);
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    Bucket& bucket = column.buckets[column.placeOf(indexKeyOf(entry->atom))];
    if (entry->clause != bucket.first) column.later[--bucket.laterStart] = entry->clause;
  }

  auto keyed = entries.begin();
  for (std::uint32_t clause = 0; clause < clauseCount_; ++clause) {
    if (keyed != entries.end() && keyed->clause == clause) {
      ++keyed;
    } else {
      column.unkeyed.push_back(clause);
    }
  }
}

std::size_t ClauseIndex::Column::placeOf(std::uint64_t key) const {
  constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15ULL;
  std::size_t place = key * goldenRatio >> (64 - std::countr_zero(buckets.size()));
  while (buckets[place].count != 0 && buckets[place].key != key)
    place = (place + 1) & (buckets.size() - 1);
  return place;
}

std::size_t ClauseIndex::firstCandidate(Store& store, const Value* slots, std::size_t from) const {
  const Column* best = nullptr;
  const Bucket* bucket = nullptr;
  for (const Column& column : columns_) {
    const Value part = partAtPath(store, slots[column.slot], column.path);
    if (part.isVariable()) continue;
    const Bucket& found = column.buckets[column.placeOf(indexKeyOf(part))];
    if (best == nullptr ||
        found.count + column.unkeyed.size() < bucket->count + best->unkeyed.size()) {
      best = &column;
      bucket = &found;
    }
  }
  if (best == nullptr) return from;
  const auto firstIn = [&](std::span<const std::uint32_t> clauses) -> std::size_t {
    const auto found = std::ranges::lower_bound(clauses, from);
    return found != clauses.end() ? *found : clauseCount_;
  };
  const std::size_t unkeyed = firstIn(best->unkeyed);
  if (bucket->count == 0) return unkeyed;
  if (bucket->first >= from) return std::min<std::size_t>(bucket->first, unkeyed);
  return std::min(firstIn(std::span(best->later).subspan(bucket->laterStart, bucket->count - 1)),
                  unkeyed);
}

}  // namespace relata::solver
