#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "analysis/symbolic/abstract_store.h"

namespace relata::analysis {

/// What the answers of a relation can look like: each is an instance of one of these patterns.
/// A pattern has a term for each parameter, cut off at a few nodes.
class Shape {
 public:
  enum class Match : std::uint8_t {
    None,     ///< no pattern fits
    One,      ///< the only one that fits was unified, and there is no more to learn
    Several,  ///< the arguments were narrowed to the sorts that these allow
  };

  /// Has no pattern yet.
  explicit Shape(std::uint32_t arity) : arity_(arity), sorts_(arity, 0) {}

  /// Adds the consecutive cells from `first` as a pattern.
  void add(const AbstractStore& store, Ref first);
  /// Makes it fit any arguments.
  void allowAnything();

  /// The relation has no answer.
  bool empty() const { return starts_.empty(); }
  std::uint64_t hash() const { return hash_; }
  Sorts sortsOf(std::size_t parameter) const { return sorts_[parameter]; }
  /// The symbols that a parameter is or starts with, as pairs of an identity and whether it leads
  /// a list; empty unless every symbol and pair in that place has one.
  std::vector<std::pair<std::int64_t, bool>> tagsOf(std::size_t parameter) const;

  /// Holds the consecutive cells from `first` to the patterns.
  Match constrain(AbstractStore& store, Ref first) const;
  /// Calls `visit` with those cells unified with each pattern in turn.
  void forEachMatch(AbstractStore& store, Ref first, const std::function<void()>& visit) const;

  /// The definition has a clause that no branch passes, or an occurs check that fails.
  bool suspect = false;

 private:
  /// Terms are stored parents first.
  struct Node {
    Cell::Tag tag = Cell::Tag::Free;
    Sorts sorts = sort::any;
    /// The nodes in this term.
    std::uint16_t size = 1;
    /// An atom's value, or the number of a variable in its pattern.
    std::int64_t value = 0;
  };

  void append(const AbstractStore& store, Ref ref, int& room, std::vector<Ref>& variables);
  void collapse();
  bool fits(const AbstractStore& store, std::size_t node, Ref ref) const;
  bool fitsAll(const AbstractStore& store, std::size_t start, Ref first) const;
  Sorts sortsAllowed(const AbstractStore& store, std::size_t start, std::size_t node,
                     Ref first) const;
  bool unifyWith(AbstractStore& store, std::size_t start, Ref first) const;
  Ref instantiate(AbstractStore& store, std::size_t node, Ref variables) const;

  std::uint32_t arity_;
  std::vector<Sorts> sorts_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint64_t> hashes_;
  std::uint64_t hash_ = 0;
  std::uint32_t variableCount_ = 0;
  /// There were too many patterns, and one of bare sorts stands for them.
  bool collapsed_ = false;
};

}  // namespace relata::analysis
