#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "analysis/planning/planner.h"

namespace relata::solver {

/// The analysis's plans for one program, in terms of its core expressions.
class Plans {
 public:
  /// One relation in one calling mode.
  struct Variant {
    /// Where it is not proved to end in the best order, the author's order is the better guess.
    bool keepsOrder = true;
    bool isProved = false;
    /// The place of each goal that is not a unification or a constraint, within its conjunction.
    std::unordered_map<const core::Expr*, std::uint32_t> ranks = {};
    std::unordered_map<const core::Expr*, const analysis::PlannedCall*> calls = {};
    /// The calls of `membero` that are taken as a choice of constants, and need no plan.
    std::unordered_set<const core::Expr*> members = {};
  };
  /// The number of the variant that has no plan, and is run as it is written.
  static constexpr std::uint32_t unplanned = 0;

  /// Past the steps and the time of `budget`, less is proved.
  Plans(const Program& program, Budget& budget);

  std::uint32_t variantOf(const core::Run& query);
  /// The variant of `callee` that a call in the variant `caller` needs.
  std::uint32_t variantOf(std::uint32_t caller, const core::Expr& call, const core::Lambda& callee);
  const Variant& operator[](std::uint32_t number) const { return *variants_[number]; }

 private:
  std::uint32_t variantOf(relations::RelationId id, analysis::Mode mode, bool callerIsProved);

  std::unique_ptr<const relations::Model> model_;
  analysis::Summaries summaries_;
  analysis::Planner best_;
  analysis::Planner written_;
  std::vector<std::unique_ptr<Variant>> variants_;
  std::map<std::tuple<relations::RelationId, analysis::Mode, bool>, std::uint32_t> numbers_;
};

}  // namespace relata::solver
