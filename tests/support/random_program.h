#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text.h"
#include "language/dialects.h"
#include "support/sampling.h"

namespace relata::testing_support {

/// What a random program may contain besides pure goals, helper procedures that build terms and
/// goals, `if`, strings, nested queries and local relations. None of those depends on the order of
/// goals, or raises an error.
struct Features {
  /// A `project` that raises an error when a value that it needs is missing.
  bool strictProjects = false;
  /// Committed choices, `var?`, output, and mutable state that no two branches share.
  bool barriers = false;
  /// A `project` that takes a logic variable for an atom, so that its place changes its answers.
  bool lenientProjects = false;
  /// A strict `project` that would never end on a value which an earlier goal rules out.
  bool guardedLoops = false;

  /// All but `guardedLoops`, since the analysis takes Scheme code to end.
  static constexpr Features all() { return {true, true, true}; }
};

/// A few small relations, named r0, r1 and so on, that call each other. They lean towards what
/// people write, recursion over a list or a numeral, with goals in any order.
class RandomProgram {
 public:
  static constexpr int relationCount = 3;
  static constexpr int arity = 3;

  /// The same `seed` gives the same program, and each `order` but 0 shuffles its conjunctions.
  RandomProgram(std::uint32_t seed, Dialect dialect, Features features, std::uint32_t order = 0)
      : random_(seed), shuffler_(order), shuffles_(order != 0), dialect_(dialect), has_(features) {
    // With Scheme code everywhere, the analysis would claim too little to be tested.
    schemeRarity_ = std::array{3, 6, 20}[below(3)];
    for (int index = 0; index < relationCount; ++index) relations_ += relation(index);
  }

  Dialect dialect() const { return dialect_; }
  /// The dialect, and all that the relations use.
  std::string preamble() const {
    return format(";; relata: dialect={}\n{}{}", nameOf(dialect_), helpers,
                  has_.barriers ? "(set! setting '(a))\n(hashtable-set! table 'a '(a b))\n" : "");
  }
  std::string definitions() const { return preamble() + relations_; }

  /// A call with ground data for the arguments whose bits are set in `mode`, and x0, x1 and x2 for
  /// the others.
  std::string call(int relation, std::uint64_t mode) {
    Texts arguments;
    for (unsigned i = 0; i < arity; ++i)
      arguments.push_back((mode >> i & 1U) != 0 ? data(below(4)) : format("x{}", i));
    return format("(r{} {})", relation, join(arguments, " "));
  }

  /// A query about x0, x1 and x2 on one line, for all its answers unless there is a `count`.
  std::string query(int count = 0) {
    Texts goals;
    if (below(4) != 0) {
      const int relation = below(relationCount);
      goals.push_back(call(relation, below(1U << unsigned{arity})));
    }
    for (int more = below(3); more > 0 || goals.empty(); --more)
      goals.push_back(goal({"x0", "x1", "x2"}, relationCount, 2));
    return format("({} (x0 x1 x2) {})\n", count > 0 ? format("run {}", count) : "run*",
                  conjunction(std::move(goals)));
  }

 private:
  /// Parts are drawn into one of these first, since only braces fix the order of evaluation.
  using Texts = std::vector<std::string>;

