#include <gmock/gmock.h>

#include <string>

#include "expand/core/walk.h"
#include "meaning/demands.h"
#include "meaning/effects.h"
#include "meaning/writer.h"
#include "support/programs.h"

namespace relata::meaning {
namespace {

/// A program whose last form is the code under test.
struct Sample {
  explicit Sample(const std::string& text) : program(testing_support::programOf(text)) {}

  /// The outermost node of a kind in the last form.
  template <class Node>
  const Node& find() const {
    const Node* found = nullptr;
    core::walk(*program->forms.back().expr, [&](const core::Expr& expr) {
      if (found == nullptr) found = expr.as<Node>();
    });
    return *found;
  }

  std::shared_ptr<const Program> program;
  CodeAnalysis code{*program};
};

Effects effectsOfQuery(const std::string& text) {
  Sample sample(text);
  return sample.code.effects.ofQuery(sample.find<core::Run>());
}

TEST(Effects, AreFoundThroughDefinitionsAndCycles) {
  const std::string pair = "(define (f n) (if (= n 0) 0 (g n))) (define (g n) (f (- n 1)) ";
  const std::string query = ") (run* (q) (== q (f 2)))";
  EXPECT_FALSE(effectsOfQuery(pair + "n" + query).fixOrder());
  EXPECT_TRUE(effectsOfQuery(pair + "(display n)" + query).has(Effect::Changes));
  EXPECT_TRUE(effectsOfQuery(pair + "(var? n)" + query).has(Effect::Inspects));
  EXPECT_TRUE(effectsOfQuery("(run* (q) (onceo (== q 1)))").has(Effect::Commits));
}

TEST(Effects, OfAQueryIncludeWhatItIsHanded) {
  const std::string loud = "(define (loud) (display 1) succeed) ";
  EXPECT_FALSE(effectsOfQuery(loud + "(let ((n 1)) (run* (q) (== q n)))").isObservable());
  const std::string stored = loud + "(define g #f) (set! g loud) ";
  EXPECT_TRUE(effectsOfQuery(stored + "(define (solve h) (run* (q) (h)))").isObservable());
  EXPECT_TRUE(effectsOfQuery(stored + "(run* (q) (g))").isObservable());
  EXPECT_FALSE(effectsOfQuery(loud + "(define n 0) (set! n 1) (run* (q) (== q n))").isObservable());
}

TEST(Effects, OfACallOfAParameterDependOnWhatIsPassed) {
  const auto isObservable = [](const std::string& before) {
    Sample sample(before + "(define (use f) (f 1))");
    return sample.code.effects.isObservable(sample.find<core::Call>());
  };
  EXPECT_FALSE(isObservable("(display 1) (define (go) (use abs))"));
  EXPECT_TRUE(isObservable("(define (go) (use display))"));
}

TEST(Effects, DataIsVolatileOnlyWhereSomethingChangesData) {
  const auto isVolatile = [](const std::string& before) {
    Sample sample("(define cell (vector 0))" + before + "(vector-ref cell 0)");
    return sample.code.effects.isVolatile(sample.find<core::Call>());
  };
  EXPECT_FALSE(isVolatile(""));
  EXPECT_TRUE(isVolatile("(define (put x) (vector-set! cell 0 x))"));
}

/// "unused", "computed" or "strict", for `x` in a `project` with this body.
std::string demandOf(const std::string& body, const std::string& dialect = "faster") {
  Sample sample(";; relata: dialect=" + dialect +
                "\n(define (wrap v) (list 'w v)) (define (next v) (+ v 1))"
                "(define (size l) (if (null? l) 0 (+ 1 (size (cdr l)))))"
                "(defrel (r x y) (project (x) " +
                body + "))");
  const auto& project = sample.find<core::Project>();
  if (!computedVariablesOf(project, sample.code.definitions)[0]) return "unused";
  const bool fails = failsWithUnbound(*project.variables[0], project, sample.code.definitions);
  return fails ? "strict" : "computed";
}

TEST(Demands, FollowTheTestsThatGuardAUse) {
  const std::pair<const char*, const char*> cases[] = {
      {"(== y `(,x))", "unused"},
      {"(=/= y (wrap x))", "unused"},
      {"(== y (next x))", "strict"},
      {"(== y (size x))", "strict"},
      {"(let ((z x)) (== y (* z z)))", "strict"},
      {"(if (var? x) fail (== y (next x)))", "computed"},
      {"(if (not (var? x)) fail (== y (next x)))", "strict"},
      {"(== y (and (pair? x) (car x)))", "computed"},
      {"(if (or (var? x) (< x 0)) fail succeed)", "computed"},
      {"(if y (== y (next x)) fail)", "computed"},
      {"(if y (== y (next x)) (== y (- x)))", "strict"},
      {"(== y 1) (fresh () (== y (next x)))", "computed"},
      {"(conda ((== y 1)) ((== y (next x))))", "computed"},
  };
  for (const auto& [body, expected] : cases) EXPECT_EQ(demandOf(body), expected) << body;
}

TEST(Demands, DependOnWhenTheDialectBuildsAGoal) {
  const std::string body = "(== y 1) (== y (next x))";
  EXPECT_EQ(demandOf(body, "faster"), "strict");
  EXPECT_EQ(demandOf(body, "trs1"), "computed");
}

TEST(Writer, SpellsOutWhatHasNoTextOfItsOwn) {
  const auto written = [](const std::string& text) {
    const Sample sample(text);
    return writeCode(*sample.find<core::Lambda>().body);
  };
  EXPECT_EQ(written("(define (f x) (g  `(,@x)))"), "(g  `(,@x))");
  EXPECT_THAT(written("(define (f x y) `(,@x ,y))"), testing::StartsWith("(append x "));
  EXPECT_EQ(written("(define-syntax twice (syntax-rules () ((_ e) (+ e e))))"
                    "(define (f x) (twice (* x  x)))"),
            "(+ (* x  x) (* x  x))");
}

}  // namespace
}  // namespace relata::meaning
