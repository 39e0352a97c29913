#pragma once

#include <span>
#include <vector>

#include "analysis/types/typing.h"

namespace relata::analysis::types {

/// One place where a symbol is written in a term.
struct TagSite {
  PatternId symbol = 0;
  const Datum* datum = nullptr;
  /// The list that it is the tag of; `none` for a constant.
  PatternId list = none;
  /// Of that list, or of the constant; `none` in a constraint.
  ClassId in = none;
  /// The fields after it, with any tail.
  std::uint32_t parts = 0;
  bool dotted = false;
  bool inQuery = false;
  /// In a query, or in plain data.
  bool isSample = false;
  /// In what a clause says of its own parameters, and not in what it asks of a call.
  bool isHead = false;
  Use use = Use::Built;

  bool isLike(const TagSite& other) const {
    return (list == none) == (other.list == none) && parts == other.parts && dotted == other.dotted;
  }
};

/// The symbols in the user's terms, by class and spelling.
struct TagSites {
  /// The sites of one symbol in one class, each span once, in the order of the patterns.
  using Tag = std::span<const TagSite>;

  TagSites(const Patterns& all, const Typing& solved);
  TagSites(const TagSites&) = delete;
  TagSites& operator=(const TagSites&) = delete;

  const Patterns& patterns;
  const Typing& typing;
  /// The tags of each class.
  std::vector<std::vector<Tag>> classes;

  static Symbol nameOf(const TagSite& site) { return site.datum->name; }
  /// The form of a class with that key, if a relation and not a query put it there; else `none`.
  FormId ownForm(ClassId in, const FormKey& key) const;
  /// Whether its type takes a site without knowing its name, as any list or any symbol.
  bool isTakenAsData(const TagSite& site) const;
  /// Whether the tail of a dotted list stands for any further items.
  bool endsInList(PatternId list) const;
  /// Whether two sites are cases of one relation for the same variable.
  bool areAlternatives(const TagSite& one, const TagSite& other) const;

 private:
  std::vector<TagSite> sites_;
};

}  // namespace relata::analysis::types
