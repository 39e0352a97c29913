#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>

#include "rules/fix.h"
#include "rules/harness.h"
#include "rules/manual.h"
#include "rules/registry.h"
#include "support/programs.h"

namespace relata::rules {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing_support::listing;
using testing_support::programOf;
using testing_support::readText;

std::vector<std::string> rulesFoundIn(const std::string& text, const CheckOptions& options = {}) {
  std::vector<std::string> names;
  for (const Diagnostic& diagnostic : check(*programOf(text), options)) {
    names.push_back(diagnostic.rule);
  }
  return names;
}

std::shared_ptr<const Program> exampleProgram(std::string_view text) {
  MemoryFileSystem files;
  files.add("/project/mk.scm", R"(
    (define (== a b) (lambda (s) (unify a b s)))
    (define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
    (define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
    (define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...))))))");
  if (text.starts_with('\n')) text.remove_prefix(1);
  return expandProgram(readDocument(files.add("/project/example.scm", std::string(text))), files);
}

class EachRule : public testing::TestWithParam<const Rule*> {};

TEST_P(EachRule, PassesItsCases) {
  const std::string name(GetParam()->name);
  std::set<bool> fires;
  for (const auto& ruleCase :
       testing_support::parseRuleCases(readText("tests/rules/cases/" + name + ".scm"))) {
    testing_support::verify(ruleCase, name);
    fires.insert(std::any_of(ruleCase.expected.begin(), ruleCase.expected.end(),
                             [&](const auto& expected) { return expected.rule == name; }));
  }
  EXPECT_THAT(fires, ElementsAre(false, true)) << "a rule needs cases that fire, and near misses";
}

TEST_P(EachRule, ReportsItsBadExampleAndNotItsGoodOne) {
  const Rule& rule = *GetParam();
  const auto bad = exampleProgram(rule.bad);
  EXPECT_THAT(listing(check(*bad)), HasSubstr(": " + std::string(rule.name) + ": "));
  const auto good = exampleProgram(rule.good);
  for (const Diagnostic& diagnostic : check(*good)) {
    EXPECT_TRUE(diagnostic.severity > Severity::Warning && diagnostic.rule != rule.name)
        << listing({diagnostic});
  }
}

INSTANTIATE_TEST_SUITE_P(Rules, EachRule, testing::ValuesIn(allRules().begin(), allRules().end()),
                         [](const auto& instance) {
                           std::string name(instance.param->name);
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

/// A paragraph with ";; expect: RULE" gets that rule alone; any other, no error and no warning.
TEST(LintCases, EachParagraphGetsItsRule) {
  std::size_t paragraphs = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/cases/lint")) {
    const std::string text = readText(entry.path());
    const auto program = programOf(text);
    const std::vector<Diagnostic> diagnostics = check(*program);
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 2, ++paragraphs) {
      end = std::min(text.find("\n\n", begin), text.size());
      std::set<std::string> found;
      for (const Diagnostic& diagnostic : diagnostics) {
        const bool inside = begin <= diagnostic.span.begin && diagnostic.span.begin <= end;
        if (inside && diagnostic.severity <= Severity::Warning) found.insert(diagnostic.rule);
      }
      const std::string paragraph = text.substr(begin, end - begin);
      std::set<std::string> wanted;
      if (paragraph.starts_with(";; expect: ")) {
        wanted.insert(paragraph.substr(11, paragraph.find('\n') - 11));
      }
      EXPECT_EQ(found, wanted) << paragraph;
    }
  }
  EXPECT_GT(paragraphs, 40U);
}

TEST(Manual, TheRulesPageIsCurrent) {
  if (std::getenv("RELATA_UPDATE_DOCS") != nullptr) std::ofstream("docs/rules.md") << rulesPage();
  EXPECT_TRUE(readText("docs/rules.md") == rulesPage())
      << "docs/rules.md is stale: run this test with RELATA_UPDATE_DOCS=1";
}

TEST(Manual, ShowsARuleWithItsExamples) {
  EXPECT_THAT(ruleText(*findRule("wrong-arity")), HasSubstr("\n    (run* (q) (firsto '(a b)))\n"));
  EXPECT_THAT(ruleListing(), testing::ContainsRegex("duplicate-clause +hint +A clause"));
}

