#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"
#include "meaning/tables/dialects.h"

namespace relata::testing_support {

/// A few small relations, named r0, r1 and so on, that call each other. They lean towards what
/// people write, recursion over a list or a numeral, with goals in any order.
class RandomProgram {
 public:
  static constexpr int relationCount = 3;
  static constexpr int arity = 3;

  RandomProgram(std::uint32_t seed, Dialect dialect);

  const std::string& definitions() const { return definitions_; }
  /// A call with ground data for the arguments of `mode`, and x0, x1 and x2 for the others.
  std::string call(int relation, analysis::Mode mode);
  /// Goals about x0, x1 and x2.
  std::string goals();
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

 private:
  using Names = std::vector<std::string>;

  std::string relation(int index);
  std::string clause(int index, bool recurs);
  std::string goal(const Names& names, int callable, int depth);
  std::string term(const Names& names, int depth);
  std::string data(int length);
  std::string oneOf(const Names& names) { return names[below(static_cast<int>(names.size()))]; }

  std::mt19937 random_;
  Dialect dialect_;
  std::string definitions_;
};

}  // namespace relata::testing_support
