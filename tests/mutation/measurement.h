#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <ostream>
#include <set>
#include <string>

#include "mutation/mutants.h"

namespace relata::mutation {

struct Settings {
  std::uint32_t seed = 1;
  /// The most mutants of each kind to draw from one file.
  std::size_t perKind = 25;
  /// What a query or test may take in the working program.
  std::uint64_t steps = 100'000;
  /// Only the slips in terms, or only the others.
  bool inTerms = false;
  /// When set, gets a line for each mutant that is missed, or reported though it acts the same.
  std::ostream* log = nullptr;
};

/// The results for one kind of slip.
struct Tally {
  /// Mutants whose behaviour changed.
  std::size_t changed = 0;
  /// Those of them with a new error or warning, and those with only a new hint.
  std::size_t caught = 0;
  std::size_t hinted = 0;
  /// For a slip in a term: those with a new error or warning that points into the mutated goal, by
  /// its own place or a related one; and the same once the file declares its inferred types.
  std::size_t located = 0;
  std::size_t locatedWhenDeclared = 0;
  /// `changed` and `caught`, with each mutant standing for its share of the places in its file.
  double changedPlaces = 0;
  double caughtPlaces = 0;
  /// Mutants that act as the working program does, and those of them with a new error or warning.
  std::size_t same = 0;
  std::size_t sameButReported = 0;
};

struct Results {
  std::array<Tally, mutationNames.size()> tallies = {};
  std::map<std::string, std::size_t> caughtByRule = {};
  /// Each file is mutated once, under the first program that uses it.
  std::set<std::string> mutatedTexts = {};
  /// In the files as they were.
  std::size_t reportsBeforeMutation = 0;
  /// Those that declaring the inferred types added.
  std::size_t reportsFromDeclaring = 0;
};

/// Mutates the relations of the program at `path` and of the files that it imports.
void tryProgram(const std::string& path, const Settings& settings, Results& results);

}  // namespace relata::mutation