TEST(Registry, FindsARuleByANearName) {
  EXPECT_EQ(findRule("unbound-nmae"), nullptr);
  EXPECT_EQ(nearestRule("unbound-nmae"), findRule("unbound-name"));
  EXPECT_EQ(nearestRule("everything"), nullptr);
}

TEST(Check, OrdersDiagnosticsByPosition) {
  EXPECT_THAT(rulesFoundIn("(defrel (a x) (fresh (y) (== x 1)))\n(run* (q) (a))\n(run* (q) (b q))"),
              ElementsAre("unused-variable", "wrong-arity", "unbound-name"));
}

TEST(Check, AppliesTheConfiguredSeverities) {
  const auto program = programOf("(defrel (a x) (fresh (y) (== x 1)))\n(run* (q) (a))");
  CheckOptions options;
  options.severities = {{"unused-variable", Severity::Error}, {"wrong-arity", std::nullopt}};
  const std::vector<Diagnostic> diagnostics = check(*program, options);
  ASSERT_EQ(diagnostics.size(), 1U);
  EXPECT_EQ(diagnostics[0].rule, "unused-variable");
  EXPECT_EQ(diagnostics[0].severity, Severity::Error);
}

TEST(Check, SaysNothingOfPlainScheme) {
  EXPECT_THAT(rulesFoundIn("(define (f x) (g x))\n(f 1 2)\n(define (h"), IsEmpty());
}

TEST(Check, HoldsBackWhatFollowsFromASlip) {
  EXPECT_THAT(rulesFoundIn("(run* (q) (fresh (a) (== q `(a)) (== q '(1))))"),
              ElementsAre("missing-unquote"));
}

TEST(Check, KeepsAFaultOfAnotherDefinition) {
  EXPECT_THAT(rulesFoundIn("(defrel (p q) (fresh (a) (== q `(a))))\n"
                           "(defrel (r q) (fresh (b) (== q 1)))"),
              ElementsAre("missing-unquote", "unused-variable"));
}

TEST(Check, FollowsALongChainOfDefinitionsOnABoundedStack) {
  std::string text = "(define (r0 x) (== x 1))\n";
  for (int i = 1; i <= 2'000; ++i) {
    text += "(define r" + std::to_string(i) + " r" + std::to_string(i - 1) + ")\n";
  }
  EXPECT_THAT(rulesFoundIn("(define (top x) (r2000 x))\n" + text + "(run* (q) (r3 q q))"),
              Contains("wrong-arity"));
}

TEST(Fixes, TheIgnoreActionSilencesOnlyItsDiagnostic) {
  const std::string text = "(run* (q)\r\n  (nowhereo q)\r\n  (elsewhereo q))\r\n";
  const auto program = programOf(text);
  const std::string ignored = applyEdits(text, ignoreFix(check(*program).at(0)).edits);
  EXPECT_EQ(
      ignored,
      "(run* (q)\r\n  ;; relata: ignore unbound-name\r\n  (nowhereo q)\r\n  (elsewhereo q))\r\n");
  EXPECT_THAT(rulesFoundIn(ignored), ElementsAre("unbound-name"));
}

Reload reloadAlone() {
  return [](const std::shared_ptr<const SourceFile>& file) {
    return programOf(std::string(file->text()));
  };
}

TEST(Fixes, OneThatAddsAnErrorIsNotOffered) {
  // The nearest name takes two arguments.
  const auto program = programOf("(defrel (teao a b) (== a b))\n(run* (q) (taeo q))");
  const std::vector<Diagnostic> diagnostics = check(*program);
  ASSERT_EQ(diagnostics.at(0).fixes.size(), 1U);
  EXPECT_THAT(workingFixes(*program, diagnostics, diagnostics[0], reloadAlone(), {}), IsEmpty());
  EXPECT_EQ(fixAll(program, reloadAlone(), {}, true).applied, 0U);
}

TEST(Fixes, OneThatLeavesItsDiagnosticIsNotOffered) {
  const auto program = programOf("(run* (q) (nowhereo q))");
  std::vector<Diagnostic> diagnostics = check(*program);
  const Span name = diagnostics.at(0).span;
  diagnostics[0].fixes = {{"Move it", {{{name.file, 0, 0}, "\n"}}},
                          {"Respell it", {{name, "elsewhereo"}}},
                          {"Mend it", {{name, "symbolo"}}}};
  keepWorkingFixes(*program, diagnostics, reloadAlone(), {});
  EXPECT_THAT(diagnostics[0].fixes, ElementsAre(testing::Field(&Fix::title, "Mend it")));
}

