#include "solver/strategies/race/compiled_search.h"

#include "scheme/runtime/override.h"
#include "solver/unfolding/outline.h"

namespace relata::solver {
namespace {

/// A base class, so that the compiler is made before the search that runs its code.
struct CheckingCompiler {
  CheckingCompiler(Interpreter& interpreter, Timing timing)
      : compiler(interpreter, {.timing = timing}, [&interpreter](CompiledRelation& relation) {
          addGroundChecks(interpreter.runtime, relation.body);
        }) {}

  GoalCompiler compiler;
};

class WrittenOrderSearch final : private CheckingCompiler, public CompiledSearch {
 public:
  WrittenOrderSearch(Interpreter& interpreter, Timing timing, Value query, Answers& answers)
      : CheckingCompiler(interpreter, timing),
        CompiledSearch(interpreter, compiler, query, answers) {}
};

}  // namespace

CompiledSearch::CompiledSearch(Interpreter& interpreter, GoalCompiler& compiler, Value query,
                               Answers& answers)
    : runtime_(interpreter.runtime),
      answers_(answers),
      runsAhead_(compiler.timing() != Timing::Exact),
      search_(interpreter, compiler, !answers.limit()) {
  search_.start(query);
}

std::optional<Ending> CompiledSearch::takeTurn() {
  if (answers_.areEnough()) return Ending{Outcome::Limit};
  const Override ahead(runtime_.runningAhead, runsAhead_);
  runtime_.noteProgress();
  const auto [kind, value] = search_.takeTurn();
  if (kind == Stream::Kind::End) return Ending{Outcome::Finished};
  if (kind == Stream::Kind::Result) answers_.add(value.car());
  return std::nullopt;
}

void addGroundChecks(Runtime& runtime, GoalTree& goal) {
  for (GoalTree& part : goal.goals) addGroundChecks(runtime, part);
  const std::vector<ProjectUse> uses = usesOf(runtime, goal);
  // No goal moves across an effect, so under every strategy this one has the values that it has.
  if (uses.empty() || runtime.codeAnalysis().effects.of(*goal.source).isObservable()) return;
  for (const ProjectUse& use : uses) {
    GoalTree& step = goal.goals[static_cast<std::size_t>(use.step - goal.goals.data())];
    step.count = 1;
    step.source = goal.source;
  }
}

std::unique_ptr<Entrant> startWrittenOrder(Interpreter& interpreter, Timing timing, Value query,
                                           Answers& answers) {
  return std::make_unique<WrittenOrderSearch>(interpreter, timing, query, answers);
}

}  // namespace relata::solver
