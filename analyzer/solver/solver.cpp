#include "solver/solver.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"
#include "solver/dependencies.h"
#include "solver/evaluator.h"
#include "solver/second_opinion.h"

namespace relata::solver {
namespace {

/// Whether the value of `query` is the value of `form`.
bool givesValueOf(const core::Expr& form, const core::Run& query) {
  if (const auto* let = form.as<core::Let>()) return givesValueOf(*let->body, query);
  if (const auto* sequence = form.as<core::Sequence>())
    return givesValueOf(*sequence->items.back(), query);
  if (const auto* branch = form.as<core::If>()) {
    return givesValueOf(*branch->consequent, query) ||
           (branch->alternative != nullptr && givesValueOf(*branch->alternative, query));
  }
  return &form == &query;
}

/// Whether a form is evaluated although nobody asked for its results: a query that stands alone
/// changes nothing, and of the file that loads the entry only the definitions count.
bool preparesOthers(const TopLevelForm& form) {
  return form.origin == Origin::Context ? form.expr->kind == core::Kind::Define
                                        : form.expr->kind != core::Kind::Run;
}

bool isOver(const Evaluator& evaluator) {
  return evaluator.hasExited() || evaluator.runtime.options.allowance.cancellation.stop_requested();
}

/// A failed definition is told to whoever uses the name. Only a mistake in it is worth a word
/// before that.
void evaluateForm(Evaluator& evaluator, const TopLevelForm& form, const Evaluator::Focus& focus,
                  Listener& listener) {
  const Ending ending = evaluator.evaluate(*form.expr, focus);
  if (ending.complete() || form.origin == Origin::Context) return;
  if (ending.outcome != Outcome::Unsupported || form.expr->kind != core::Kind::Define)
    listener.formFailed(form, ending);
}

void prepare(Evaluator& evaluator, const core::Expr& expr, std::size_t end) {
  const Program& program = evaluator.runtime.program;
  for (const std::size_t index : formsNeededBy(program, expr, end)) {
    if (preparesOthers(program.forms[index]) && !isOver(evaluator))
      evaluator.evaluate(*program.forms[index].expr, {});
  }
}

class LastResult final : public Listener {
 public:
  void queryEnded(const QueryResult& result) override { query = result; }
  void testEnded(const TestResult& result) override { test = result; }

  std::optional<QueryResult> query;
  std::optional<TestResult> test;
};

/// Evaluates as little as leads to `target`, and gives the reason in case that never reports.
Ending reach(Evaluator& evaluator, const core::Expr& target, const Evaluator::Focus& focus) {
  const Program& program = evaluator.runtime.program;
  const std::size_t index = formHolding(program, target).value_or(program.forms.size());
  const core::Expr& form = index < program.forms.size() ? *program.forms[index].expr : target;
  // A procedure is called after its definition, when the later definitions have been made too.
  const auto* definition = form.as<core::Define>();
  const bool inProcedure = definition != nullptr && definition->value->kind == core::Kind::Lambda;
  const core::Expr& start = inProcedure || !hasFreeVariables(target) ? target : form;
  prepare(evaluator, start, inProcedure ? program.forms.size() : index);
  const Ending ending = evaluator.evaluate(start, focus);
  return ending.complete() ? Ending{Outcome::Unsupported,
                                    "evaluating the code around it never reaches it", target.span}
                           : ending;
}

void runChosenTests(const Program& program, const Options& options, Listener& listener,
                    const std::function<bool(const core::Test&)>& chosen) {
  Evaluator evaluator(program, options, listener);
  for (const TopLevelForm& form : program.forms) {
    if (isOver(evaluator)) return;
    if (!preparesOthers(form)) continue;
    const bool counts = form.origin == Origin::Entry || form.origin == Origin::Loaded;
    evaluateForm(evaluator, form,
                 {.reportsTest = [&](const core::Test& test) { return counts && chosen(test); }},
                 listener);
  }
}

}  // namespace

std::string_view nameOf(Strategy strategy) {
  constexpr std::array names = {"interleave", "ednf", "planned"};
  return names[static_cast<std::size_t>(strategy)];
}

std::string_view nameOf(Outcome outcome) {
  constexpr std::array names = {"finished", "limit", "diverges", "budget", "unsupported", "error"};
  return names[static_cast<std::size_t>(outcome)];
}

std::optional<Strategy> strategyNamed(std::string_view name) {
  for (const Strategy strategy : {Strategy::Interleave, Strategy::Ednf, Strategy::Planned}) {
    if (nameOf(strategy) == name) return strategy;
  }
  return std::nullopt;
}

std::string QueryResult::text() const { return "(" + join(answers, " ") + ")"; }

void runQueries(const Program& program, const Options& options, Listener& listener) {
  Evaluator evaluator(program, options, listener);
  const bool asked = std::ranges::count(program.forms, Origin::Query, &TopLevelForm::origin) > 0;
  for (std::size_t index = 0; index < program.forms.size() && !isOver(evaluator); ++index) {
    const TopLevelForm& form = program.forms[index];
    if (form.origin == Origin::Query) {
      prepare(evaluator, *form.expr, index);
      evaluateForm(evaluator, form, {.reportsQuery = [](const core::Run&) { return true; }},
                   listener);
    } else if (!asked && form.origin == Origin::Entry) {
      evaluateForm(
          evaluator, form,
          {.reportsQuery = [&](const core::Run& query) { return givesValueOf(*form.expr, query); }},
          listener);
    } else if (!asked && preparesOthers(form)) {
      evaluateForm(evaluator, form, {}, listener);
    }
  }
}

void runTests(const Program& program, const Options& options, Listener& listener) {
  SecondOpinion careful(program, listener);
  runChosenTests(program, options, careful, [](const core::Test&) { return true; });
  careful.settle(options, runChosenTests);
}

QueryResult runQuery(const Program& program, const core::Run& query, const Options& options) {
  return runQuery(program, query, options, {});
}

QueryResult runQuery(const Program& program, const core::Run& query, const Options& options,
                     const Evaluator::Solve& solve) {
  LastResult last;
  Evaluator evaluator(program, options, last);
  evaluator.solve = solve;
  const Ending unreached =
      reach(evaluator, query,
            {.reportsQuery = [&](const core::Run& met) { return &met == &query; },
             .entersTests = true,
             .stopsAtReport = true});
  return last.query.value_or(QueryResult{.query = &query, .ending = unreached});
}

TestResult runTest(const Program& program, const core::Test& test, const Options& options) {
  LastResult last;
  Evaluator evaluator(program, options, last);
  const Ending unreached = reach(
      evaluator, test,
      {.reportsTest = [&](const core::Test& met) { return &met == &test; }, .stopsAtReport = true});
  const auto status = unreached.outcome == Outcome::Unsupported ? TestResult::Status::Skipped
                                                                : TestResult::Status::Failed;
  if (!last.test) return {.test = &test, .status = status, .ending = unreached};
  SecondOpinion careful(program, last);
  careful.testEnded(TestResult(*last.test));
  careful.settle(options, runChosenTests);
  return *last.test;
}

}  // namespace relata::solver
