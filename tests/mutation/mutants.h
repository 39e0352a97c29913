#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::mutation {

enum class Mutation : std::uint8_t {
  DropComma,
  DropGoal,
  DropClause,
  RecursionFirst,
  Misspell,
  DropArgument,
  // Slips in terms.
  MistypeTag,
  RenameTag,
  DropField,
  AddField,
  DropDot,
  AddDot,
  ItemForList,
  SwapArguments,
  SwapFields,
  RecurOnWhole,
};

constexpr std::array<std::string_view, 16> mutationNames = {
    "drop a comma",           "drop a goal",      "drop a clause", "move a recursive call first",
    "misspell a name",        "drop an argument", "mistype a tag", "rename a tag in one place",
    "drop a field",           "add a field",      "drop a dot",    "add a dot",
    "put an item for a list", "swap arguments",   "swap fields",   "recur on the whole"};

constexpr bool isSlipInTerm(Mutation mutation) { return mutation >= Mutation::MistypeTag; }

/// One slip at one place. The first edit is where it happened.
struct Mutant {
  Mutation mutation = Mutation::DropComma;
  std::vector<TextEdit> edits;
  /// For a slip in a term, the goal or the patterns that hold it.
  Span goal = {};
};

/// Every slip that can be made in the relations that `file`, one of the program's, defines.
/// Queries and tests are left as they are. `random` picks the misspellings. Without `withTerms`,
/// those in terms are left out.
std::vector<Mutant> mutantsOf(const Program& program, const Document& file, std::mt19937& random,
                              bool withTerms = true);

}  // namespace relata::mutation
