#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "expand/builtins/builtin_names.h"
#include "expand/builtins/prelude.h"
#include "expand/core/directives.h"
#include "expand/core/evaluation.h"
#include "expand/core_text.h"
#include "expand/modules/document_cache.h"
#include "support/programs.h"

namespace relata::testing_support {
namespace {

using testing::ElementsAre;

/// The source with `@` before each occurrence of the binding that the first `name` has.
std::string markOccurrences(std::string source, std::string_view name) {
  const auto program = programOf(source);
  const Occurrence* first = nullptr;
  for (const Occurrence& each : program->occurrences) {
    if (each.span.text() == name && (!first || each.span.begin < first->span.begin)) first = &each;
  }
  std::set<std::uint32_t, std::greater<>> offsets;
  for (const Occurrence& each : program->occurrences) {
    if (first && each.binding == first->binding) offsets.insert(each.span.begin);
  }
  for (const std::uint32_t offset : offsets) source.insert(offset, "@");
  return source;
}

TEST(Occurrences, AreExactlyTheWrittenUsesOfABinding) {
  for (const std::string marked : {
           "(fresh (@x) (== @x `(x ,@x)) 'x (fresh (x) x))",
           "(provide @x) (define @x 1) (set! @x 2) (define @x 3)",
           "(define (@x) 1) (define-syntax-rule (used) (@x)) (used)",
           "(define @x 1) (define-syntax-rule (unused y) (f @x 'x)) (define-syntax-rule (m x) x)",
           "(define-syntax-rule (@x) 1) (@x)",
           "(lambda (l) (matche l ((,@x x ,@x) @x) (,x x)))",
           "(lambda (@x) (conde (== @x 1)))",
           "(match 1 ((list @x) #:when @x @x))",
       }) {
    std::string source = marked;
    std::erase(source, '@');
    EXPECT_EQ(markOccurrences(source, "x"), marked);
  }
}

TEST(Scopes, CoverTheirForms) {
  const auto program = programOf("(define (f a) (fresh (b) a))");
  std::vector<std::string> scopes;
  for (const LocalScope& scope : program->scopes) {
    scopes.push_back(format("{} {}", textOf(scope.bindings), scope.span.text()));
  }
  EXPECT_THAT(scopes, ElementsAre("(a) (define (f a) (fresh (b) a))", "(b) (fresh (b) a)"));
  ASSERT_EQ(program->topLevelNames.size(), 1U);
  EXPECT_EQ(program->topLevelNames[0].name, "f");
}

TEST(Directives, KnowTheirWordsAndSubject) {
  const std::string text =
      ";; relata: mode (in out)\n;; more\n(a)\n  (b) ; relata: ignore x, y -- why\n; relata: what\n"
      "; not relata: this\n";
  const auto document = readDocument(std::make_shared<const SourceFile>("a.scm", text));
  std::vector<Directive::Kind> kinds;
  std::vector<std::string> seen;
  for (const Directive& directive : directivesOf(*document)) {
    kinds.push_back(directive.kind);
    std::string line;
    for (const Span& word : directive.words) line += format("{} ", word.text());
    seen.push_back(line + text.substr(directive.subject, 3));
  }
  EXPECT_THAT(
      kinds, ElementsAre(Directive::Kind::Mode, Directive::Kind::Ignore, Directive::Kind::Unknown));
  EXPECT_THAT(seen, ElementsAre("in out (a)", "x y (b)", ""));
}

TEST(DocumentCache, ReadsEachVersionOnce) {
  const auto first = std::make_shared<const SourceFile>("cached.scm", "a");
  const auto document = cachedDocument(first);
  EXPECT_EQ(cachedDocument(first), document);
  const auto second = std::make_shared<const SourceFile>("cached.scm", "b");
  EXPECT_EQ(cachedDocument(second)->forms.at(0)->name, "b");
  EXPECT_EQ(document.use_count(), 1);
}

TEST(Builtin, DescribesFormsAndBundledNames) {
  const auto describe = [](std::string_view name) {
    const BuiltinName* found = findBuiltinName(name, Dialect::Faster, Host::Chez);
    return found ? format("{} {}", found->signature, found->summary) : "none";
  };
  EXPECT_EQ(describe("conde"), "(conde (goal ...) ...) Gives the answers of each clause.");
  EXPECT_EQ(describe("pluso"), "(pluso left right sum) left + right = sum");
  EXPECT_EQ(describe("assert"), "(assert expression) Raises an error if the expression is false.");
  EXPECT_EQ(describe("%test"), "none");
  EXPECT_EQ(describe("foldl"), "none");
}

TEST(Prelude, OnlyWhatIsUsedIsInTheProgram) {
  EXPECT_EQ(textOf(*programOf("(run* (q) (== q 1))"), Origin::Bundled), "");
  EXPECT_EQ(
      textOf(*programOf("(define (anyo) 1) nevero"), Origin::Bundled),
      "(define anyo (lambda (goal) (conde [goal] [(anyo goal)]))) (define nevero (anyo fail))");
}

TEST(Prelude, EveryDefinitionExpandsInFull) {
  for (const Host host : {Host::Chez, Host::Racket}) {
    for (const Dialect dialect : {Dialect::Faster, Dialect::Trs2, Dialect::Trs1}) {
      std::string source = host == Host::Racket ? "#lang racket\n" : "";
      for (const BuiltinName& each : builtinNames(dialect, host)) {
        const auto* entry = expand::findInPrelude(each.name, dialect, host);
        if (entry && !entry->isMacro) source += format("{}\n", each.name);
      }
      // No macro is used, so no evaluator is asked for.
      const auto never = [](const Program&, SyntaxEnvironment&) {
        return std::unique_ptr<MacroEvaluator>();
      };
      const auto program = programOf(source, {}, {.dialect = dialect, .makeMacroEvaluator = never});
      EXPECT_GT(program->forms.size(), 200U);
      for (const TopLevelForm& form : program->forms) {
        EXPECT_THAT(textOf(*form.expr),
                    testing::Not(testing::ContainsRegex("\\?!|\\(opaque|\\(malformed")));
      }
    }
  }
  for (const expand::PreludeEntry& entry : expand::preludeEntries()) {
    EXPECT_EQ(expand::documentOf(entry)->forms.size(), 1U) << entry.name;
    EXPECT_THAT(expand::documentOf(entry)->faults, testing::IsEmpty()) << entry.name;
  }
}

TEST(Prelude, EveryListedNameIsFound) {
  for (const expand::EmbeddedFile& file : expand::embeddedFiles()) {
    if (!file.name.ends_with(".txt")) continue;
    for (std::string_view rest = file.text; !rest.empty();
         rest.remove_prefix(rest.find('\n') + 1)) {
      const std::string_view name = rest.substr(0, rest.find('\n') - 2);
      const auto kind =
          file.name == "other.txt" ? expand::foreignKindElsewhere(name)
          : file.name == "guile.txt"
              ? expand::foreignKindInGuile(name)
              : expand::foreignKindIn(file.name == "chez.txt" ? Host::Chez : Host::Racket, name);
      ASSERT_NE(kind, expand::ForeignKind::None) << name;
    }
  }
  EXPECT_EQ(expand::foreignKindIn(Host::Chez, "appendo"), expand::ForeignKind::None);
}

}  // namespace
}  // namespace relata::testing_support
