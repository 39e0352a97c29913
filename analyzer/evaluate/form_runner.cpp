#include "evaluate/form_runner.h"

#include <algorithm>
#include <map>
#include <utility>

#include <iterator>
#include "base/text.h"
#include "evaluate/preparation.h"
#include "evaluate/test_listing.h"
#include "expand/core/walk.h"
#include "scheme/runtime/override.h"

namespace relata::evaluate {
namespace {

const core::Run* onlyQueryOf(const Selection& selection) {
  return selection.only != nullptr ? selection.only->as<core::Run>() : nullptr;
}

template <class Visit>
void forEachClause(const Program& program, Visit&& visit) {
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (const auto* choice = expr.as<core::Disjunction>())
        std::ranges::for_each(choice->clauses, visit);
    });
  }
}

}  // namespace

FormRunner::FormRunner(const Program& written, Engine engine, const Selection& selection,
                       const Options& options, Listener& listener,
                       const trace::Query::Search& search)
    : written_(written),
      selection_(selection),
      options_(options),
      prepared_(search ? nullptr : prepareFor(engine, written, options, onlyQueryOf(selection))),
      plan_(written, program(), selection.kind),
      reporter_(written, engine, options, listener),
      evaluator_(program(), options_, reporter_) {
  evaluator_.solve = search;
  evaluator_.runtime.output = [this](std::string_view text) { display(text); };
  evaluator_.runtime.coverage =
      prepared_ && options.coverage != nullptr ? &coverage_ : options.coverage;
}

FormRunner::~FormRunner() {
  if (coverage_.empty()) return;
  std::map<TextPlace, std::uint64_t> answers;
  for (const auto& [clause, count] : coverage_) answers[textPlaceOf(clause->span)] += count;
  forEachClause(written_, [&](const core::Clause& clause) {
    const auto found = answers.extract(textPlaceOf(clause.span));
    if (found) (*options_.coverage)[&clause] += found.mapped();
  });
}

bool FormRunner::isOver() const {
  return evaluator_.exitStatus || options_.allowance.cancellation.stop_requested();
}

void FormRunner::display(std::string_view text) {
  if (isSilent_) return;
  const std::size_t dropped = std::min(skipped_, text.size());
  skipped_ -= dropped;
  displayed_ += text.size();
  if (options_.output && dropped < text.size()) options_.output(text.substr(dropped));
}

Evaluator::Focus FormRunner::plainFocus() {
  return {.needsTest = [this](const core::Test& test) { return plan_.isSeen(test); }};
}

Ending FormRunner::evaluateInSilence(std::size_t index,
                                     std::optional<std::chrono::milliseconds> time) {
  const core::Expr& form = *program().forms[index].expr;
  const Override silence(isSilent_, true);
  Evaluator::Focus focus = plainFocus();
  if (form.kind == core::Kind::Test) focus.needsTest = [](const core::Test&) { return true; };
  focus.time = time;
  return evaluator_.evaluate(form, focus);
}

void FormRunner::catchUp(std::size_t index) {
  if (plan_.isLeftOut(index)) return;
  if (!isOver() && (!plan_.onlyAsks(index) || plan_.isSeenLater(index))) evaluateInSilence(index);
}

void FormRunner::perform(std::size_t index, const TestFilter& filter) {
  for (; next_ < index; ++next_) catchUp(next_);
  next_ = index + 1;
  displayed_ = 0;
  if (plan_.isLeftOut(index)) return;
  const Origin origin = program().forms[index].origin;
  const bool isSetting =
      origin == Origin::Context || (program().options.queryDocument && origin != Origin::Query &&
                                    selection_.kind == Selection::Kind::Queries);
  if (isSetting || (plan_.onlyAsks(index) && !plan_.isReported(index))) {
    catchUp(index);
  } else if (selection_.kind == Selection::Kind::Queries) {
    performQueries(index);
  } else {
    performTests(index, filter);
  }
  skipped_ = 0;
  // How the file that loads the entry ends is no concern of the entry's.
  if (isSetting) evaluator_.exitStatus.reset();
  if (const auto status = evaluator_.exitStatus) reportEarlyExit(index, *status, filter);
}

void FormRunner::performQueries(std::size_t index) {
  const core::Expr& form = *program().forms[index].expr;
  const core::Expr* query = plan_.isReported(index) ? plan_.queryGivingValueOf(form) : nullptr;
  const auto* opaque = form.as<core::Opaque>();
  if (opaque != nullptr && opaque->malformed) query = nullptr;
  Evaluator::Focus focus = plainFocus();
  if (query != nullptr && query->kind != core::Kind::Run)
    return evaluator_.evaluateQuery(form, query->span, query != &form, focus);
  focus.reportsQuery = [&](const core::Run& met) {
    const auto isMet = [&](const core::Expr& tail) { return &tail == &met; };
    return query != nullptr && core::findInTail(form, isMet) != nullptr;
  };
  reportFailure(index, evaluator_.evaluate(form, focus));
}

void FormRunner::performTests(std::size_t index, const TestFilter& filter) {
  const TopLevelForm& form = program().forms[index];
  Evaluator::Focus focus = plainFocus();
  focus.reportsTest = [&](const core::Test& test) {
    testsMet_.insert(textPlaceOf(test.span));
    return countsTests(form.origin) && (!filter || filter(test.span));
  };
  reporter_.lostForm = lostFormBefore(index);
  const Ending ending = evaluator_.evaluate(*form.expr, focus);
  if (options_.allowance.cancellation.stop_requested() || ending.complete()) return;
  std::vector<TestResult> unmet = unmetTestsIn(index, filter);
  const bool isTest = unmet.size() == 1 && unmet.front().span == form.expr->span;
  if (!isTest) reportFailure(index, ending);
  for (TestResult& test : unmet) {
    test.ending = {ending.outcome, (isTest ? "" : "it was not reached: ") + ending.detail,
                   ending.span};
    if (isTest && ending.outcome == Outcome::Error) test.status = TestResult::Status::Failed;
    reporter_.testEnded(test);
  }
}

