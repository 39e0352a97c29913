#pragma once

#include <map>
#include <vector>

#include "analysis/types/patterns.h"

/// Checks relations and queries against signatures, one clause at a time.
namespace relata::analysis::types {

/// The parameter whose signature a type comes from.
struct Declarer {
  RelationId relation = none;
  VariableId parameter = 0;
};

/// A term that is not of the type that belongs where it stands. A clause has at most one.
struct Mismatch {
  PatternId at = 0;
  TypeId expected = anyType;
  Declarer expectedBy = {};
  /// For a variable: the type that it has, from where, and the term that gave it that.
  TypeId found = none;
  Declarer foundBy = {};
  PatternId foundAt = none;
  /// The constructor with the tag of this list, whose length differs.
  const Constructor* namesake = nullptr;
};

/// A choice whose every clause takes a parameter apart, and the constructors that none matches.
struct MissingCases {
  RelationId relation = 0;
  VariableId parameter = 0;
  GoalId choice = 0;
  std::vector<const Constructor*> constructors = {};
};

struct Checked {
  std::vector<Mismatch> mismatches;
  std::vector<MissingCases> missing;
  /// By pattern: the type that belongs there, where a signature tells; else `none`.
  std::vector<TypeId> expected;
};

/// The result points into `grammar`.
Checked checkSignatures(const Patterns& patterns, const Grammar& grammar,
                        const std::map<RelationId, Signature>& signatures);

}  // namespace relata::analysis::types
