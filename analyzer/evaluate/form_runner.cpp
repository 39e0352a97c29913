#include "evaluate/form_runner.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.h"
#include "evaluate/dependencies.h"
#include "evaluate/observation.h"
#include "evaluate/preparation.h"
#include "expand/core/walk.h"
#include "meaning/effects.h"

namespace relata::evaluate {
namespace {

constexpr std::size_t keptOutputBytes = 65536;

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
  return evaluator_.hasExited() || options_.allowance.cancellation.stop_requested();
}

void FormRunner::display(std::string_view text) {
  if (isSilent_) return;
  output_ += firstBytes(text, keptOutputBytes - output_.size());
  const std::size_t dropped = std::min(skipped_, text.size());
  skipped_ -= dropped;
  displayed_ += text.size();
  if (options_.output && dropped < text.size()) options_.output(text.substr(dropped));
}

bool FormRunner::isQuery(const core::Expr& expr) const {
  if (expr.kind == core::Kind::Run) return true;
  if (!program().options.interpretImplementation || expr.kind == core::Kind::Define) return false;
  const Datum* text = datumAt(program(), expr.span);
  if (text == nullptr || (!looksLikeQuery(*text) && reporter_.queryAt(expr.span) == nullptr)) {
    return false;
  }
  bool holdsTest = false;
  core::walk(expr, [&](const core::Expr& part) { holdsTest |= part.kind == core::Kind::Test; });
  return !holdsTest;
}

const core::Expr* FormRunner::queryGivingValueOf(const core::Expr& form) const {
  return core::findInTail(form, [&](const core::Expr& tail) { return isQuery(tail); });
}

bool FormRunner::onlyAsks(std::size_t index) const {
  const core::Expr& form = *program().forms[index].expr;
  const Datum* text = form.kind != core::Kind::Define ? datumAt(program(), form.span) : nullptr;
  return form.kind == core::Kind::Test || isQuery(form) ||
         (text != nullptr && (looksLikeQuery(*text) || looksLikeTest(*text)));
}

void FormRunner::evaluateInSilence(std::size_t index) {
  const core::Expr& form = *program().forms[index].expr;
  if (isOver() || onlyAsks(index)) return;
  isSilent_ = true;
  evaluator_.evaluate(form, {});
  isSilent_ = false;
}

void FormRunner::prepare(const core::Expr& expr, std::size_t end) {
  for (const std::size_t index : formsNeededBy(program(), expr, end)) evaluateInSilence(index);
}

bool FormRunner::perform(std::size_t index, const TestFilter& filter) {
  const bool isAsked =
      program().options.queryDocument && selection_.kind == Selection::Kind::Queries;
  const TopLevelForm& form = program().forms[index];
  if (isAsked && form.origin != Origin::Query) return true;
  if (isAsked) prepare(*form.expr, index);
  for (; !isAsked && next_ < index; ++next_) evaluateInSilence(next_);
  next_ = index + 1;
  isFinished_ = true;
  displayed_ = 0;
  if (form.origin == Origin::Context) {
    evaluateInSilence(index);
  } else if (selection_.kind == Selection::Kind::Queries) {
    performQueries(index);
  } else {
    performTests(index, filter);
  }
  skipped_ = 0;
  return isFinished_;
}

void FormRunner::performQueries(std::size_t index) {
  const TopLevelForm& form = program().forms[index];
  const bool reports = form.origin == Origin::Entry || form.origin == Origin::Query;
  const core::Expr* query = queryGivingValueOf(*form.expr);
  if (!reports && query == form.expr) return;
  if (reports && query != nullptr && query->kind != core::Kind::Run) {
    return evaluator_.evaluateQuery(*form.expr, query->span, query != form.expr);
  }
  const auto isReported = [&](const core::Run& met) {
    return form.origin == Origin::Query || (reports && givesValueOf(*form.expr, met));
  };
  reportFailure(index, evaluator_.evaluate(*form.expr, {.reportsQuery = isReported}));
}

void FormRunner::performTests(std::size_t index, const TestFilter& filter) {
  const TopLevelForm& form = program().forms[index];
  if (isQuery(*form.expr)) return;
  const bool counts = countsTests(form.origin);
  const auto isWanted = [&](const Span& test) { return counts && (!filter || filter(test)); };
  // One use of a macro may give several top-level forms.
  const std::vector<TopLevelForm>& forms = program().forms;
  const auto isPart = [&](std::size_t at) { return forms[at].expr->span == form.expr->span; };
  std::size_t first = index;
  while (first > 0 && isPart(first - 1)) --first;
  const bool isLast = index + 1 == forms.size() || !isPart(index + 1);
  if (first == index) {
    output_.clear();
    useHasResult_ = false;
  }
  bool callsHarness = false;
  const auto isReported = [&](const core::Test& test) {
    useHasResult_ = true;
    callsHarness = callsHarness || !form.expr->span.contains(test.span);
    testsMet_.insert(textPlaceOf(test.span));
    return isWanted(test.span);
  };
  reporter_.lostForm = lostFormBefore(index);
  const Ending ending = evaluator_.evaluate(*form.expr, {.reportsTest = isReported});
  if (options_.allowance.cancellation.stop_requested()) return;
  if (!useHasResult_ && counts && (isLast || !ending.complete())) {
    const auto parts = std::span(forms).subspan(first, index + 1 - first);
    if (const auto observed = observedTest(program(), parts, ending, output_)) {
      useHasResult_ = true;
      testsMet_.insert(textPlaceOf(observed->span));
      if (isWanted(observed->span)) reporter_.testEnded(*observed);
      return;
    }
  }
  reportFailure(index, ending);
  if (ending.complete() && (callsHarness || !isLast)) return;
  // Near the limit, a character that did not fit may have been the first one lost.
  const auto wholeOutput =
      output_.size() + 4 < keptOutputBytes ? std::optional(output_) : std::nullopt;
  for (TestResult& test : ending.complete() ? unwatchedTestsIn(program(), *form.expr, wholeOutput)
                                            : testsBehind(program(), *form.expr)) {
    if (!testsMet_.insert(textPlaceOf(test.span)).second || !isWanted(test.span)) continue;
    if (!ending.complete()) {
      test.ending = {ending.outcome, "it was not reached: " + ending.detail, ending.span};
    }
    reporter_.testEnded(test);
  }
}

/// A failed definition is told to whoever uses the name. Only a mistake in it is worth a word
/// before that.
void FormRunner::reportFailure(std::size_t index, const Ending& ending) {
  const TopLevelForm& form = program().forms[index];
  const bool isUnsupported = ending.outcome == Outcome::Unsupported;
  if (ending.complete() || (isUnsupported && form.expr->kind == core::Kind::Define)) return;
  isFinished_ = !isUnsupported;
  // Among tests, a limit that only Relata's slower Scheme may meet is no error of the user's.
  const bool isOurs = isUnsupported || (ending.outcome == Outcome::Budget &&
                                        selection_.kind == Selection::Kind::Tests &&
                                        program().options.interpretImplementation);
  if (isOurs && !onlyAsks(index)) lostForm_ = ending;
  reporter_.formFailed(form,
                       isOurs ? Ending{Outcome::Unsupported, ending.detail, ending.span} : ending);
}

std::optional<Ending> FormRunner::lostFormBefore(std::size_t index) const {
  const core::Expr& form = *program().forms[index].expr;
  return lostForm_ && form.kind != core::Kind::Define && meaning::readsState(program(), form)
             ? lostForm_
             : std::nullopt;
}

void FormRunner::performOnly() {
  const core::Expr* target =
      prepared_ ? counterpartOf(*selection_.only, *prepared_) : selection_.only;
  const Ending unreached = {Outcome::Unsupported, "evaluating the code around it never reaches it",
                            selection_.only->span};
  if (target == nullptr) return reportObstacle(written_, selection_, unreached, reporter_);
  const Approach approach = approachTo(program(), *target);
  prepare(*approach.start, approach.end);
  if (selection_.kind == Selection::Kind::Queries && target->kind != core::Kind::Run) {
    if (approach.start != target && queryGivingValueOf(*approach.start) != target) {
      return reportObstacle(
          written_, selection_,
          {Outcome::Unsupported, "the query uses a variable of the code around it", target->span},
          reporter_);
    }
    return evaluator_.evaluateQuery(*approach.start, target->span, false);
  }
  bool isReached = false;
  const auto isTarget = [&](const core::Expr& met) {
    isReached |= &met == target;
    return &met == target;
  };
  const Ending ending = evaluator_.evaluate(
      *approach.start, {.reportsQuery = isTarget,
                        .reportsTest = isTarget,
                        .entersTests = selection_.kind == Selection::Kind::Queries,
                        .stopsAtReport = true});
  if (!isReached)
    reportObstacle(written_, selection_, ending.complete() ? unreached : ending, reporter_);
}

}  // namespace relata::evaluate
