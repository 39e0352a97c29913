#include "evaluate/evaluate.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "expand/core/walk.h"
#include "scheme/interpreter/compiler.h"
#include "support/programs.h"

namespace relata::evaluate {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing_support::programOf;

struct Report : Listener {
  void queryEnded(const QueryResult& result) override { queries.push_back(result); }
  void testEnded(const TestResult& result) override { tests.push_back(result); }
  void formFailed(const TopLevelForm& /*form*/, const Ending& ending) override {
    failures.push_back(ending);
  }

  std::shared_ptr<const Program> program;
  std::vector<QueryResult> queries;
  std::vector<TestResult> tests;
  std::vector<Ending> failures;
};

/// Time never decides a test; steps and memory do.
Options patientOptions() {
  return {.allowance = {.steps = 200'000'000, .time = std::chrono::minutes(10)}};
}

Report reportOn(const std::string& text, const Options& options = patientOptions(),
                decltype(runQueries)* run = runQueries) {
  Report report;
  report.program = programOf(text);
  run(*report.program, options, report);
  return report;
}

const core::Run& lastQueryIn(const Program& program) {
  const core::Run* last = nullptr;
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& expr) {
      last = expr.kind == core::Kind::Run ? expr.as<core::Run>() : last;
    });
  }
  return *last;
}

TEST(Evaluate, EveryPrimitiveIsImplemented) {
  for (const core::Primitive& primitive : core::allPrimitives()) {
    const bool special =
        primitive.goal != nullptr || scheme::controlOf(primitive) != scheme::Control::None;
    EXPECT_NE(scheme::functionOf(primitive) != nullptr, special) << primitive.name;
  }
}

TEST(Evaluate, NoArgumentsCrashAPrimitive) {
  for (const core::Primitive& primitive : core::allPrimitives()) {
    if (primitive.name.starts_with('%') || primitive.name.ends_with("exit") ||
        primitive.onlyIn == Host::Racket)
      continue;
    const Report report = reportOn(
        "(define odd (list 0 -1 2.5 (expt 2 70) 'a \"~a\" #\\a '() '(1 . 2) (vector) (box 0) car "
        "(var 'x)))"
        "(define (try . all) (guard (raised (#t #f)) (apply " +
        std::string(primitive.name) +
        " all)))"
        "(try) (for-each (lambda (a) (try a) (for-each (lambda (b) (try a b) (try a b b)) odd)) "
        "odd)"
        "(run* (q) (== q 'alive))");
    ASSERT_EQ(report.queries.size(), 1U) << primitive.name;
    EXPECT_EQ(report.queries[0].text(), "(alive)") << primitive.name;
  }
}

TEST(Evaluate, TheSuitesPass) {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/evaluate/suites")) {
    std::stringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    const Report report = reportOn(text.str(), patientOptions(), runTests);
    EXPECT_THAT(report.failures, testing::IsEmpty()) << entry.path();
    count += report.tests.size();
    for (const TestResult& test : report.tests) {
      EXPECT_EQ(test.status, TestResult::Status::Passed)
          << entry.path() << ":" << test.span.lineNumber() << " " << test.actual
          << test.ending.detail;
    }
  }
  EXPECT_GE(count, 40U);
}

TEST(Evaluate, EachEndingNamesItsCause) {
  struct Case {
    const char* query;
    Outcome outcome;
    const char* detail;
  };
  const Case cases[] = {
      {"(run* (q) (== q 1))", Outcome::Finished, ""},
      {"(run 1 (q) (conde ((== q 1)) ((== q 2))))", Outcome::Limit, ""},
      {"(run* (q) (project (q) (== 1 (+ q 1))))", Outcome::Error,
       "`+` expects a number, but got a logic variable"},
      {"(run* (q) 'done)", Outcome::Error, "a goal is needed here, but this is `done`"},
      {"(run* (q) (nowhereo q))", Outcome::Error, "`nowhereo` is not defined"},
      {"(define (oneo x) (== x 1)) (run* (q) (oneo q q))", Outcome::Error,
       "`oneo` cannot take 2 arguments"},
      {"(run 'many (q) succeed)", Outcome::Error, "a number of answers"},
      {"(run* (q) (lambda (state) state))", Outcome::Unsupported, "procedure of the state"},
      {"(define text (open-input-file \"a\")) (run* (q) (== q text))", Outcome::Unsupported,
       "open-input-file"},
      {"(define cell (list 1)) (run* (q) (begin (set-car! cell q) succeed))", Outcome::Unsupported,
       "putting a logic variable into an existing pair"},
      {"(run* (q) (== q 1)", Outcome::Error, "syntax error"},
      {"(define back (car (run 1 (q) (== q (call/cc values))))) (run* (q) (back 1))",
       Outcome::Unsupported, "continuation"},
      {"(run* (q) (== q (expt 2 (expt 2 40))))", Outcome::Budget, "bits for a number"},
      {"(run* (q) (== q (make-vector 4000000000 0)))", Outcome::Budget, "memory limit"},
  };
  for (const Case& each : cases) {
    const Report report = reportOn(each.query);
    ASSERT_EQ(report.queries.size(), 1U) << each.query;
    EXPECT_EQ(report.queries[0].ending.outcome, each.outcome) << each.query;
    EXPECT_THAT(report.queries[0].ending.detail, HasSubstr(each.detail)) << each.query;
  }
}

