#include <gmock/gmock.h>

#include <stop_token>

#include "expand/core_text.h"
#include "support/programs.h"

namespace relata::testing_support {
namespace {

using testing::HasSubstr;

std::string withFix(std::string text, const Fix& fix) {
  for (auto edit = fix.edits.rbegin(); edit != fix.edits.rend(); ++edit) {
    text.replace(edit->span.begin, edit->span.end - edit->span.begin, edit->replacement);
  }
  return text;
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(Faults, EachIsReportedOnceAtItsPlace) {
  const struct {
    const char* source;
    const char* place;
    const char* message;
    const char* fixed = nullptr;
  } cases[] = {
      {"(conde (== 1 1) (fail) fail)", "(== 1 1)", "parentheses of its own",
       "(conde ((== 1 1)) (fail) (fail))"},
      {"(defrel (r x) (conde (r x)))", "(r x)", "`((r x))`", "(defrel (r x) (conde ((r x))))"},
      {"(fresh x y succeed)", "x", "go in parentheses", "(fresh (x y) succeed)"},
      {"(fresh (== 1 1))", "(== 1 1)", "list of variables"},
      {"(fresh (a 'b) fail)", "'b", "binds names"},
      {"(run (q) (== q 1))", "(run (q) (== q 1))", "number of answers", "(run* (q) (== q 1))"},
      {"(run* 2 (q) fail)", "2", "takes no count", "(run 2 (q) fail)"},
      {"(run* () fail)", "()", "at least one variable"},
      {"(defrel r (x) fail)", "r", "one pair of parentheses", "(defrel (r x) fail)"},
      {"(import (rnrs)) (== 1 ())", "()", "empty list", "(import (rnrs)) (== 1 '())"},
      {"(== 1 ,2)", ",2", "outside any quasiquote", "(== 1 2)"},
      {"(== 1 (2 . 3))", "(2 . 3)", "dot"},
      {"`,@1", ",@1", "splices"},
      {"(== 1 conde)", "conde", "is a form"},
      {"(lambdae (a b) ((1)))", "(1)", "1 pattern for 2 subjects"},
      {"(lambda (a) (matche a (,(f 1))))", "(f 1)", "before a name"},
      {"(let (x 1) x)", "x", "((x value))"},
      {"(lambda (x))", "(lambda (x))", "no body"},
      {"(if 1)", "(if 1)", "(if test consequent alternative)"},
      {"(define x 1 2)", "2", "is extra"},
      {"(fresh () (define x 1))", "(define x 1)", "closing parenthesis"},
      {"(define-syntax-rule (m a) a) (m)", "(m)", "matches none"},
  };
  for (const auto& each : cases) {
    const auto program = programOf(each.source);
    ASSERT_EQ(program->faults.size(), 1U) << each.source;
    const Diagnostic& fault = program->faults[0];
    EXPECT_EQ(fault.rule, "malformed-form");
    EXPECT_EQ(fault.span.text(), each.place) << each.source;
    EXPECT_THAT(fault.message, HasSubstr(each.message)) << each.source;
    EXPECT_THAT(textOf(*program), HasSubstr("(malformed")) << each.source;
    ASSERT_EQ(fault.fixes.size(), each.fixed ? 1U : 0U) << each.source;
    if (!each.fixed) continue;
    EXPECT_EQ(withFix(each.source, fault.fixes[0]), each.fixed);
    EXPECT_THAT(programOf(each.fixed)->faults, testing::IsEmpty()) << each.fixed;
  }
}

TEST(Faults, LegalAndUnknownCodeHasNone) {
  for (const char* source : {
           "(define (f g) (conde (g g) (succeed g)))",
           "(define (raw s) s) (conde (raw (== 1 1)))",
           "(run (length '(1)) (q) fail)",
           "(struct a b (c) #:methods m ())",
           "(match 1 ((hash-table (a b)) a))",
           "#lang typed/racket\n(let ((x : Integer 1)) x)",
           "(run* (q) (conde (== q 1)\n\n(define x 1)",
       }) {
    EXPECT_THAT(programOf(source)->faults, testing::IsEmpty()) << source;
  }
}

TEST(Limits, RunawayMacrosAreRefusedAndTheRestGoesOn) {
  const std::pair<std::string, const char*> cases[] = {
      {"(define-syntax-rule (m) (m)) (m)", "2000000 items"},
      {"(define-syntax-rule (m) (list (m))) (m)", "10000 levels"},
      {"(define-syntax-rule (m) (begin 1 (m))) (m)", "10000 levels"},
      {"(define-syntax-rule (m x) (m (x))) (m 1)", "2000 levels"},
      {"(define-syntax-rule (m x) (m (x x))) (m 1)", "2000000 items"},
      {"(or " + repeated("1 ", 20'000) + ")", "10000 levels"},
  };
  for (const auto& [source, limit] : cases) {
    const auto program = programOf(source + " (define after 1)");
    ASSERT_EQ(program->faults.size(), 1U) << source;
    EXPECT_THAT(program->faults[0].message, HasSubstr(limit));
    EXPECT_EQ(textOf(*program->forms.back().expr), "(define after 1)");
  }
}

TEST(Limits, LargeOrdinaryFormsAreWithinThem) {
  for (const std::string& source : {
           "(conde " + repeated("((== 1 1))", 20'000) + ")",
           "`(" + repeated(",1 ", 50'000) + ")",
           repeated("(list ", 1'900) + repeated(")", 1'900),
           "(define-syntax m (syntax-rules () ((_) 0) ((_ a . b) (m . b)))) (m " +
               repeated("1 ", 1'000) + ")",
       }) {
    EXPECT_THAT(programOf(source)->faults, testing::IsEmpty()) << source.substr(0, 40);
  }
}

TEST(Limits, TheAllowanceHolds) {
  const char* endless = "(define-syntax-rule (m) (m)) (m)";
  const auto program = programOf(endless, {}, {.allowance = {.steps = 1000}});
  ASSERT_EQ(program->faults.size(), 1U);
  EXPECT_THAT(program->faults[0].message, HasSubstr("1000 steps"));

  std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(programOf(endless, {}, {.allowance = {.cancellation = stop.get_token()}}),
               BudgetExhausted);
}

}  // namespace
}  // namespace relata::testing_support
