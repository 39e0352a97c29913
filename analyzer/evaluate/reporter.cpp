#include "evaluate/reporter.h"

#include <algorithm>
#include <string>
#include <vector>

#include "evaluate/form_plan.h"
#include "evaluate/test_listing.h"
#include "expand/core/walk.h"

namespace relata::evaluate {
namespace {

std::vector<std::string_view> sortedAtomsOf(std::string_view text) {
  constexpr std::string_view separators = " ()";
  std::vector<std::string_view> atoms;
  for (std::size_t at = 0;
       (at = text.find_first_not_of(separators, at)) != std::string_view::npos;) {
    atoms.push_back(text.substr(at, text.find_first_of(separators, at) - at));
    at += atoms.back().size();
  }
  std::ranges::sort(atoms);
  return atoms;
}

std::optional<std::uint64_t> countWrittenIn(const core::Run* query) {
  const core::Expr* count = query != nullptr ? query->count : nullptr;
  const auto* constant = count != nullptr ? count->as<core::Constant>() : nullptr;
  const Datum* number = constant != nullptr ? constant->datum : nullptr;
  if (number == nullptr || number->kind != DatumKind::Integer) return std::nullopt;
  return static_cast<std::uint64_t>(number->integer);
}

}  // namespace

Reporter::Reporter(const Program& written, Engine engine, const Options& options,
                   Listener& listener)
    : engine_(engine),
      isApproximate_(engine == Engine::Native && !written.inexactDialect.empty()),
      options_(options),
      listener_(listener) {
  for (const TopLevelForm& form : written.forms) {
    if (form.origin == Origin::Bundled) continue;
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (const auto* query = expr.as<core::Run>()) queries_.emplace(textPlaceOf(expr.span), query);
    });
  }
}

void Reporter::queryEnded(const QueryResult& result) {
  QueryResult told = result;
  const auto written = queries_.find(textPlaceOf(result.span));
  told.query = written != queries_.end() ? written->second : nullptr;
  if (told.ending.complete() && told.ending.detail.empty()) told.ending.detail = remark;
  told.engine = engine_;
  told.approximate = isApproximate_;
  const auto limit = options_.limit ? options_.limit : countWrittenIn(told.query);
  if (engine_ != Engine::Native && told.ending.complete() && told.isList && limit &&
      told.answers.size() >= *limit) {
    told.ending.outcome = Outcome::Limit;
    if (options_.limit) told.answers.resize(*limit);
  }
  listener_.queryEnded(told);
}

void Reporter::testStarted(const Span& test, std::string_view title) {
  listener_.testStarted(test, title);
}

void Reporter::testEnded(const TestResult& result) {
  TestResult told = result;
  told.engine = engine_;
  told.approximate = isApproximate_;
  const auto excuse =
      result.status == TestResult::Status::Failed ? excuseFor(result) : std::nullopt;
  if (excuse) {
    told.status = TestResult::Status::Skipped;
    told.ending = *excuse;
  }
  listener_.testEnded(told);
}

void Reporter::formFailed(const TopLevelForm& form, const Ending& ending) {
  listener_.formFailed(form, ending);
}

/// Whether another order of search, or another way to print variables, could explain a failure.
bool Reporter::dependsOnDialect(const TestResult& failure) const {
  if (failure.expected.empty()) return false;
  const auto expected = sortedAtomsOf(failure.expected);
  const auto actual = sortedAtomsOf(failure.actual);
  const auto isVariable = [](std::string_view atom) { return atom.starts_with('_'); };
  const bool takesFirstAnswers = std::ranges::any_of(queries_, [&](const auto& each) {
    return each.second->count != nullptr && failure.span.contains(each.second->span);
  });
  return expected == actual || (takesFirstAnswers && !expected.empty() && !actual.empty()) ||
         (std::ranges::any_of(expected, isVariable) && std::ranges::any_of(actual, isVariable));
}

std::optional<Ending> Reporter::excuseFor(const TestResult& failure) const {
  const Ending& ending = failure.ending;
  if (engine_ == Engine::Imported && ending.outcome == Outcome::Budget) {
    return Ending{Outcome::Budget, ending.detail + ", and your own Scheme may need less",
                  ending.span};
  }
  if (lostForm) {
    return Ending{Outcome::Unsupported,
                  "it fails, but may depend on a form that could not be run: " + lostForm->detail,
                  lostForm->span};
  }
  if (isApproximate_ && dependsOnDialect(failure)) {
    return Ending{Outcome::Unsupported,
                  "the answers differ in a way that the miniKanren in use may explain",
                  ending.span};
  }
  return std::nullopt;
}

Ending exitEnding(std::int64_t status, const Span& form) {
  return {Outcome::Error,
          status != 0 ? format("the program exits with status {}", status) : "the program exits",
          form};
}

void reportExit(const TopLevelForm& form, std::int64_t status, std::vector<TestResult> unreached,
                bool leavesQueries, Listener& listener) {
  Ending ending = exitEnding(status, form.expr->span);
  if (!unreached.empty()) ending.detail += " before " + counted(unreached.size(), "test");
  if (status == 0 && unreached.empty()) {
    if (!leavesQueries) return;
    ending = {Outcome::Finished, "the program exits here, so the later queries were not run"};
  }
  listener.formFailed(form, ending);
  for (TestResult& test : unreached) {
    test.ending = {Outcome::Error, "it was not reached: the program exits", form.expr->span};
    listener.testEnded(test);
  }
}

void reportObstacle(const Program& program, const Selection& selection, const Ending& obstacle,
                    Listener& listener) {
  bool isTold = false;
  const auto report = [&](const core::Expr& expr) {
    if (selection.kind == Selection::Kind::Queries) {
      if (expr.kind != core::Kind::Run) return;
      isTold = true;
      return listener.queryEnded({.span = expr.span, .ending = obstacle});
    }
    for (TestResult& test : testsBehind(program, expr)) {
      isTold = true;
      test.ending = obstacle;
      listener.testEnded(test);
    }
  };
  if (selection.only != nullptr) return report(*selection.only);
  for (const TopLevelForm& form : program.forms) {
    const bool counts = selection.kind == Selection::Kind::Tests ? countsTests(form.origin)
                                                                 : form.origin == Origin::Entry;
    if (counts && form.expr->kind != core::Kind::Define) report(*form.expr);
  }
  if (!isTold && !program.forms.empty()) listener.formFailed(program.forms.back(), obstacle);
}

}  // namespace relata::evaluate
