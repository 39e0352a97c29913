#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "expand/core/program.h"

namespace relata::mutation {

/// What a working program does: the answers of its queries that end, and its tests that pass.
class Behaviour {
 public:
  /// Leaves out what takes more than `steps`.
  Behaviour(const Program& program, std::uint64_t steps);

  bool empty() const { return results_.empty(); }

  /// Whether `mutant` gives other answers or another order, fails a test, raises an error, or
  /// does not end in ten times the steps. It must have the same queries and tests.
  bool differsFrom(const Program& mutant) const;

 private:
  std::uint64_t steps_;
  /// By position among the program's queries and tests.
  std::map<std::size_t, std::string> results_;
};

}  // namespace relata::mutation