TEST(Evaluate, AnErrorPointsAtTheUsersCodeAndKeepsEarlierAnswers) {
  const Report report = reportOn("(run* (q)\n (conde ((== q 1))\n ((== q (map car '(1))))))");
  EXPECT_EQ(report.queries.at(0).text(), "(1)");
  EXPECT_EQ(report.queries.at(0).ending.span.text(), "(map car '(1))");
}

TEST(Evaluate, EndlessWorkOfEveryKindEndsAtTheBudget) {
  const char* const programs[] = {
      "(run* (q) (let again () (conde ((== q 1)) ((again)))))",
      "(run* (q) (== q (let spin () (spin))))",
      "(run* (q) (== q ((call/cc call/cc) (call/cc call/cc))))",
      "(run* (q) (== q (circular-list 1 2)))",
      "(run* (q) (== q (last-pair (circular-list 1 2))))",
      "(run* (q) (== q (let deepen () (+ 1 (deepen)))))",
      "(run* (q) (== q (let grow ((text \"ab\")) (grow (string-append text text)))))",
      "(define (nest) (run 1 (q) (== q (nest)))) (run* (q) (== q (nest)))",
      ("(run* (q) (fresh (x) (== q (let twice ((n 60) (tree x)) (if (zero? n) tree (twice (- n 1) "
       "(cons tree tree)))))))"),
      ";; relata: dialect=trs1\n(run* (q) (== q (list q)))",
      (";; relata: dialect=trs1\n(run* (q) (fresh (a b) (== a (list a 1)) (== b (list b 2)) (== a "
       "b)))"),
  };
  for (const char* text : programs) {
    Options options = patientOptions();
    options.allowance.steps = 300'000;
    options.allowance.memoryBytes = std::size_t{64} << 20U;
    EXPECT_EQ(reportOn(text, options).queries.back().ending.outcome, Outcome::Budget) << text;
  }
}

TEST(Evaluate, MemoryFollowsTheLiveSearchAndNotItsSteps) {
  Options options = patientOptions();
  options.allowance.memoryBytes = std::size_t{8} << 20U;
  const Report report = reportOn(
      "(defrel (counto n out) (fresh (next) (conde ((== n 0) (== out 'done))"
      "  ((=/= n 0) (project (n) (== next (- n 1))) (counto next out)))))"
      "(run* (q) (counto 400000 q))",
      options);
  EXPECT_EQ(report.queries.at(0).text(), "(done)") << report.queries.at(0).ending.detail;
}

TEST(Evaluate, MillionElementListsNeedNoStack) {
  const Report report = reportOn(
      "(define (nest n inner) (if (zero? n) inner (nest (- n 1) (list inner))))"
      "(run* (q) (fresh (x) (absento 'z q) (== q (append (iota 1000000) x)) (== q (append (iota "
      "1000000) '(end)))))"
      "(run* (q) (fresh (x y) (== (nest 1000000 x) (nest 1000000 y)) (== q (nest 1000000 x))))");
  EXPECT_THAT(report.queries.at(0).text(), testing::EndsWith(" 999999 end))"));
  EXPECT_EQ(report.queries.at(1).text().size(), 2'000'005U);
}

TEST(Evaluate, ManyConstraintsAreReifiedInProportion) {
  Options options = patientOptions();
  options.allowance.steps = 3'000'000;
  const Report report = reportOn(
      "(define (each goal items) (if (null? items) succeed (fresh () (goal (car items)) (each goal "
      "(cdr items)))))"
      "(run* (q) (each (lambda (n) (=/= q n)) (iota 10000)))"
      "(run* (q) (== q (map var (iota 10000))) (absento 'a q))",
      options);
  EXPECT_THAT(report.queries.at(0).text(), testing::EndsWith("((_.0 9999)))))"));
  EXPECT_THAT(report.queries.at(1).text(), testing::EndsWith("(a _.9999))))"));
}

TEST(Evaluate, AnEndlessQueryDeliversMostOfWhatItFinds) {
  Options options = patientOptions();
  options.allowance.steps = 1'000'000;
  const auto answersOf = [&](const std::string& run) {
    return reportOn("(" + run + " (a b c) (appendo a b c))", options).queries.at(0).answers.size();
  };
  EXPECT_GT(answersOf("run*"), answersOf("run 100000") / 2);
}