TEST(Fixes, AGoodOneIsKeptBesideABadOneAndAnOlderError) {
  const auto program = programOf(
      "(defrel (teao a b) (== a b))\n(run* (q) (taeo q))\n(run* (q) (symbloo q))\n"
      "(run* (q) (teao q))");
  const FixResult result = fixAll(program, reloadAlone(), {}, true);
  EXPECT_THAT(result.program->entry->file->text(),
              testing::AllOf(HasSubstr("(taeo q)"), HasSubstr("(symbolo q)")));
}

TEST(Check, GivesAGuessAHint) {
  for (const char* text :
       {"(test 'a (run* (q) (symbolo q)) '(a))", "(defrel (r a b) (== a `(1 b)) (symbolo b))",
        "(define trap (fresh () (trap)))", "(run 1 q (alwayso))"}) {
    EXPECT_THAT(check(*programOf(text)),
                ElementsAre(testing::Field(&Diagnostic::severity, Severity::Hint)))
        << text;
  }
}

TEST(Check, WeighsAMissingFileByHowTheEntryIsLoaded) {
  const auto severityAfter = [](const std::string& start) {
    const auto program = programOf(start + "(run* (q) (teao q))",
                                   {{"tea.scm", "(defrel (teao x) (== x 1))"}, {"empty.scm", ""}});
    return check(*program).at(0).severity;
  };
  EXPECT_EQ(severityAfter(""), Severity::Info);
  EXPECT_EQ(severityAfter("(load \"empty.scm\")"), Severity::Warning);
  EXPECT_EQ(severityAfter("#lang racket\n"), Severity::Error);
}

TEST(Check, NeverUsesTheParameterNamesOfABundledRelation) {
  const auto program = programOf(
      "(run* (n) (pluso 2 3 n))\n(run* (n) (pluso n n))\n(run* (n m) (<o n m))\n"
      "(run* (n m) (minuso n m '(1)))");
  const std::vector<Diagnostic> diagnostics = check(*program);
  EXPECT_GE(diagnostics.size(), 2U);
  std::string said = listing(diagnostics);
  for (const Diagnostic& diagnostic : diagnostics) {
    for (const Note& note : diagnostic.notes) said += note.message;
  }
  EXPECT_THAT(said, testing::Not(testing::AnyOf(HasSubstr("left"), HasSubstr("right"))));
}

TEST(Fixes, KeepThePathAndTheEncoding) {
  const MemoryFileSystem files;
  const Reload reload = [&](std::shared_ptr<const SourceFile> file) {
    return expandProgram(readDocument(std::move(file)), files);
  };
  const auto file = std::make_shared<SourceFile>(
      "/project/é.scm", "(run* (q) (fresh (α β) (== q 'é)))", Encoding::Utf16Le);
  const FixResult result = fixAll(reload(file), reload, {}, false);
  const SourceFile& fixed = *result.program->entry->file;
  EXPECT_EQ(fixed.text(), "(run* (q) (fresh () (== q 'é)))");
  EXPECT_EQ(fixed.path(), file->path());
  EXPECT_EQ(fixed.encoding(), Encoding::Utf16Le);
  EXPECT_EQ(result.applied, 2U);
}

TEST(Fixes, NoIgnoreCommentGoesInsideAString) {
  const auto inString = programOf("(run* (q) (== q \"a\nb\") (nowhereo q))");
  EXPECT_FALSE(canIgnore(check(*inString).at(0), *inString->entry));
  const auto beforeString = programOf("(run* (q) (== q\n\"a\") (nowhereo q))");
  EXPECT_TRUE(canIgnore(check(*beforeString).at(0), *beforeString->entry));
}

TEST(Fixes, AClauseWithABlockCommentIsNotRemoved) {
  const auto program = programOf("(run* (q) (conde ((== q 1)) ((== q 1) #| why |#)))");
  const Diagnostic duplicate = check(*program).at(0);
  EXPECT_EQ(duplicate.rule, "duplicate-clause");
  EXPECT_TRUE(duplicate.fixes.empty());
}

}  // namespace
}  // namespace relata::rules
