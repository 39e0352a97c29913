#include "evaluate/observation.h"

#include <algorithm>

#include "evaluate/reporter.h"
#include "evaluate/written_forms.h"
#include "expand/core/walk.h"
#include "expand/scopes/datum_factory.h"

namespace relata::evaluate {
namespace {

/// Whether the harness behind `test` has a way to raise an error or to display the word "fail".
/// One that only counts its failures would look the same whether or not the test passed.
bool canComplain(const core::Expr& test) {
  bool found = false;
  const auto look = [&](const core::Expr& expr) {
    const auto* constant = expr.as<core::Constant>();
    const auto* reference = expr.as<core::Reference>();
    found |= constant != nullptr && constant->datum != nullptr &&
             expand::containsAny(constant->datum->text, {"fail", "error"});
    found |= reference != nullptr &&
             expand::containsAny(reference->binding->name.text(), {"error", "raise", "violation"});
  };
  core::walk(test, [&](const core::Expr& expr) {
    if (expr.span != test.span) return;
    look(expr);
    const auto* call = expr.as<core::Call>();
    const auto* callee = call != nullptr ? call->callee->as<core::Reference>() : nullptr;
    if (callee == nullptr) return;
    for (const core::Define* helper : callee->binding->definitions) core::walk(*helper, look);
  });
  return found;
}

/// Adds `expr`, and the parts of it that have been evaluated whenever it has.
void addUnconditionalParts(const core::Expr& expr, std::vector<const core::Expr*>& parts) {
  parts.push_back(&expr);
  if (expr.kind != core::Kind::Let && expr.kind != core::Kind::Sequence) return;
  core::forEachChild(expr, [&](const core::Expr& part) { addUnconditionalParts(part, parts); });
}

}  // namespace

std::optional<TestResult> observedTest(const Program& program, std::span<const TopLevelForm> parts,
                                       const Ending& ending, const std::string& output) {
  using Status = TestResult::Status;
  const core::Expr& form = *parts.back().expr;
  const Datum* text = form.kind != core::Kind::Define ? datumAt(program, form.span) : nullptr;
  if (text == nullptr || testsWrittenIn(*text) != std::vector{text}) return std::nullopt;
  TestResult result = {form.span, writtenTitleOf(*text), Status::Failed, ending};
  if (ending.outcome == Outcome::Unsupported) {
    result.status = Status::Skipped;
  } else if (ending.complete() && tellsOfFailure(output, *text)) {
    result.ending.detail = "its harness says that it failed";
  } else if (ending.complete() && std::ranges::any_of(parts, [](const TopLevelForm& part) {
               return canComplain(*part.expr);
             })) {
    result.status = Status::Passed;
  } else if (ending.complete()) {
    result.status = Status::Skipped;
    result.ending.detail = "it ran, but its harness does not show whether it passed";
  }
  return result;
}

std::vector<TestResult> unwatchedTestsIn(const Program& program, const core::Expr& form,
                                         const std::optional<std::string>& output) {
  if (form.kind == core::Kind::Define || form.kind == core::Kind::Test) return {};
  std::vector<Span> recognised;
  core::walk(form, [&](const core::Expr& part) {
    if (part.kind == core::Kind::Test) recognised.push_back(part.span);
  });
  std::vector<TestResult> tests = testsIn(program, form);
  std::erase_if(tests, [&](const TestResult& test) {
    const Datum* text = datumAt(program, test.span);
    return test.span == form.span || std::ranges::count(recognised, test.span) > 0 ||
           text == nullptr || !holdsQuery(*text);
  });
  std::vector<const core::Expr*> evaluated;
  if (!tests.empty() && output && !tellsOfFailure(*output, *datumAt(program, form.span)))
    addUnconditionalParts(form, evaluated);
  for (TestResult& test : tests) {
    const auto wouldHaveComplained = [&](const core::Expr* part) {
      return part->span == test.span && canComplain(*part);
    };
    if (std::ranges::any_of(evaluated, wouldHaveComplained)) {
      test.status = TestResult::Status::Passed;
    } else {
      test.ending.detail = "its harness is not recognised, and it stands inside another form";
    }
  }
  return tests;
}

}  // namespace relata::evaluate
