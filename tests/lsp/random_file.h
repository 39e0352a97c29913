#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "base/text.h"

namespace relata::testing_support {

/// A small miniKanren, for the engines that run one from its text.
constexpr const char* smallKanren = R"(
(define (look term known) (let ((pair (assq term known))) (if pair (look (cdr pair) known) term)))
(define (== left right)
  (lambda (known)
    (let ((a (look left known)) (b (look right known)))
      (cond ((vector? a) (list (cons (cons a b) known))) ((equal? a b) (list known)) (else '())))))
(define (both . goals)
  (lambda (known)
    (fold-left (lambda (states goal) (apply append (map goal states))) (list known) goals)))
(define-syntax fresh
  (syntax-rules () ((_ (x ...) g ...) (let ((x (vector 'x)) ...) (both g ...)))))
(define-syntax conde
  (syntax-rules () ((_ (g ...) ...) (lambda (known) (append ((both g ...) known) ...)))))
(define-syntax run*
  (syntax-rules ()
    ((_ (q) g ...) (let ((q (vector 'q))) (map (lambda (known) (look q known)) ((both g ...) '()))))))
(define-syntax run (syntax-rules () ((_ n (q) g ...) (list-head (run* (q) g ...) n))))
)";

/// A file of definitions, effects, queries and tests in the user's own harnesses, one form a line.
/// Two files of one seed differ only in their names.
class RandomFile {
 public:
  struct Line {
    enum class Kind : std::uint8_t { Other, Query, Test };
    std::string text;
    Kind kind = Kind::Other;
  };

  RandomFile(std::uint32_t seed, std::uint32_t naming) : random_(seed) {
    std::mt19937 namer(seed * 2 + naming);
    for (std::size_t at = 0; at < names_.size(); ++at)
      std::swap(names_[at], names_[namer() % (at + 1)]);
    for (const char* text : opening) add(text);
    for (int count = 0; count < 14; ++count) addForm(count);
  }

  const std::vector<Line>& lines() const { return lines_; }
  std::string text() const {
    std::string text;
    for (const Line& line : lines_) text += line.text + "\n";
    return text;
  }
  /// A query that shows all the state.
  std::string lastQuery() const {
    std::string all;
    for (const char* reader : readers) all += std::string(" ") + reader;
    return named("(run* (q) (== q (list" + all + ")))");
  }

 private:
  /// `$A` to `$L` stand for the names. Each harness shows a failure by `FAILED` or by an error.
  static constexpr std::array opening = {
      "(load \"mk.scm\")",
      "(define n 0) (define cells (vector 0)) (define facts '()) (define misses 0)",
      "(define table (make-eq-hashtable)) (define level (make-parameter 0)) (define cell (list 0))",
      "(define hook (lambda () 0)) (define ticks 0)",
      "(define $A (let ((own 0)) (lambda (step) (set! own (+ own step)) own)))",
      "(define ($B) (set! n (+ n 1)) n)",
      "(define ($C fact) (set! facts (cons fact facts)) (length facts))",
      "(define ($D wanted given) (if (equal? wanted given) given (error 'type \"mismatch\")))",
      "(define ($E a b) (if (equal? a b) (error 'edge \"a loop\") ($C (cons a b))))",
      "(define ($F) 0)",
      "(define-syntax $G (syntax-rules () ((_ t e x) (begin (display t) (let* ((b x) (a e)) "
      "(or (equal? b a) (printf \"FAILED ~s ~s~%\" 'e a)))))))",
      "(define-syntax $H (syntax-rules () ((_ t x e) (unless (equal? e x) (error 'no t)))))",
      "(define ($I t a b) (if (equal? a b) (display \"ok\") "
      "(begin (set! misses (+ misses 1)) (display \"FAILED\"))))",
      "(define-syntax $J (syntax-rules () ((_ t a b) (when (equal? a b) (display \"FAILED\")))))",
      "(define ($K t a b) (display (if (<= (car a) (car b)) \"fine\" \"FAILED\")))",
      "(define-syntax $L (syntax-rules () ((_ t e x) ($I t (run* (q) (== q (car e))) x))))",
  };
  static constexpr std::array readers = {
      "n",       "(vector-ref cells 0)", "(length facts)", "misses", "(hashtable-size table)",
      "(level)", "(car cell)",           "ticks",          "($A 0)", "($F)"};
  static constexpr std::array effects = {
      "($B)",
      "($A 1)",
      "($C (list 'a 'b))",
      "($E 1 2)",
      "(hook)",
      "(begin (vector-set! cells 0 (+ (vector-ref cells 0) 1)) 1)",
      "(begin (hashtable-set! table (hashtable-size table) 1) 1)",
      "(begin (level (+ (level) 1)) 1)",
      "(begin (set! hook (lambda () (set! ticks (+ ticks 1)) ticks)) 1)",
      "($D 1 1)",
      "(begin (set-car! cell (+ (car cell) 1)) 1)"};

  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string value() {
    return below(2) == 0 ? readers[below(readers.size())] : effects[below(effects.size())];
  }

  std::string named(std::string text) const {
    for (std::size_t at = 0; (at = text.find('$', at)) != std::string::npos;)
      text.replace(at, 2, names_[static_cast<std::size_t>(text[at + 1] - 'A')]);
    return text;
  }
  void add(const std::string& text, Line::Kind kind = Line::Kind::Other) {
    lines_.push_back({named(text), kind});
  }

  void addForm(int number) {
    const std::string query = format("(run* (q) (== q {}))", value());
    const std::string expected = format("'({})", below(3));
    const char harness = static_cast<char>('G' + below(6));
    switch (below(8)) {
      case 0:
        return add(effects[below(effects.size())]);
      case 1:
        return add(below(2) == 0 ? format("(define ($F) {})", number)
                                 : format("(define kept{} {})", number, query));
      case 2:
      case 3:
        return add(query, Line::Kind::Query);
      case 4:
        return add(format("(let ((v {})) (run* (q) (== q v)))", value()), Line::Kind::Query);
      default:
        return add(format("(${} \"t{}\" {} {})", harness, number, harness == 'H' ? expected : query,
                          harness == 'H' ? query : expected),
                   Line::Kind::Test);
    }
  }

  std::mt19937 random_;
  std::array<std::string_view, 16> names_ = {
      "test",      "test-check", "check",        "check-type", "assert!", "assert-equal",
      "run-all",   "run1",       "run-test",     "expect",     "pebble",  "lantern",
      "fail-over", "tally",      "check-equal?", "orchard!"};
  std::vector<Line> lines_;
};

}  // namespace relata::testing_support
