#include "analysis/termination/bounded_search.h"

#include <algorithm>

namespace relata::analysis {
namespace {

/// A path with more open calls than this is taken to be endless.
constexpr std::uint32_t deepestBoundedCall = 200;

class BoundedSearch : public SymbolicSearch {
 public:
  BoundedSearch(const Summaries& summaries, AbstractInterpreter& interpreter,
                const BoundedSearchOptions& options)
      : SymbolicSearch(summaries, interpreter), options_(options) {}

  BoundedSearchResult run(RelationId id) {
    interpreter_.reset(options_.fuel, summaries_.allowsCycles(),
                       AbstractInterpreter::HostTerms::Unknown);
    start(id, options_.given);
    result_.exhaustive = !isStopped();
    return std::move(result_);
  }

 private:
  void visit(const Activation& in, GoalId id, const Rest* rest) override {
    const Goal& goal = in.frame[id];
    result_.sawUnknown |= goal.kind == Goal::Kind::Opaque;
    inexact_ |= goal.fixesOrder();
    inexact_ |= goal.kind == Goal::Kind::Guard && !interpreter_.decide(in.frame, goal);
    ++progress_;
    if (goal.kind == Goal::Kind::And) {
      const Rest inner{&in, orderOf(*in.frame.relation, goal), rest};
      proceed(&inner);
    } else if (const std::size_t better = betterCall(in, id, rest); better != 0) {
      std::vector<GoalId> order{id};
      order.insert(order.end(), rest->goals.begin(), rest->goals.end());
      std::rotate(order.begin(), order.begin() + better, order.begin() + better + 1);
      const Rest reordered{&in, order, rest->next};
      proceed(&reordered);
    } else if (!goal.isPrimitive()) {
      SymbolicSearch::visit(in, id, rest);
    } else if (interpreter_.apply(in.frame, goal)) {
      proceed(rest);
    } else if (progress_ > furthest_ && result_.answers == 0) {
      furthest_ = progress_;
      result_.furthestFailure = pathTo(in, id);
    }
    --progress_;
  }

  /// Of a call that may recur and the calls right after it, the place of the one with the fewest
  /// unbound arguments.
  std::size_t betterCall(const Activation& in, GoalId id, const Rest* rest) {
    const Relation& relation = *in.frame.relation;
    if (options_.ordering != nullptr || in.frame[id].kind != Goal::Kind::Call || rest == nullptr ||
        rest->in != &in || !summaries_.traitsOf(relation.calleeOf(in.frame[id])).recursion) {
      return 0;
    }
    const auto unboundIn = [&](GoalId call) {
      const std::span<const TermId> arguments = relation.termsOf(in.frame[call]);
      interpreter_.spend();
      return std::count_if(arguments.begin(), arguments.end(), [&](TermId argument) {
        const relations::Term& term = relation.terms[argument];
        return term.kind == relations::Term::Kind::Variable &&
               interpreter_.isFree(in.frame.base + term.first);
      });
    };
    std::size_t best = 0;
    auto fewest = unboundIn(id);
    for (std::size_t i = 0;
         i < rest->goals.size() && in.frame[rest->goals[i]].kind == Goal::Kind::Call; ++i) {
      if (const auto unbound = unboundIn(rest->goals[i]); unbound < fewest) {
        fewest = unbound;
        best = i + 1;
      }
    }
    return best;
  }

  std::span<const GoalId> orderOf(const Relation& relation, const Goal& conjunction) {
    if (options_.ordering != nullptr) return options_.ordering->of(relation, conjunction);
    const std::span<const GoalId> written = relation.childrenOf(conjunction);
    const auto cannotRecur = [&](GoalId id) {
      const Goal& goal = relation.goals[id];
      interpreter_.spend((goal.end - id) / 8);
      return goal.isPrimitive() || !summaries_.traitsOf(relation, id).recursion;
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
    if (call.depth == 0) root_ = call.frame;
    if (call.depth > deepestBoundedCall) return stop();
    SymbolicSearch::invoke(call, rest);
  }

  void answer() override {
    if (options_.countsOpenAnswers && !inexact_ && !interpreter_.hasGuessed() &&
        !interpreter_.sawCycle())
      countIfOpen();
    if (++result_.answers >= options_.enough && result_.openAnswers == 0) stop();
  }

  void countIfOpen() {
    for (VariableId i = 0; i < root_.relation->parameterCount; ++i) {
      if (interpreter_.isGround(root_.base + i) || interpreter_.exhausted()) continue;
      if (result_.openAnswers++ == 0) result_.openParameter = i;
      return;
    }
  }

  const BoundedSearchOptions& options_;
  BoundedSearchResult result_;
  GoalOrder recursionLast_;
  Frame root_;
  /// Some path so far may not be a real one.
  bool inexact_ = false;
  std::uint32_t progress_ = 0;
  std::uint32_t furthest_ = 0;
};

}  // namespace

BoundedSearchResult runBoundedSearch(const Summaries& summaries, RelationId id,
                                     AbstractInterpreter& interpreter,
                                     const BoundedSearchOptions& options) {
  return BoundedSearch(summaries, interpreter, options).run(id);
}

}  // namespace relata::analysis