std::vector<TestResult> FormRunner::unmetTestsIn(std::size_t index, const TestFilter& filter) {
  const TopLevelForm& form = program().forms[index];
  if (selection_.kind != Selection::Kind::Tests || !countsTests(form.origin)) return {};
  std::vector<TestResult> tests = testsBehind(program(), *form.expr);
  std::erase_if(tests, [&](const TestResult& test) {
    return !testsMet_.insert(textPlaceOf(test.span)).second || (filter && !filter(test.span));
  });
  return tests;
}

void FormRunner::reportEarlyExit(std::size_t index, std::int64_t status, const TestFilter& filter) {
  std::vector<TestResult> unreached;
  bool leavesQueries = false;
  // The form that exits may have chosen to pass over its own tests.
  for (std::size_t later = index + (status == 0 ? 1 : 0); later < program().forms.size(); ++later) {
    const core::Expr& form = *program().forms[later].expr;
    if (form.kind == core::Kind::Define || plan_.isLeftOut(later)) continue;
    std::ranges::move(unmetTestsIn(later, filter), std::back_inserter(unreached));
    leavesQueries |= plan_.isReported(later) && plan_.queryGivingValueOf(form) != nullptr;
  }
  reportExit(program().forms[index], status, std::move(unreached), leavesQueries, reporter_);
}

/// A failed definition is told to whoever uses the name. Only a mistake in it is worth a word
/// before that.
void FormRunner::reportFailure(std::size_t index, const Ending& ending) {
  const TopLevelForm& form = program().forms[index];
  const bool isUnsupported = ending.outcome == Outcome::Unsupported;
  if (ending.complete() || (isUnsupported && form.expr->kind == core::Kind::Define)) return;
  // Among tests, a limit that only Relata's slower Scheme may meet is no error of the user's.
  const bool isOurs = isUnsupported || (ending.outcome == Outcome::Budget &&
                                        selection_.kind == Selection::Kind::Tests &&
                                        program().options.interpretImplementation);
  if (isOurs && !plan_.onlyAsks(index)) lostForm_ = ending;
  reporter_.formFailed(form,
                       isOurs ? Ending{Outcome::Unsupported, ending.detail, ending.span} : ending);
}

std::optional<Ending> FormRunner::lostFormBefore(std::size_t index) {
  return lostForm_ && plan_.readsState(index) ? lostForm_ : std::nullopt;
}

const core::Expr* FormRunner::onlyTarget() const {
  return prepared_ ? counterpartOf(*selection_.only, *prepared_) : selection_.only;
}

std::vector<std::size_t> FormRunner::formsBeforeOnly() {
  const core::Expr* target = onlyTarget();
  if (target == nullptr) return {};
  return plan_.formsNeededBy(*target, approachTo(program(), *target));
}

/// The earlier queries and tests share one time limit, so that a hover does not wait for them all.
void FormRunner::prepare(const core::Expr& target, const Approach& approach) {
  using Clock = std::chrono::steady_clock;
  std::chrono::milliseconds left = options_.allowance.time;
  for (const std::size_t index : plan_.formsNeededBy(target, approach)) {
    if (options_.allowance.cancellation.stop_requested()) return;
    const core::Expr& form = *program().forms[index].expr;
    const bool asks = plan_.onlyAsks(index);
    Ending ending = {Outcome::Budget, "there was no time for it", form.span};
    if (!asks) {
      ending = evaluateInSilence(index);
    } else if (left.count() > 0) {
      const Clock::time_point start = Clock::now();
      ending = evaluateInSilence(index, left);
      left -= std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start);
    }
    evaluator_.exitStatus.reset();
    if (ending.complete() || ending.outcome == Outcome::Error || reporter_.lostForm ||
        !plan_.changesState(index)) {
      continue;
    }
    reporter_.lostForm = ending;
    reporter_.remark = format("the answers may depend on line {}, which could not be run: {}",
                              form.span.lineNumber(), ending.detail);
  }
}

void FormRunner::performOnly() {
  const core::Expr* target = onlyTarget();
  const Ending unreached = {Outcome::Unsupported, "evaluating the code around it never reaches it",
                            selection_.only->span};
  if (target == nullptr) return reportObstacle(written_, selection_, unreached, reporter_);
  const Approach approach = approachTo(program(), *target);
  prepare(*target, approach);
  Evaluator::Focus focus = plainFocus();
  if (selection_.kind == Selection::Kind::Queries && target->kind != core::Kind::Run) {
    if (approach.start != target && plan_.queryGivingValueOf(*approach.start) != target) {
      return reportObstacle(
          written_, selection_,
          {Outcome::Unsupported, "the query uses a variable of the code around it", target->span},
          reporter_);
    }
    return evaluator_.evaluateQuery(*approach.start, target->span, false, focus);
  }
  bool isReached = false;
  const auto isTarget = [&](const core::Expr& met) {
    isReached |= &met == target;
    return &met == target;
  };
  focus.reportsQuery = isTarget;
  focus.reportsTest = isTarget;
  focus.sought = target->span;
  focus.stopsAtReport = true;
  const Ending ending = evaluator_.evaluate(*approach.start, focus);
  if (!isReached)
    reportObstacle(written_, selection_, ending.complete() ? unreached : ending, reporter_);
}

}  // namespace relata::evaluate
