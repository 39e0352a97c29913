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
};

constexpr std::array<std::string_view, 6> mutationNames = {
    "drop a comma",    "drop a goal",     "drop a clause", "move a recursive call first",
    "misspell a name", "drop an argument"};

/// One slip at one place. The first edit is where it happened.
struct Mutant {
  Mutation mutation = Mutation::DropComma;
  std::vector<TextEdit> edits;
};

/// Every slip that can be made in the relations that `file`, one of the program's, defines.
/// Queries and tests are left as they are. `random` picks the misspellings.
std::vector<Mutant> mutantsOf(const Program& program, const Document& file, std::mt19937& random);

}  // namespace relata::mutation
