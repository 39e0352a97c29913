#include "solver/search/search.h"

#include <unordered_set>

#include "expand/core/walk.h"
#include "scheme/runtime/override.h"
#include "solver/search/interleaving.h"
#include "solver/search/reachable.h"

namespace relata::solver {
namespace {

bool usesDisequalities(const Program& program) {
  bool found = false;
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& expr) {
      const auto* reference = expr.as<core::Reference>();
      const core::Primitive* primitive =
          reference != nullptr ? reference->binding->primitive : nullptr;
      const BuiltinGoal* goal = primitive != nullptr ? primitive->goal : nullptr;
      found =
          found || (goal != nullptr && goal->op == GoalOperator::Constrain && goal->termCount > 1);
    });
  }
  return found;
}

void countClauses(Value entered, core::ClauseCounts& counts) {
  std::unordered_set<const core::Clause*> distinct;
  for (; entered.isPair(); entered = entered.cdr()) {
    const auto* clause = entered.car().asNative<const core::Clause>();
    if (distinct.insert(clause).second) ++counts[clause];
  }
}

}  // namespace

struct InterleavingSearch::Request {
  RootedValues query;
  std::optional<std::uint64_t> limit;
  const Deliver& deliver;
  /// A second attempt passes over the answers of the first.
  std::uint64_t delivered = 0;
};

InterleavingSearch::InterleavingSearch(Interpreter& interpreter)
    : interpreter_(interpreter),
      runtime_(interpreter.runtime),
      agesCount_(usesDisequalities(runtime_.program)) {}

GoalCompiler& InterleavingSearch::compilerFor(Timing timing) {
  std::unique_ptr<GoalCompiler>& compiler = compilers_[static_cast<std::size_t>(timing)];
  if (compiler == nullptr)
    compiler = std::make_unique<GoalCompiler>(interpreter_, EmitOptions{timing, agesCount_});
  return *compiler;
}

Outcome InterleavingSearch::run(Value query, std::optional<std::uint64_t> limit,
                                const Deliver& deliver) {
  for (std::unique_ptr<GoalCompiler>& compiler : compilers_) {
    if (depth_ == 0 && compiler != nullptr && !compiler->isCurrent()) compiler.reset();
  }
  const Override nesting(depth_, depth_ + 1);
  ++runtime_.queriesStarted;
  const HiddenBindings hidden(runtime_, query);
  Request request{RootedValues(runtime_.heap, {query}), limit, deliver};
  // Only the outermost search starts over, and it takes those inside it along.
  if (depth_ > 1) return attempt(runtime_.runningAhead ? Timing::RunAhead : Timing::Exact, request);
  const std::optional<Outcome> outcome = tryOutOfOrder([&] {
    const Override ahead(runtime_.runningAhead, true);
    return attempt(Timing::RunAhead, request);
  });
  if (outcome) return *outcome;
  runtime_.heap.collect();
  return attempt(Timing::Exact, request);
}

Outcome InterleavingSearch::attempt(Timing timing, Request& request) {
  Interleaving interleaving(interpreter_, compilerFor(timing), !request.limit);
  interleaving.start(request.query.values[0]);
  for (std::uint64_t found = 0; found != request.limit;) {
    if (depth_ == 1) runtime_.noteProgress();
    const auto [kind, value] = interleaving.takeTurn();
    if (kind == Stream::Kind::End) return Outcome::Finished;
    if (kind == Stream::Kind::Result && ++found > request.delivered) {
      request.deliver(value.car());
      request.delivered = found;
      if (runtime_.coverage != nullptr) countClauses(value.cdr(), *runtime_.coverage);
    }
  }
  return Outcome::Limit;
}

}  // namespace relata::solver
