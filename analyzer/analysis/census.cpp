#include "analysis/census.h"

#include <algorithm>

namespace relata::analysis {
namespace {

/// A path with more open calls than this is taken to be endless.
constexpr std::uint32_t deepestCensusCall = 200;

class CensusSearch : public Search {
 public:
  CensusSearch(const Knowledge& knowledge, Machine& machine, const CensusOptions& options)
      : Search(knowledge, machine), options_(options) {}

  Census run(RelationId id) {
    machine_.reset(options_.fuel, knowledge_.allowsCycles(), Machine::HostTerms::Unknown);
    start(id, options_.given);
    census_.exhaustive = !isStopped();
    return std::move(census_);
  }

 private:
  void visit(const Activation& in, GoalId id, const Rest* rest) override {
    const Goal& goal = in.frame[id];
    census_.sawUnknown |= goal.kind == Goal::Kind::Opaque;
    ++progress_;
    if (goal.kind == Goal::Kind::And) {
      const Rest inner{&in, orderOf(*in.frame.relation, goal), rest};
      proceed(&inner);
    } else if (!goal.isPrimitive()) {
      Search::visit(in, id, rest);
    } else if (machine_.apply(in.frame, goal)) {
      proceed(rest);
    } else if (progress_ > furthest_ && census_.answers == 0) {
      furthest_ = progress_;
      census_.furthestFailure = pathTo(in, id);
    }
    --progress_;
  }

  std::span<const GoalId> orderOf(const Relation& relation, const Goal& conjunction) {
    if (options_.ordering != nullptr) return options_.ordering->of(relation, conjunction);
    const std::span<const GoalId> written = relation.childrenOf(conjunction);
    const auto cannotRecur = [&](GoalId id) {
      const Goal& goal = relation.goals[id];
      machine_.spend((goal.end - id) / 8);
      return goal.isPrimitive() || !knowledge_.traitsOf(relation, id).recursion;
    };
    if (written.size() < 2 || std::all_of(written.begin(), written.end() - 1, cannotRecur)) {
      return written;
    }
    if (!recursionLast_.has(conjunction)) {
      std::vector<GoalId> order(written.begin(), written.end());
      std::stable_partition(order.begin(), order.end(), cannotRecur);
      recursionLast_.set(conjunction, std::move(order));
    }
    return recursionLast_.of(relation, conjunction);
  }

  void invoke(const Activation& call, const Rest* rest) override {
    if (call.depth > deepestCensusCall) return stop();
    Search::invoke(call, rest);
  }

  void answer() override {
    if (++census_.answers >= options_.enough) stop();
  }

  const CensusOptions& options_;
  Census census_;
  Ordering recursionLast_;
  std::uint32_t progress_ = 0;
  std::uint32_t furthest_ = 0;
};

}  // namespace

Census takeCensus(const Knowledge& knowledge, RelationId id, Machine& machine,
                  const CensusOptions& options) {
  return CensusSearch(knowledge, machine, options).run(id);
}

}  // namespace relata::analysis
