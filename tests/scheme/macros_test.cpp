#include "scheme/macros/macro_evaluator.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "evaluate/evaluate.h"
#include "support/programs.h"

namespace relata::scheme {
namespace {

using namespace evaluate;
using testing::HasSubstr;

struct MacroTestRun : Listener {
  /// Steps decide when a macro is stopped, never time.
  explicit MacroTestRun(const std::string& text,
                        const std::map<std::string, std::string>& neighbours = {}) {
    const Allowance allowance = {.steps = 3'000'000, .time = std::chrono::minutes(10)};
    program = testing_support::programOf(
        text, neighbours, {.allowance = allowance, .makeMacroEvaluator = makeMacroEvaluator});
    runTests(*program, {.allowance = allowance}, *this);
  }

  void testEnded(const TestResult& result) override { tests.push_back(result); }
  void formFailed(const TopLevelForm& /*form*/, const Ending& ending) override {
    failures.push_back(ending.detail);
  }

  std::shared_ptr<const Program> program;
  std::vector<TestResult> tests;
  std::vector<std::string> failures;
};

TEST(ProceduralMacros, TheSuitesPass) {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/scheme/syntax")) {
    std::stringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    const MacroTestRun run(text.str());
    EXPECT_THAT(run.failures, testing::IsEmpty()) << entry.path();
    count += run.tests.size();
    for (const TestResult& test : run.tests) {
      EXPECT_EQ(test.status, TestResult::Status::Passed)
          << entry.path() << ":" << test.span.lineNumber() << " " << test.actual
          << test.ending.detail;
    }
  }
  EXPECT_GE(count, 50U);
}

TEST(ProceduralMacros, OnlyARejectedUseIsTheUsersFault) {
  const struct {
    const char* transformer;
    Outcome outcome;
    const char* detail;
  } cases[] = {
      {"(lambda (s) (syntax-violation 'm \"needs a name\" s))", Outcome::Error,
       "m: needs a name: `(m)`"},
      {"(lambda (s) (let () (syntax-case s () ((_ a) 1))))", Outcome::Error, "matches none"},
      {"(lambda (s) (car 1))", Outcome::Unsupported, "the macro `m` could not be run: `car`"},
      {"(lambda (s) (let loop () (loop)))", Outcome::Unsupported, "steps"},
      {"(lambda (s) (open-input-file \"x\"))", Outcome::Unsupported, "`open-input-file`"},
      {"(lambda (s) (exit))", Outcome::Unsupported, "`exit`"},
      {"(lambda (s) car)", Outcome::Unsupported, "as a part of code"},
      {"(lambda (s) (let ((l (list 1))) (set-cdr! l l) l))", Outcome::Unsupported, "circular"},
      {"(lambda (s) (m))", Outcome::Unsupported, "its own code uses it"},
      {"5", Outcome::Unsupported, "no procedure"},
  };
  for (const auto& each : cases) {
    const MacroTestRun run(std::string("(define-syntax m ") + each.transformer +
                           ") (test 'a (m) 1) (test 'b 2 2)");
    ASSERT_EQ(run.tests.size(), 2U) << each.transformer;
    EXPECT_EQ(run.tests[0].ending.outcome, each.outcome) << each.transformer;
    EXPECT_THAT(run.tests[0].ending.detail, HasSubstr(each.detail));
    EXPECT_EQ(run.tests[1].status, TestResult::Status::Passed) << each.transformer;
  }
}

TEST(ProceduralMacros, ArgumentsKeepTheirPlace) {
  const MacroTestRun run(
      "(define-syntax (each s) (syntax-case s () ((_ e ...) #`(begin #,@(reverse #'(e ...))))))\n"
      "(each (test 'a 1 1)\n(test 'b 1 1))");
  ASSERT_EQ(run.tests.size(), 2U);
  EXPECT_EQ(run.tests[0].span.text(), "(test 'b 1 1)");
  EXPECT_EQ(run.program->environment, nullptr);
}

TEST(Eval, RunsGoalsAndReadsNoFile) {
  const MacroTestRun run(
      "(defrel (ab l) fail) (test 'before (run* (q) (ab q)) '())"
      "(define x '(defrel (ab l) (appendo '(a) '(b) l))) (eval x)"
      "(test 'goals (append (run* (q) (ab q)) (eval '(run* (q) (ab q)))) '((a b) (a b)))"
      "(test 'load (eval '(load \"x.scm\")) 1) (test 'include (eval '(+ (include \"x.scm\"))) 1)",
      {{"x.scm", "1"}});
  ASSERT_EQ(run.tests.size(), 4U);
  EXPECT_EQ(run.tests[1].status, TestResult::Status::Passed) << run.tests[1].actual;
  EXPECT_THAT(run.tests[2].ending.detail, HasSubstr("reading `x.scm` while the program runs"));
  EXPECT_THAT(run.tests[3].ending.detail, HasSubstr("reading `x.scm` while the program runs"));
}

TEST(Eval, ALateLoadFindsOnlyTheSourcesThatTheProgramNames) {
  const MacroTestRun run(
      "(define n 0) (define (try file) (set! n (+ n 1)) (load file)) (try \"x.scm\") (try "
      "\"x.scm\")"
      "(test 'other (try (string-append \"z\" \".scm\")) 1)",
      {{"x.scm", "(load \"y.scm\") (test 'first (get) 1)"},
       {"y.scm", "(define (get) n)"},
       {"z.scm", "1"}});
  ASSERT_EQ(run.tests.size(), 3U);
  EXPECT_EQ(run.tests[0].status, TestResult::Status::Passed);
  EXPECT_EQ(run.tests[1].actual, "2");
  EXPECT_THAT(run.tests[2].ending.detail, HasSubstr("reading `z.scm`"));
}

}  // namespace
}  // namespace relata::scheme
