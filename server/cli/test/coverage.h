#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "base/file_system.h"
#include "cli/console.h"
#include "cli/test/record.h"
#include "evaluate/evaluate.h"
#include "expand/core/program.h"

namespace relata::cli {

/// How many answers each clause of the users' relations took part in, summed over programs.
/// The programs must outlive it.
class Coverage {
 public:
  void add(const Program& program, const core::ClauseCounts& counts, const FileSystem& files);

  /// Each clause that was in no answer, then each file's share.
  void print(Output& output) const;
  /// A tracefile in which a choice is a block and each of its clauses a branch. Tools reject one
  /// with no lines, so without any clauses it has the lines of `tests`; without those it is empty.
  std::string lcov(const std::vector<TestRecord>& tests) const;

 private:
  struct Clause {
    Span span;
    /// Where its `conde` starts.
    std::uint32_t choice = 0;
    std::uint64_t answers = 0;
  };
  /// By where they start.
  using Clauses = std::map<std::uint32_t, Clause>;

  std::map<std::string, Clauses> clausesByIdentity_;
};

}  // namespace relata::cli