TEST(Evaluate, CancellationEndsAQuery) {
  std::stop_source source;
  Options options = patientOptions();
  options.allowance.cancellation = source.get_token();
  options.output = [&](std::string_view /*text*/) { source.request_stop(); };
  const Report report = reportOn(
      "(run* (q) (let again () (conde ((begin (newline) fail)) ((again))))) (run* (q) fail)",
      options);
  ASSERT_EQ(report.queries.size(), 1U);
  EXPECT_THAT(report.queries[0].ending.detail, HasSubstr("cancelled"));
}

TEST(Evaluate, TestsPassFailOrAreSkipped) {
  using enum TestResult::Status;
  const Report report = reportOn(
      "(test \"same\" (run* (q) (== q 1)) '(1)) (test \"differs\" (run* (q) (== q 1)) '(2))"
      "(test \"raises\" (car 1) 1) (test \"lacks\" (open-input-file \"a\") 1)"
      "(test-divergence \"endless\" (run 1 (q) (let again () (conde ((again))))))"
      "(test-divergence \"ends\" (run 1 (q) fail))",
      patientOptions(), runTests);
  std::map<std::string, TestResult::Status> statuses;
  for (const TestResult& test : report.tests) statuses[test.title] = test.status;
  const std::map<std::string, TestResult::Status> expected = {
      {"same", Passed},   {"differs", Failed}, {"raises", Failed},
      {"lacks", Skipped}, {"endless", Passed}, {"ends", Failed}};
  EXPECT_EQ(statuses, expected);
  EXPECT_EQ(report.tests.at(1).actual, "(1)");
  EXPECT_EQ(report.tests.at(1).expected, "(2)");
}

TEST(Evaluate, OneQueryEvaluatesOnlyWhatItNeeds) {
  const std::pair<const char*, const char*> cases[] = {
      {"(display 'unrelated) (define n 1) (run* (q) (== q n)) (define n 2)", "(1)"},
      {"(define n 1) (set! n 2) (run* (q) (== q n))", "(2)"},
      {"(define (ask) (run* (q) (latero q))) (define (latero q) (== q 3))", "(3)"},
      {"(let ((n 4)) (test \"inside\" (run* (q) (== q n)) '()))", "(4)"},
  };
  for (const auto& [text, answers] : cases) {
    Options options = patientOptions();
    options.output = [](std::string_view written) { ADD_FAILURE() << written; };
    const auto program = programOf(text);
    EXPECT_EQ(runQuery(*program, lastQueryIn(*program), options).text(), answers) << text;
  }
  const auto open = programOf("(define (ask n) (run* (q) (== q n)))");
  EXPECT_EQ(runQuery(*open, lastQueryIn(*open), patientOptions()).ending.outcome,
            Outcome::Unsupported);
}

TEST(Evaluate, CoverageCountsTheClausesOfAnswersOnly) {
  for (const std::string dialect : {"faster", "trs2", "trs1"}) {
    core::ClauseCounts counts;
    Options options = patientOptions();
    options.coverage = &counts;
    const Report report = reportOn(
        ";; relata: dialect=" + dialect +
            "\n(define pick (lambda (x) (conde ((== x 1)) ((== x (+ 1 1))) ((== x 3)))))"
            "(run* (q) (fresh (x) (pick q) (pick x) (project (q x) (if (< q x 3) succeed fail))))",
        options);
    std::map<std::string_view, std::uint64_t> byText;
    for (const auto& [clause, count] : counts) byText[clause->span.text()] = count;
    EXPECT_THAT(byText,
                ElementsAre(testing::Pair("((== x (+ 1 1)))", 1), testing::Pair("((== x 1))", 1)))
        << dialect;
  }
}

/// A side effect makes the search keep to its turns, so each case is answered both ways.
TEST(Evaluate, RunningAheadGivesTheAnswersOfExactTiming) {
  for (const char* name : {"generated-faster", "generated-trs2", "generated-trs1"}) {
    std::stringstream text;
    text << std::ifstream(std::string("tests/cases/answers/") + name + ".scm").rdbuf();
    std::string withEffects = text.str();
    const std::string opening = "(q) (fresh (x y z) ";
    for (std::size_t at = 0; (at = withEffects.find(opening, at)) != std::string::npos;) {
      withEffects.insert(at += opening.size(), "(begin (gensym) succeed) ");
    }
    const Report ahead = reportOn(text.str());
    const Report exact = reportOn(withEffects);
    ASSERT_EQ(ahead.queries.size(), exact.queries.size());
    for (std::size_t at = 0; at < ahead.queries.size(); ++at) {
      EXPECT_EQ(ahead.queries[at].text(), exact.queries[at].text()) << name << " " << at;
    }
    EXPECT_NE(withEffects, text.str());
  }
}

}  // namespace
}  // namespace relata::evaluate