  static constexpr std::string_view helpers = R"((define (wrap x) (list 'a x))
(define (choose first? a b) (if first? a b))
(define (botho g h) (fresh () g h))
(define (holdso test x) (project (x) (if (test x) succeed fail)))
(define (sizeof t)
  (cond ((pair? t) (+ (sizeof (car t)) (sizeof (cdr t))))
        ((or (null? t) (symbol? t) (string? t)) 1)
        (else (+ t 0))))
(define (countdown n) (if (= n 0) 'a (countdown (- n 1))))
(define (noisy x) (display "!") x)
(define text "s")
(define setting '())
(define table (make-eq-hashtable))
(defrel (ino x l) (fresh (a d) (== l (cons a d)) (conde ((== a x)) ((ino x d)))))
(defrel (glueo l s out)
  (conde ((== l '()) (== s out))
         ((fresh (a d r) (glueo d s r) (== l (cons a d)) (== out (cons a r))))))
)";

  // The distributions of the standard library differ between its implementations.
  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  std::string oneOf(const Texts& texts) { return texts[below(texts.size())]; }

  /// Whether a recursive relation that is no `defrel` never ends, while it is being built.
  bool buildsAtOnce() const { return dialect_ == Dialect::Trs2; }

  std::string conjunction(Texts goals) {
    for (int swaps = below(3); swaps > 0; --swaps)
      std::swap(goals[below(goals.size())], goals.back());
    for (std::size_t at = goals.size(); shuffles_ && at > 1; --at)
      std::swap(goals[at - 1], goals[shuffler_() % at]);
    return join(goals, " ");
  }

  std::string choice() {
    if (has_.barriers && below(16) == 0) return oneOf({"conda", "conda", "condu"});
    return dialect_ == Dialect::Trs1 && below(3) == 0 ? "condi" : "conde";
  }

  std::string relation(int index) {
    Texts clauses{clause(index, false)};
    for (int more = below(3); more > 0; --more) clauses.push_back(clause(index, below(4) != 0));
    std::swap(clauses.front(), clauses[below(4) == 0 ? clauses.size() - 1 : 0]);
    const std::string head = below(buildsAtOnce() ? 24 : 4) == 0 ? "define" : "defrel";
    return format("({} (r{} x0 x1 x2)\n  ({}\n    {}))\n", head, index, choice(),
                  join(clauses, "\n    "));
  }

  std::string clause(int index, bool recurs) {
    const Texts names{"x0", "x1", "x2", "h", "y0", "y1", "y2"};
    Texts goals;
    Texts arguments;
    for (int i = 0; i < arity; ++i) {
      const int style = below(8);
      if (!recurs) {
        if (style < 5) goals.push_back(format("(== x{} {})", i, style < 3 ? "'()" : term(names)));
      } else if (style < 4) {
        goals.push_back(format("(== x{0} (cons {1} y{0}))", i, oneOf({"h", "h", "'a"})));
        arguments.push_back(format("y{}", i));
      } else {
        arguments.push_back(style < 6 ? format("x{}", i) : term(names));
      }
    }
    if (recurs) {
      if (below(5) == 0) std::swap(arguments[below(arity)], arguments.front());
      const int callee = below(5) == 0 ? below(relationCount) : index;
      goals.push_back(format("(r{} {})", callee, join(arguments, " ")));
    }
    for (int more = below(3); more > 0 || goals.empty(); --more)
      goals.push_back(goal(names, index, 1));
    return format("((fresh (h y0 y1 y2) {}))", conjunction(std::move(goals)));
  }

  /// It may call the relations before the number `callable`.
  std::string goal(const Texts& names, int callable, int depth) {
    const Texts terms{oneOf(names), term(names), term(names)};
    if (depth > 0 && below(schemeRarity_) == 0) {
      const Texts inner{goal(names, callable, depth - 1), goal(names, callable, depth - 1)};
      const int kind = below(4);
      if (kind == 0 && has_.strictProjects) return strictProject(terms);
      if (kind == 1 && has_.barriers) return barrier(terms, inner);
      if (kind == 2 && has_.lenientProjects && below(2) == 0) {
        return format("(project ({0}) (if ({1} {0}) {2} {3}))", terms[0],
                      oneOf({"pair?", "null?", "symbol?"}), inner[0], inner[1]);
      }
      return pureScheme(terms, inner);
    }
    const int kind = below(14);
    if (kind < 4 && callable > 0) return format("(r{} {})", below(callable), join(terms, " "));
    if (kind == 4 && depth > 0) {
      const Texts parts{choice(), goal(names, callable, depth - 1),
                        goal(names, callable, depth - 1)};
      return format("({} ({}) ({}))", parts[0], parts[1], parts[2]);
    }
    if (dialect_ == Dialect::Faster) {
      if (kind == 5) return format("(=/= {} {})", terms[0], terms[1]);
      if (kind == 6) return format("({} {})", oneOf({"symbolo", "numbero", "stringo"}), terms[0]);
      if (kind == 7) return format("(absento {} {})", oneOf({"'a", terms[1]}), terms[0]);
    }
    if (kind == 8) return format("(ino {} {})", terms[0], data(1 + below(3)));
    if (kind == 9 && below(2) == 0)
      return format("(glueo {} {} {})", terms[0], terms[1], data(below(3)));
    return format("(== {} {})", terms[0], terms[1]);
  }

  /// One of `forms`, with {0} a variable, {1} and {2} terms, and {3} and {4} goals.
  std::string fill(const Texts& forms, const Texts& terms, const Texts& goals = {}) {
    std::string text = oneOf(forms);
    for (std::size_t at = text.find('{'); at != std::string::npos; at = text.find('{', at)) {
      const auto index = static_cast<std::size_t>(text[at + 1] - '0');
      text.replace(at, 3, index < terms.size() ? terms[index] : goals[index - terms.size()]);
    }
    return text;
  }

  // NOLINTBEGIN(bugprone-suspicious-missing-comma): a long form takes two literals.
  std::string pureScheme(const Texts& terms, const Texts& goals) {
    return fill({"(if (null? setting) {3} {4})", "(if (< 1 2) {3} {4})", "(botho {3} {4})",
                 "(fresh (s) (== s \"s\") (== s \"s\") {3})", "(let ((g {3})) (conde (g) (g {4})))",
                 "(let ((t {1})) (== {0} (cons t t)))", "(project ({0}) (== {1} (wrap {0})))",
                 "(project ({0}) (== {1} (list {0})))", "(== {0} (run* (n) (ino n '(a b))))",
                 "(fresh (v) (== v 'b) (== {0} (run* (n) (== v 'a) (== n v))))",
                 "(fresh (v) (== v {0}) (conde ((== 1 (length (run* (n) (== v 'b)))) {3})))",
                 "(let ((local (lambda (v) (conde ((== v {1})) ({3}))))) (local {0}))",
                 ("(let () (defrel (skip l) (conde ((== l {0})) ((fresh (a d) (== l `(,a . ,d)) "
                  "(skip d))))) (skip '(a b)))"),
                 buildsAtOnce() ? "(conj {3} (disj {4} succeed))"
                                : "(let loop ((l {0})) (conde ((== l '())) ((fresh (d) "
                                  "(== l (cons 'a d)) (loop d)))))"},
                terms, goals);
  }

  std::string strictProject(const Texts& terms) {
    return fill(
        {"(project ({0}) (== {1} (sizeof {0})))", "(holdso (lambda (t) (odd? (sizeof t))) {0})",
         "(project ({0}) (if (> (sizeof {0}) 1) (== {1} {2}) succeed))",
         "(fresh (l r) (== l (list 'a {1})) (project (l) (== r (reverse l))) (ino {0} r))",
         has_.guardedLoops ? "(fresh (n) (ino n '(-1 2)) (ino n '(1 2)) "
                             "(project (n) (== {0} (countdown n))))"
                           : "(project ({0}) (== {1} (countdown (sizeof {0}))))"},
        terms);
  }

  std::string barrier(const Texts& terms, const Texts& goals) {
    return fill(
        {"(project ({0}) (if (var? {0}) {3} {4}))", "(holdso (lambda (t) (not (var? t))) {0})",
         "(conda ({3} {4}) (succeed))", "(onceo {3})", "(fresh () (begin (display \"x\") {3}))",
         "(let ((u (display \"y\"))) {3})", "(project ({0}) (== {1} (noisy {0})))",
         ("(let ((t (make-eq-hashtable))) (hashtable-set! t 'k {1}) "
          "(ino {0} (hashtable-ref t 'k '())))"),
         "(let ((v (vector '()))) (vector-set! v 0 {0}) (glueo (vector-ref v 0) {1} {2}))",
         "(let ((t '())) (set! t {0}) (== t {1}))"},
        terms, goals);
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)

  std::string term(const Texts& names, int depth = 1) {
    const int kind = below(12);
    if (kind < 7) return oneOf(names);
    if (kind == 7 || depth == 0)
      return oneOf({"'()", "'()", "'a", "'a", "'b", "1", "\"s\"", "text"});
    const Texts parts{term(names, depth - 1), term(names, depth - 1)};
    if (below(schemeRarity_) != 0) return format("(cons {} {})", parts[0], parts[1]);
    return fill(
        {"(append (list {0}) {1})", "(wrap {0})", "(choose #f {0} {1})", "`(,@(list {0}) ,{1})",
         "(if (pair? setting) {0} {1})", "(hashtable-ref table 'a {0})", "setting"},
        parts);
  }

  std::string data(int length) {
    Texts items;
    for (; length > 0; --length) items.push_back(oneOf({"a", "a", "b", "1", "()", "(a)"}));
    return "'(" + join(items, " ") + ")";
  }

  std::mt19937 random_;
  std::mt19937 shuffler_;
  bool shuffles_;
  Dialect dialect_;
  Features has_;
  /// One in so many goals, and in so many compound terms, holds Scheme code.
  int schemeRarity_ = 1;
  std::string relations_;
};

inline std::uint32_t numberFromEnvironment(const char* name, std::uint32_t otherwise) {
  const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
  return text != nullptr ? static_cast<std::uint32_t>(std::stoul(text)) : otherwise;
}

/// How many programs a property is checked on. $RELATA_SEEDS asks for a longer run.
inline std::uint32_t seedCount() {
  return numberFromEnvironment("RELATA_SEEDS", 120 / samplingInterval);
}

/// Calls `check(seed, dialect)` for each seed from $RELATA_FIRST_SEED on, until the test has
/// failed. The dialects take turns.
template <class Check>
void forEachSeed(Check&& check) {
  constexpr std::array dialects = {Dialect::Faster, Dialect::Trs2, Dialect::Trs1};
  const std::uint32_t first = numberFromEnvironment("RELATA_FIRST_SEED", 0);
  for (std::uint32_t seed = first; seed < first + seedCount() && !testing::Test::HasFailure();
       ++seed) {
    SCOPED_TRACE(format("seed {}", seed));
    check(seed, dialects[seed % dialects.size()]);
  }
}

/// The same, with `check(program)`.
template <class Check>
void forEachRandomProgram(Features features, Check&& check) {
  forEachSeed([&](std::uint32_t seed, Dialect dialect) {
    RandomProgram program(seed, dialect, features);
    SCOPED_TRACE(
        format("{}\n{}", nameOf(dialect), program.definitions().substr(program.preamble().size())));
    check(program);
  });
}

}  // namespace relata::testing_support
