#include "solver/compile/clause_index.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <string_view>
#include <utility>

#include "solver/compile/guards.h"
#include "solver/runtime/data.h"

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
  column.starts.resize(std::bit_ceil(2 * entries.size()) + 1);
  for (const Entry& entry : entries) ++column.starts[column.bucketOf(entry.atom)];
  std::partial_sum(column.starts.begin(), column.starts.end(), column.starts.begin());
  column.clauses.resize(entries.size());
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry)
    column.clauses[--column.starts[column.bucketOf(entry->atom)]] = entry->clause;

  auto keyed = entries.begin();
  for (std::uint32_t clause = 0; clause < clauseCount_; ++clause) {
    if (keyed != entries.end() && keyed->clause == clause) {
      ++keyed;
    } else {
      column.unkeyed.push_back(clause);
    }
  }
}

std::size_t ClauseIndex::Column::bucketOf(Value atom) const {
  constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15ULL;
  // A symbol's bits are an address. Its text gives the same buckets in every run.
  const std::uint64_t hash = atom.is(Type::String) ? std::hash<std::string_view>()(textOf(atom))
                             : atom.isSymbol()
                                 ? std::hash<std::string_view>()(atom.asSymbol().text())
                                 : atom.bits();
  return (hash * goldenRatio >> 32U) & (starts.size() - 2);
}

std::size_t ClauseIndex::firstCandidate(Store& store, const Value* slots, std::size_t from) const {
  const Column* best = nullptr;
  std::span<const std::uint32_t> bestBucket;
  for (const Column& column : columns_) {
    const Value part = partAtPath(store, slots[column.slot], column.path);
    if (part.isVariable()) continue;
    std::span<const std::uint32_t> bucket;
    if (isKeyAtom(part)) {
      const std::size_t at = column.bucketOf(part);
      bucket = std::span(column.clauses)
                   .subspan(column.starts[at], column.starts[at + 1] - column.starts[at]);
    }
    if (best == nullptr ||
        bucket.size() + column.unkeyed.size() < bestBucket.size() + best->unkeyed.size()) {
      best = &column;
      bestBucket = bucket;
    }
  }
  if (best == nullptr) return from;
  const auto firstIn = [&](std::span<const std::uint32_t> clauses) -> std::size_t {
    const auto found = std::ranges::lower_bound(clauses, from);
    return found != clauses.end() ? *found : clauseCount_;
  };
  return std::min(firstIn(bestBucket), firstIn(best->unkeyed));
}

}  // namespace relata::solver
