#include "analysis/symbolic/shape.h"

#include <algorithm>
#include <array>

namespace relata::analysis {
namespace {

constexpr std::size_t mostPatterns = 200;
constexpr int mostPairsInPattern = 12;

}  // namespace

using relations::mixHash;

void Shape::add(const AbstractStore& store, Ref first) {
  for (Ref i = 0; i < arity_; ++i) sorts_[i] |= store[store.resolve(first + i)].sorts;
  if (collapsed_ || starts_.size() == mostPatterns) return collapse();
  const std::size_t start = nodes_.size();
  thread_local std::vector<Ref> variables;
  variables.clear();
  for (Ref i = 0; i < arity_; ++i) {
    int room = mostPairsInPattern;
    append(store, first + i, room, variables);
  }
  std::uint64_t hash = 1;
  for (std::size_t i = start; i < nodes_.size(); ++i) {
    const Node& node = nodes_[i];
    hash = mixHash(mixHash(hash, static_cast<unsigned>(node.tag) << 8U | node.sorts), node.value);
  }
  if (std::find(hashes_.begin(), hashes_.end(), hash) != hashes_.end()) return nodes_.resize(start);
  starts_.push_back(static_cast<std::uint32_t>(start));
  hashes_.push_back(hash);
  hash_ = mixHash(hash_, hash);
  variableCount_ = std::max(variableCount_, static_cast<std::uint32_t>(variables.size()));
}

void Shape::append(const AbstractStore& store, Ref ref, int& room, std::vector<Ref>& variables) {
  ref = store.resolve(ref);
  const Cell& cell = store[ref];
  const std::size_t index = nodes_.size();
  nodes_.push_back({cell.tag, cell.sorts, 1, cell.value});
  if (cell.tag == Cell::Tag::Atom) return;
  if (cell.tag == Cell::Tag::Pair && room-- > 0) {
    append(store, cell.first, room, variables);
    append(store, cell.second, room, variables);
    nodes_[index].size = static_cast<std::uint16_t>(nodes_.size() - index);
    return;
  }
  const auto known = std::find(variables.begin(), variables.end(), ref);
  nodes_[index] = {Cell::Tag::Free, cell.sorts, 1, known - variables.begin()};
  if (known == variables.end()) variables.push_back(ref);
}

void Shape::allowAnything() {
  sorts_.assign(arity_, sort::any);
  collapse();
}

void Shape::collapse() {
  collapsed_ = true;
  nodes_.clear();
  starts_ = {0};
  hash_ = 1;
  variableCount_ = arity_;
  for (const Sorts sorts : sorts_) {
    nodes_.push_back({Cell::Tag::Free, sorts, 1, static_cast<std::int64_t>(nodes_.size())});
    hash_ = mixHash(hash_, sorts);
  }
}

std::vector<std::pair<std::int64_t, bool>> Shape::tagsOf(std::size_t parameter) const {
  std::vector<std::pair<std::int64_t, bool>> tags;
  for (std::size_t node : starts_) {
    for (std::size_t i = 0; i < parameter; ++i) node += nodes_[node].size;
    if ((nodes_[node].sorts & (sort::symbol | sort::pair)) == 0) continue;
    const bool leads = nodes_[node].tag == Cell::Tag::Pair;
    const Node& tag = nodes_[leads ? node + 1 : node];
    if (tag.tag != Cell::Tag::Atom || tag.sorts != sort::symbol) return {};
    const std::pair found(tag.value, leads);
    if (std::find(tags.begin(), tags.end(), found) == tags.end()) tags.push_back(found);
  }
  return tags;
}

/// A quick test that binds nothing, and so takes each occurrence of a variable apart.
bool Shape::fits(const AbstractStore& store, std::size_t node, Ref ref) const {
  const Cell& cell = store[store.resolve(ref)];
  const Node& pattern = nodes_[node];
  if ((cell.sorts & pattern.sorts) == 0) return false;
  if (cell.tag != pattern.tag || cell.isVariable()) return true;
  if (cell.tag == Cell::Tag::Atom) return cell.value == pattern.value;
  return fits(store, node + 1, cell.first) &&
         fits(store, node + 1 + nodes_[node + 1].size, cell.second);
}

Ref Shape::instantiate(AbstractStore& store, std::size_t node, Ref variables) const {
  const Node& pattern = nodes_[node];
  if (pattern.tag == Cell::Tag::Atom) return store.atom(pattern.sorts, pattern.value);
  if (pattern.tag == Cell::Tag::Pair) {
    const Ref first = instantiate(store, node + 1, variables);
    return store.pair(first, instantiate(store, node + 1 + nodes_[node + 1].size, variables));
  }
  const auto variable = static_cast<Ref>(variables + pattern.value);
  // Every occurrence has the same sorts, so only the first changes anything.
  store.narrow(variable, pattern.sorts);
  return variable;
}

bool Shape::fitsAll(const AbstractStore& store, std::size_t start, Ref first) const {
  for (Ref i = 0; i < arity_; ++i, start += nodes_[start].size) {
    if (!fits(store, start, first + i)) return false;
  }
  return true;
}

/// What the pattern at `start` lets the parameter at `node` be. Parameters that it makes the same
/// variable are held to each other's sorts.
Sorts Shape::sortsAllowed(const AbstractStore& store, std::size_t start, std::size_t node,
                          Ref first) const {
  const Node& wanted = nodes_[node];
  Sorts sorts = wanted.sorts;
  for (Ref i = 0; wanted.tag == Cell::Tag::Free && i < arity_; ++i, start += nodes_[start].size) {
    if (nodes_[start].tag == Cell::Tag::Free && nodes_[start].value == wanted.value)
      sorts &= store[store.resolve(first + i)].sorts;
  }
  return sorts;
}

bool Shape::unifyWith(AbstractStore& store, std::size_t start, Ref first) const {
  const Ref variables = store.variables(variableCount_);
  for (Ref i = 0; i < arity_; ++i, start += nodes_[start].size) {
    if (!store.unify(instantiate(store, start, variables), first + i)) return false;
  }
  return true;
}

Shape::Match Shape::constrain(AbstractStore& store, Ref first) const {
  if (!store.spend(static_cast<std::int64_t>(starts_.size()))) return Match::Several;
  std::array<Sorts, 16> allowed{};
  const std::size_t narrowed = std::min<std::size_t>(arity_, allowed.size());
  std::size_t fitting = 0;
  std::size_t chosen = 0;
  for (const std::size_t start : starts_) {
    if (!fitsAll(store, start, first)) continue;
    ++fitting;
    chosen = start;
    for (std::size_t j = 0, node = start; j < narrowed; ++j, node += nodes_[node].size) {
      allowed[j] |= sortsAllowed(store, start, node, first);
    }
  }
  if (fitting == 0) return Match::None;
  if (fitting == 1) return unifyWith(store, chosen, first) ? Match::One : Match::None;
  for (Ref i = 0; i < narrowed; ++i) {
    if (!store.narrow(first + i, allowed[i])) return Match::None;
  }
  return Match::Several;
}

void Shape::forEachMatch(AbstractStore& store, Ref first,
                         const std::function<void()>& visit) const {
  const AbstractStore::Mark before = store.mark();
  for (const std::size_t start : starts_) {
    if (store.spend() && unifyWith(store, start, first)) visit();
    store.undo(before);
  }
}

}  // namespace relata::analysis
