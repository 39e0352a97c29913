#include <gmock/gmock.h>

#include "expand/core_text.h"
#include "support/programs.h"

namespace relata::testing_support {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using Files = std::map<std::string, std::string>;

TEST(Imports, LoadSharesTheTopLevel) {
  const auto program = programOf(
      "(define a 1) (load \"sub dir/x.scm\") (c)",
      {{"sub dir/x.scm", "(include \"y.scm\") (test 0 a 1)"}, {"sub dir/y.scm", "(define (c) a)"}});
  EXPECT_EQ(textOf(*program), "(define a 1) (c)");
  EXPECT_EQ(textOf(*program, Origin::Loaded), "(define c (lambda () a)) (test-equal 0 a 1)");
  EXPECT_EQ(textOf(*programOf("(for-each load '(\"a\")) (time (load \"b\")) (list a b)",
                              {{"a.scm", "(define a 1)"}, {"b.scm", "(define b 1)"}})),
            "(list a b)");
  EXPECT_EQ(program->imports.at(0).file->path(), "/project/sub dir/x.scm");
  EXPECT_EQ(textOf(*programOf("(load \"x\") a", {{"far/x.scm", "(define a 1)"}},
                              {.loadPaths = {"/project/far"}})),
            "a");
}

TEST(Imports, APathMayStartAboveTheFolderThatItNames) {
  MemoryFileSystem files;
  files.add("/top/zoo/util.ss", "(library (zoo util) (export a) (import (rnrs)) (define a 1))");
  files.add("/top/zoo/tests/util.scm", "(import (rnrs)) (define a 2)");
  const auto entry = files.add("/top/zoo/tests/more/main.scm", "(import (zoo util)) a");
  EXPECT_EQ(expandProgram(readDocument(entry), files)->imports.at(0).file->path(),
            "/top/zoo/util.ss");
  EXPECT_EQ(programOf("(import (zoo util))", {{"util.scm", "(import (rnrs)) (define a 2)"}})
                ->imports.at(0)
                .file,
            nullptr);
}

TEST(Imports, TheFirstEditionsFormsChooseItsPackage) {
  EXPECT_EQ(programOf("(require minikanren) (run* (q) (conde (else succeed)))")->dialect,
            Dialect::Trs1);
  EXPECT_EQ(programOf("(require minikanren) (run* (q) (conde (succeed)))")->dialect,
            Dialect::Faster);
}

TEST(Imports, AMiniKanrenThatNothingLoadsIsNamed) {
  const char* query = "(run* (q) (== q 1))";
  const Files files = {
      {"mk.scm", "(define (== a b) 1) (define-syntax conde 1) (define-syntax fresh 1)"}};
  EXPECT_THAT(programOf(query, files)->inexactDialect, HasSubstr("`mk.scm`"));
  EXPECT_THAT(programOf(query, {{"mk.scm", "(define a 1)"}})->inexactDialect, IsEmpty());
}

TEST(Imports, AStructureExportsOnlyWhatItDefines) {
  const Files files = {
      {"m.rkt", "#lang racket\n(provide (struct-out p)) (struct p (x)) (define (p-y p) 1)"}};
  EXPECT_EQ(textOf(*programOf("(require \"m.rkt\") (list p p? p-x p-y)", files)),
            "(list p p? p-x p-y?!)");
}

TEST(Imports, CaseIsFoldedOnlyForAnUndefinedNameOfMitScheme) {
  EXPECT_EQ(
      textOf(*programOf("(load \"x.scm\") (list Tea)", {{"x.scm", "(define TEA unspecific)"}})),
      "(list tea)");
  EXPECT_EQ(textOf(*programOf("(load \"x.scm\") (list Tea unspecific)",
                              {{"x.scm", "(define unspecific 1)"}})),
            "(list Tea?! unspecific)");
}

TEST(Imports, AnEarlierFileKeepsTheHostsOwnNames) {
  const auto program = programOf("(load \"x.scm\") (define car 1) (define appendo 2)",
                                 {{"x.scm", "(lambda () (car appendo))"}});
  const auto& call =
      *program->forms[program->forms.size() - 3].expr->as<core::Lambda>()->body->as<core::Call>();
  EXPECT_NE(call.callee->as<core::Reference>()->binding->primitive, nullptr);
  EXPECT_EQ(call.arguments[0]->as<core::Reference>()->binding->span.text(), "appendo");
  EXPECT_EQ(call.arguments[0]->as<core::Reference>()->binding->span.file,
            program->entry->file.get());
}

TEST(Imports, ModulesShowOnlyWhatTheyExport) {
  const Files files = {
      {"m.rkt",
       "#lang racket\n(provide a m (rename-out (b c)) (struct-out p))\n(define a 1) (define b 2)"
       "(define hidden 3) (define-syntax-rule (m) hidden) (struct p (x)) (module+ test (oops))"},
      {"all.rkt",
       "#lang racket\n(require \"m.rkt\") (define d 1) (define e 1)"
       "(provide (all-from-out \"m.rkt\") (prefix-out my- (except-out (all-defined-out) e)))"},
      {"six/lib.sls", "(library (six lib) (export (rename (a b))) (import (rnrs)) (define a 1))"},
      {"seven.sld", "(define-library (seven) (export (rename a b)) (begin (define a 1)))"},
  };
  const std::pair<const char*, const char*> cases[] = {
      {"(require \"m.rkt\") (list a b c hidden (m) p-x)", "(list a b?! b hidden?! hidden p-x)"},
      {"(namespace-require \"m.rkt\") (list a b)", "(list a b?!)"},
      {"(require (only-in \"m.rkt\" (a z))) (list a z)", "(list a?! a)"},
      {"(require (except-in \"m.rkt\" a)) (list a c)", "(list a?! b)"},
      {"(require (rename-in \"m.rkt\" (a c) (c a))) (list a c)", "(list b a)"},
      {"(require (prefix-in m: \"m.rkt\")) (list a m:a)", "(list a?! a)"},
      {"(require \"all.rkt\") (list a my-d my-e)", "(list a d my-e?!)"},
      {"(require (prefix-in u: rackunit)) (u:check-equal? 1 2)", "(test-equal 1 2)"},
      {"(require (rename-in minikanren (conde any))) (any (fail))", "(conde [fail])"},
      {"#lang racket\n(module+ test a) (define a 1) (module+ test 2)", "(define a 1) a 2"},
      {"#lang racket\n(module s racket (provide a) (define a 1)) (require (submod \".\" s)) a",
       "(define a 1) a"},
      {"(import (prefix (six lib) l:)) (list l:b a)", "(list a a?!)"},
      {"(import (scheme base) (only (seven) b)) b", "a"},
      {"(module (a) (define a b) (define b 1)) (list a b)",
       "(define a b) (define b 1) (list a b?!)"},
  };
  for (const auto& [source, core] : cases) {
    const auto program = programOf(source, files);
    EXPECT_EQ(textOf(*program), core) << source;
    EXPECT_THAT(program->faults, IsEmpty()) << source;
    EXPECT_FALSE(program->hasUnknownNames) << source;
    EXPECT_THAT(textOf(*program, Origin::Required), testing::Not(HasSubstr("oops")));
  }
}

TEST(Imports, WhatCannotBeReadIsSaidOnce) {
  const Files files = {{"a.scm", "(load \"main.scm\")"}, {"secret.txt", "password ("}};
  const struct {
    const char* source;
    const char* rule;
    const char* message;
    Severity severity = Severity::Warning;
  } cases[] = {
      {"(load \"no.scm\") (unknown (x) (== x))", "missing-import", "cannot find `no.scm`"},
      {"(load \"secret.txt\")", "missing-import", "not named as a Scheme"},
      {"(require some-package)", "missing-import", "`some-package`", Severity::Info},
      {"(load \"main.scm\")", "import-cycle", "imports itself"},
      {"(load \"a.scm\")", "import-cycle", "`main.scm` -> `a.scm` -> `main.scm`"},
  };
  for (const auto& each : cases) {
    const auto program = programOf(each.source, files);
    ASSERT_EQ(program->faults.size(), 1U) << each.source;
    const Diagnostic& fault = program->faults[0];
    EXPECT_EQ(fault.rule, each.rule);
    EXPECT_EQ(fault.severity, each.severity);
    EXPECT_EQ(fault.span.file, program->entry->file.get());
    EXPECT_THAT(fault.message, HasSubstr(each.message));
    EXPECT_TRUE(program->hasUnknownNames);
    for (const auto& document : program->documents) {
      EXPECT_THAT(document->file->text(), testing::Not(HasSubstr("password")));
    }
  }
}

TEST(Imports, AFileMayBeIncludedInsideAForm) {
  const Files files = {{"sub/x.scm", "(define a 1) (include \"y.scm\")"},
                       {"sub/y.scm", "(list a b)"},
                       {"self.scm", "(list (include \"self.scm\"))"}};
  const auto program = programOf("(lambda (b) (include \"sub/x.scm\"))", files);
  EXPECT_EQ(textOf(*program), "(lambda (b) (letrec (a) 1 (list a b)))");
  EXPECT_FALSE(program->hasUnknownNames);
  EXPECT_EQ(textOf(*programOf("(list (include \"self.scm\"))", files)),
            "(list (list (opaque ())))");
  EXPECT_EQ(programOf("(let () (include \"no.scm\"))")->faults.size(), 1U);
  EXPECT_EQ(
      textOf(*programOf("a", {{"top.scm", "(define a 1) (test-group 0 (include \"main.scm\"))"}})),
      "a");
}

TEST(Imports, TheProgramMayNameItsFolders) {
  const Files files = {{"src/x.scm", "(define a 1)"},
                       {"lib/l.sls", "(library (l) (export b) (import (rnrs)) (define b 1))"}};
  EXPECT_EQ(
      textOf(*programOf("(source-directories (cons \"src\" (source-directories)))"
                        "(library-directories \"lib\") (load \"x.scm\") (import (l)) (list a b)",
                        files)),
      "(list a b)");
}

TEST(Imports, TheWholeNameOfALibraryCounts) {
  const Files files = {
      {"n.sld", "(define-library (app n) (export a) (begin (define a 1)))"},
      {"../util/n.sld", "(define-library (util n) (export b) (begin (define b 1)))"}};
  EXPECT_EQ(textOf(*programOf("(import (util n)) (list a b)", files)), "(list a?! b)");
  EXPECT_EQ(textOf(*programOf("(import (app n)) a", files)), "a");
  EXPECT_EQ(programOf("(import (other n))", files)->faults.at(0).rule, "missing-import");
}

TEST(Imports, ALibraryRunsWhenItIsFirstUsed) {
  const Files files = {{"a.sls", "(library (a) (export a) (import (rnrs)) (define a 1) 'a)"},
                       {"b.sls", "(library (b) (export b) (import (rnrs) (a)) (define b a) 'b)"},
                       {"c.sls", "(library (c) (export c) (import (rnrs)) (define c 1) 'c)"}};
  std::vector<std::string> forms;
  const auto program = programOf("(import (c) (b)) 'first b 'last", files);
  for (const TopLevelForm& form : program->forms) forms.push_back(textOf(*form.expr));
  EXPECT_EQ(join(forms, " "), "'first (define a 1) 'a (define b a) 'b b 'last (define c 1)");
}

TEST(Imports, OnlyOnePrefixIsTakenOff) {
  EXPECT_EQ(textOf(*programOf("(require (prefix-in a racket)) (list acar aacar)")),
            "(list car aacar?!)");
}

TEST(Imports, ChainsAndFansAreBounded) {
  Files chain;
  Files fan = {{"40.scm", ""}};
  for (int index = 0; index < 150; ++index) {
    const std::string next = format("(load \"{}.scm\")", index + 1);
    chain[format("{}.scm", index)] = next;
    if (index < 40) fan[format("{}.scm", index)] = next + next;
  }
  EXPECT_THAT(programOf("(load \"0.scm\")", chain)->faults.at(0).message, HasSubstr("100 files"));
  EXPECT_THAT(programOf("(load \"0.scm\")", fan)->faults.at(0).message, HasSubstr("10000 in all"));
}

/// Only the names of an implementation's definitions matter, and a few words in them.
std::string implementationOf(const std::string& conde, const std::string& names,
                             const std::string& reified = "_.") {
  std::string text = format(
      "(define-syntax conde (syntax-rules () ((_) ({}))))"
      "(define-syntax fresh (syntax-rules () ((_) 0))) (define (== u v) (support u))"
      "(define (reify-name n) \"{}\") (define (lhs p) (support p)) (define (take n) (case-inf n))",
      conde, reified);
  for (std::size_t at = 0; at < names.size();) {
    const std::size_t end = std::min(names.find(' ', at), names.size());
    text += format("(define {} 0)", names.substr(at, end - at));
    at = end + 1;
  }
  return text;
}

const std::string secondEdition = implementationOf("disj", "disj2 defrel", "_");

TEST(Dialects, FollowWhatTheImplementationDefines) {
  const struct {
    std::string implementation;
    Dialect dialect;
  } cases[] = {
      {implementationOf("suspend mplus* bind*", "declare-type-constraints lex-compare defrel"),
       Dialect::Faster},
      {secondEdition, Dialect::Trs2},
      {implementationOf("anye", "condi alli ==-check"), Dialect::Trs1},
      {implementationOf("inc mplus* bind*", "=/="), Dialect::Faster},
      {implementationOf("disj", "disj2 defrel =/=", "_"), Dialect::Trs2},
  };
  for (const auto& each : cases) {
    const auto program = programOf("(load \"mk.scm\") (fresh () (conde ((== 1 2))))",
                                   {{"mk.scm", each.implementation}});
    EXPECT_EQ(program->dialect, each.dialect);
    EXPECT_THAT(program->inexactDialect, HasSubstr("only models"));
    EXPECT_EQ(textOf(*program), "(fresh () (conde [(== 1 2)]))");
    EXPECT_EQ(program->forms.size(), 1U);
    EXPECT_TRUE(programOf(each.implementation)->isImplementation);
  }
}

TEST(Dialects, AnImplementationsOtherNamesAreReadOnDemand) {
  const Files files = {{"mk.scm", secondEdition},
                       {"support.scm", "(define (support x) x) (define broken (if))"}};
  const std::string imports = "(load \"support.scm\") (load \"mk.scm\")";
  const auto program = programOf(imports + "(lhs 1) (take 2)", files);
  EXPECT_EQ(textOf(*program, Origin::Loaded),
            "(define support (lambda (x) x)) (define lhs (lambda (p) (support p))) "
            "(define take (lambda ()value1~ (opaque ())))");
  EXPECT_THAT(program->faults, IsEmpty());
  EXPECT_EQ(
      textOf(*programOf(imports + "(define (f) (lhs)) (define (lhs) 1)", files), Origin::Loaded),
      "");
  EXPECT_EQ(textOf(*programOf(imports + "(fresh)", files, {.interpretImplementation = true})), "0");
  EXPECT_THAT(programOf(imports + "(conde (else fail))", files)->faults.at(0).message,
              HasSubstr("first edition"));
}

TEST(Dialects, QueriesBesideAnImplementationUseTheSolver) {
  const auto program = programOf(secondEdition + "(run* q (conde (fail)))");
  EXPECT_EQ(program->dialect, Dialect::Trs2);
  EXPECT_EQ(textOf(*program->forms.back().expr), "(run (q) (conde [fail]))");
  EXPECT_TRUE(program->isImplementation);
}

TEST(Dialects, SettingsBeatDetection) {
  const Files files = {{"mk.scm", secondEdition}};
  const std::string plain = "(load \"mk.scm\")";
  const std::string directed = ";; relata: dialect=trs1\n" + plain;
  EXPECT_EQ(programOf(plain, files, {.projectDialect = Dialect::Faster})->dialect, Dialect::Faster);
  EXPECT_EQ(programOf(directed, files, {.projectDialect = Dialect::Faster})->dialect,
            Dialect::Trs1);
  EXPECT_EQ(programOf(directed, files, {.dialect = Dialect::Faster})->dialect, Dialect::Faster);
}

TEST(Dialects, AGuessIsNeverShownAsExact) {
  const auto guessed = programOf("(run* (q) (condi (fail)))");
  EXPECT_EQ(guessed->dialect, Dialect::Trs1);
  EXPECT_THAT(guessed->inexactDialect, HasSubstr("`condi`"));
  EXPECT_EQ(programOf("(run* (q) (conde (else (=/= q 1))))")->dialect, Dialect::Faster);
  EXPECT_THAT(programOf("(load \"mk.scm\")")->inexactDialect, HasSubstr("missing"));
  EXPECT_THAT(programOf("(require cKanren/miniKanren)")->inexactDialect, HasSubstr("cKanren"));
  EXPECT_EQ(programOf("(require minikanren minikanren/numbers)")->inexactDialect, "");
}

TEST(Context, ComesFromTheFileThatLoadsTheEntry) {
  const Files files = {
      {"mk.scm", secondEdition},
      {"top.scm", "(load \"mk.scm\") (define before 1) (define unused 2) (load \"middle.scm\")"},
      {"middle.scm", "(test 0 1 2) (load \"main.scm\") (define after 3) (define before 4)"}};
  const auto program = programOf("(defrel (r) (== before after))", files);
  EXPECT_EQ(program->dialect, Dialect::Trs2);
  EXPECT_EQ(textOf(*program), "(define r (lambda () (relation (== before after))))");
  EXPECT_EQ(textOf(*program, Origin::Context), "(define before 1) (define after 3)");
  EXPECT_FALSE(programOf("(define (plain) before)", files)->usesMiniKanren);
}

TEST(Programs, PlainSchemeIsToldApart) {
  for (const char* source : {"(define (f) (fail \"x\") (all 1) (var 2))",
                             "(define (run x) x) (run 1)", "#lang racket\n(match 1 ((== 1) 2))"}) {
    EXPECT_FALSE(programOf(source)->usesMiniKanren) << source;
  }
  for (const char* source : {"(== 1 2)", "(conde 1)", "(appendo 1 2 3)", "(require minikanren)"}) {
    EXPECT_TRUE(programOf(source)->usesMiniKanren) << source;
  }
}

TEST(Programs, AQuerySeesTheEntrysNames) {
  const auto program = programOf("(library (l) (export) (import (rnrs)) (define a 1))", {},
                                 {.query = "(run* (q) (== q a))"});
  EXPECT_EQ(textOf(*program, Origin::Query), "(run (q) (== q a))");
}

}  // namespace
}  // namespace relata::testing_support
