#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "expand/core/program.h"

namespace relata::explain {

/// A named procedure or a clause. Its own code is what lies in no region inside it.
struct Region {
  Span span;
  /// Of the procedure, or of the one around the clause; empty in a query.
  std::string name;
  const core::Lambda* procedure = nullptr;
  /// Null for a procedure.
  const core::Clause* clause = nullptr;
  const core::Disjunction* choice = nullptr;
  /// Such as `2`, or `2.1` for the first clause of a choice inside the second.
  std::string number = {};
  /// The top-level form that holds it.
  const core::Expr* form = nullptr;

  /// Such as "clause 2 of `appendo`".
  std::string title() const;
};

/// The regions of a program, outer ones first.
class CodeMap {
 public:
  explicit CodeMap(const Program& program);

  const std::vector<Region>& regions() const { return regions_; }
  /// The innermost.
  std::optional<std::size_t> regionAt(const Span& span) const;

 private:
  void add(const core::Expr& expr, const Region& outer);

  std::vector<Region> regions_;
  std::map<const SourceFile*, std::vector<std::size_t>> byFile_;
};

/// The tests of the entry and of the files that it loads, in order.
std::vector<const core::Test*> testsIn(const Program& program);

}  // namespace relata::explain
