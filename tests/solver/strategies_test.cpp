#include <gmock/gmock.h>

#include <stop_token>

#include "base/text.h"
#include "support/strategies.h"

namespace relata::evaluate::strategy_support {
namespace {

using testing::HasSubstr;

struct SortedCase {
  std::string program;
  /// Sorted as text.
  std::string answers;
  Outcome outcome = Outcome::Finished;
};

void expectAnswers(const std::vector<SortedCase>& cases) {
  for (const SortedCase& each : cases) {
    const Queried queried(library + each.program);
    for (const Strategy strategy : reorderingStrategies) {
      SCOPED_TRACE(format("{}: {}", nameOf(strategy), each.program));
      const QueryResult result = queried.run(strategy);
      EXPECT_EQ(join(sorted(result.answers), " "), each.answers);
      EXPECT_EQ(nameOf(result.ending.outcome), nameOf(each.outcome)) << result.ending.detail;
    }
  }
}

TEST(Strategies, EndWhereInterleavingDoesNot) {
  expectAnswers({
      {"(run* (q) (flipo q '(a b c)))", "(c b a)"},
      {"(run* (q) nevero (membero q '(1 2 3)) (membero q '(4 5 6)))", ""},
      {"(run* (q) alwayso fail)", ""},
      {"(run* (q) (listo q) (joino q q '(a b a b)))", "(a b)"},
      {"(defrel (spino x) (fresh (y) (== x `(,y)) (spino `(,y))))"
       "(run* (q) (spino '(1)) (membero q '(1 2)) (membero q '(3 4)))",
       ""},
      {"(run 1 (q) (conde (nevero) ((== q 1))))", "1", Outcome::Limit},
      {";; relata: dialect=trs1\n(run 1 (q) (conde (nevero) ((== q 1))))", "1", Outcome::Limit},
      {"(run* (q) (let loop ((l q)) (conde ((== l '())) ((fresh (d) (loop d) (== l `(x . ,d))))))"
       "  (== q '(x x)))",
       "(x x)"},
      {"(run 0 (q) nevero)", "", Outcome::Limit},
  });
}

TEST(Strategies, KeepDuplicatesAndConstraints) {
  expectAnswers({
      {"(run* (q) (membero q '(a a b)) (conde (succeed) (succeed)))", "a a a a b b"},
      {"(run* (x y) (=/= x y) (symbolo x) (absento 'a y))",
       "((_.0 _.1) (=/= ((_.0 _.1))) (sym _.0) (absento (a _.1)))"},
      {"(run* (q) (== q `(,q)))", ""},
  });
}

TEST(Strategies, RunAProjectOnceItHasItsValues) {
  expectAnswers({
      {"(run* (x) (holdso odd? x) (membero x '(1 2 3)))", "1 3"},
      {"(define (allo goals) (if (null? goals) succeed (fresh () (car goals) (allo (cdr goals)))))"
       "(run* (x) (allo (list (holdso odd? x) (membero x '(1 2 3)))))",
       "1 3"},
      {"(run* (n) (fresh (l a) (project (l) (== n (apply + l))) (== l `(1 ,a)) (== a 2)))", "3"},
      // `y` is named, but only unified.
      {"(run* (y) (fresh (x) (nato y) (project (x y) (== y (list 's (car x)))) (== x '(z))))",
       "(s z)"},
      {"(defrel (facto n r)"
       "  (conde ((== n 0) (== r 1))"
       "         ((fresh (m s) (project (n s) (== r (* n s))) (facto m s)"
       "                       (project (n) (== m (- n 1))) (holdso positive? n)))))"
       "(run* (r) (facto 10 r))",
       "3628800"},
      // Arithmetic that leaves the small integers.
      {"(run* (q) (fresh (x) (project (x) (== q (list (+ x x) (abs (- x 1)) (< x 0.5) (> 1 x))))"
       "                     (== x -1152921504606846976)))",
       "(-2305843009213693952 1152921504606846977 #t #t)"},
      // It needs no value in the user's own Scheme either.
      {"(run* (x y) (project (x) (== y (list (pair? x)))))", "(_.0 (#f))"},
      {"(run* (q) (project (q) (== q (car (run* (r) (membero r '(1 2)))))))", "1"},
  });
}

TEST(Strategies, RaiseOnlyTheErrorsOfBranchesThatHoldOtherwise) {
  expectAnswers({
      {"(run* (x) (holdso even? x) (membero x '(a 2)) (membero x '(1 2 3)))", "2"},
      {"(define (count n) (if (= n 0) 0 (count (- n 1))))"
       "(run* (x) (== x 'a) (project (x) (== 0 (count x))) (membero x '(1 2)))",
       ""},
      {"(run* (x) (holdso even? x) (== x 'a))", "", Outcome::Error},
      {"(run* (x) (== x 1) 5)", "", Outcome::Error},
      {"(run* (x) (lambda (state) state))", "", Outcome::Unsupported},
  });
}

TEST(Strategies, TellAnIncompleteEquationFromAFalseOne) {
  const Queried cycle("(run* (x y) (project (x) (== y (+ x 1))) (project (y) (== x (- y 1))))");
  const Queried untrue("(run* (x) (project (x) (== 1 (+ x 1))) (== x 1))");
  for (const Strategy strategy : reorderingStrategies) {
    const QueryResult result = cycle.run(strategy);
    EXPECT_EQ(result.ending.outcome, Outcome::Finished);
    EXPECT_EQ(result.text(), "()");
    EXPECT_THAT(result.ending.detail, testing::AllOf(HasSubstr("no complete branch"),
                                                     HasSubstr("`x`"), HasSubstr("`y`")));
    EXPECT_EQ(untrue.run(strategy).ending.detail, "");
  }
}

TEST(Strategies, MoveNothingAcrossACommittedChoice) {
  expectAnswers({
      {"(run* (q) (conda ((== q 1)) ((== q 2))) (== q 2))", ""},
      {"(run* (q) (== q 2) (conda ((== q 1)) ((== q 2))))", "2"},
      {"(run* (q) (membero q '(1 2)) (conda ((== q 1) fail) (succeed)))", "2"},
      {"(run* (q) (conda ((membero q '(1 2 3)) (=/= q 2)) ((== q 4))))", "1 3"},
      {"(defrel (firsto q) (onceo (membero q '(1 2)))) (run* (q) (firsto q) (== q 2))", ""},
      {"(define (theno a b) (fresh () a b)) (run* (q) (theno (onceo (membero q '(1 2))) (== q 2)))",
       ""},
      {"(run* (q) (project (q) (if (var? q) succeed fail)) (== q 1))", "1"},
      // The first answer is that of the dialect's own search, not of the first clause.
      {"(run* (q) (condu ((conde ((fresh () (fresh () (== q 1)))) ((== q 2))))))", "2"},
      {"(run 2 (q) (conda ((nato q))))", "(s z) z", Outcome::Limit},
      // On either side of one, order still does not matter.
      {"(run* (x y) (holdso odd? x) (flipo `(,x) '(1)) (onceo succeed) (flipo y '(a b)))",
       "(1 (b a))"},
  });
}

TEST(Strategies, MoveNothingAcrossASideEffect) {
  const std::string programs[] = {
      "(define (showo x) (project (x) (begin (display x) succeed)))"
      "(run* (q) (holdso odd? q) (membero q '(1 2)) (showo q) (showo 'next) (== q 3) (showo 0))",
      "(run* (q) (== q 1) (holdso display q) (holdso (lambda (x) (display x)) 'next) (== q 3))"};
  for (const std::string& program : programs) {
    const Queried queried(library + program);
    for (const Strategy strategy : reorderingStrategies) {
      std::string shown;
      Options options = optionsFor(strategy, 100'000);
      options.output = [&](std::string_view text) { shown += text; };
      EXPECT_EQ(runQuery(*queried.program, queried.query, options).text(), "()");
      EXPECT_EQ(shown, "1next") << program;
    }
  }
}

TEST(Strategies, TakeASmallMultipleOfTheWrittenOrder) {
  const std::string programs[] = {
      "(run* (q) (onceo succeed) (*o (build-num 45) q (build-num 1035)))",
      "(run* (q) (fresh (x y) (holdso display \"!\") (*o x y (build-num 60))))",
      "(define n 0) (run* (q) (holdso (lambda (x) (set! n x)) 1) (*o q q (build-num 81)))",
      ("(define (down n) (if (= n 0) 0 (down (- n 1))))"
       "(run* (q) (fresh (x) (membero x '(-1 3)) (membero x '(2 3)) (project (x) (== q (down "
       "x)))))"),
      ("(define (down n) (if (= n 0) 0 (down (- n 1))))"
       "(run* (q) (fresh (x) (== x 300000) (project (x) (== q (list (down x))))) (listo q))"),
      // The `project` needs only the spine of the list, and a later goal holds the item.
      "(run 2 (a) (fresh (l r) (== l (list 1 a)) (project (l) (== r (reverse l))) (membero a r)))",
      "(run* (a) (fresh (l r) (== l (list 1 a)) (project (l) (== r (reverse l))) (membero a r)))",
  };
  for (const std::string& program : programs) {
    const Queried queried(library + program);
    const QueryResult written = queried.run(Strategy::Interleave, 20'000'000);
    ASSERT_TRUE(written.ending.complete()) << program;
    for (const Strategy strategy : reorderingStrategies) {
      SCOPED_TRACE(format("{}: {}", nameOf(strategy), program));
      const QueryResult result = queried.run(strategy, 100'000'000);
      EXPECT_EQ(result.ending.outcome, written.ending.outcome) << result.ending.detail;
      EXPECT_EQ(result.answers.size(), written.answers.size());
      EXPECT_LE(result.steps, 12 * written.steps + 1'500'000);
    }
  }
}

TEST(Strategies, StopWaitingWhereTheWrittenOrderNeverEndsEither) {
  expectAnswers({
      {"(run* (q) (fresh (a l r) (flipo '(1) q) (flipo l '(1)) (membero 1 r)"
       "  (let ((l (list 1 a))) (project (l) (== r (reverse l))))))",
       "(1) (1)"},
      {"(define (down n) (if (= n 0) '() (down (- n 1))))"
       "(run* (q) (listo q) (fresh (n) (== n 50000) (project (n) (== q (down n)))))",
       "()"},
  });
}

TEST(Strategies, StartANestedQueryFromAnEmptyState) {
  const std::string nested[] = {
      "(run* (q) (fresh (y) (== y 1) (== q (run* (x) (== x y)))))",
      "(run* (q) (fresh (y) (symbolo y) (conde ((== q (run* (x) (== x y))))) (== y 'a)))",
      "(run* (q) (fresh (y) (let ((goals (list (== y 2))))"
      "  (fresh () (== y 1) (conde ((== q (run* (x) (car goals))))) (== y 1)))))"};
  for (const std::string& program : nested) {
    for (const Strategy strategy : {Strategy::Interleave, Strategy::Ednf, Strategy::Planned})
      EXPECT_EQ(Queried(program).run(strategy).text(), "((_.0))") << nameOf(strategy) << program;
  }
}

TEST(Strategies, ChangeStateOnce) {
  const Queried queried(library + R"(
    (define calls 0)
    (run* (q) (membero q '(a b)) (holdso (lambda (x) (display x) (set! calls (+ calls 1))) q)
              (holdso (lambda (x) (<= calls 2)) q)))");
  for (const Strategy strategy : reorderingStrategies) {
    std::string shown;
    Options options = optionsFor(strategy, 100'000);
    options.output = [&](std::string_view text) { shown += text; };
    EXPECT_EQ(runQuery(*queried.program, queried.query, options).text(), "(a b)");
    EXPECT_EQ(shown, "ab");
  }
}

TEST(Strategies, KeepTheirAnswersAtEveryLimit) {
  const Queried endless(library +
                        "(run* (q) (conde ((== q 1)) ((let loop () (conde ((loop)) ((loop)))))))");
  for (const Strategy strategy : reorderingStrategies) {
    const QueryResult result = endless.run(strategy, 100'000);
    EXPECT_EQ(result.text(), "(1)");
    EXPECT_THAT(result.ending.detail, HasSubstr("steps"));

    Options options = optionsFor(strategy, 1'000'000'000);
    options.allowance.memoryBytes = std::size_t{4} << 20U;
    const QueryResult cramped = runQuery(*endless.program, endless.query, options);
    EXPECT_EQ(cramped.text(), "(1)");
    EXPECT_THAT(cramped.ending.detail, HasSubstr("memory"));

    const std::stop_source cancel;
    cancel.request_stop();
    options.allowance.cancellation = cancel.get_token();
    EXPECT_FALSE(runQuery(*endless.program, endless.query, options).ending.complete());
  }
}

TEST(Strategies, SurviveCollections) {
  const Queried queried(library + R"(
    (run* (n) (fresh (flipped)
                (project (flipped) (== n (length (apply append (map iota flipped)))))
                (flipo (iota 120) flipped)
                (onceo (membero 0 flipped)))))");
  for (const Strategy strategy : reorderingStrategies)
    EXPECT_EQ(queried.run(strategy, 50'000'000).text(), "(7140)");
}

/// A table of `size` facts in several forms, after `extra` clauses.
std::string factTable(int size, const std::string& extra = "") {
  std::string rows = extra;
  for (int row = 0; row < size; ++row) {
    rows += row % 3 == 0 ? format("((== k {0}) (== v '(\"s{0}\" . g{1})))", row, row % 7)
            : row % 3 == 1
                ? format("((== (list k v) '({0} (\"s{0}\" . g{1}))))", row, row % 7)
                : format("((fresh (s) (== `(\"s{0}\" . g{1}) v) (== {0} k)))", row, row % 7);
  }
  return "(defrel (facto k v) (conde " + rows + "))";
}

TEST(FactTables, GiveTheAnswersOfAScanInItsOrder) {
  const std::string table = factTable(
      60, "((== v 'any)) ((fresh () (fresh () (== k 5) (== v 'late)))) ((== k 5.0) (== v '(x)))");
  for (const std::string pattern : {"(5 ,v)", "(5.0 ,v)", "(none ,v)", "((1) ,v)", "(,k any)",
                                    "(,k (\"s41\" . ,v))", "(,k (,v . g3))", "(10 (,v . g3))"}) {
    const auto answersOf = [&](const std::string& goals, Strategy strategy) {
      return Queried(format("{}(run* (k v a b) {})", table, goals)).run(strategy).answers;
    };
    const std::string filter = format("(== (list a b) `{})", pattern);
    const std::vector<std::string> scanned =
        answersOf("(facto a b)" + filter, Strategy::Interleave);
    EXPECT_FALSE(scanned.empty());
    EXPECT_EQ(answersOf(filter + "(facto a b)", Strategy::Interleave), scanned) << pattern;
    for (const Strategy strategy : reorderingStrategies)
      EXPECT_EQ(sorted(answersOf(filter + "(facto a b)", strategy)), sorted(scanned)) << pattern;
  }
}

TEST(FactTables, TakeAsManyStepsForALookupWhateverTheirSize) {
  for (const Strategy strategy : {Strategy::Interleave, Strategy::Ednf, Strategy::Planned}) {
    const auto stepsFor = [&](int size, int lookups) {
      return Queried(factTable(size) + format("(run* (k) (fresh (n g) (membero n (iota {}))"
                                              "  (facto k (cons \"s7\" g))))",
                                              lookups))
          .run(strategy)
          .steps;
    };
    EXPECT_LE(stepsFor(900, 300) - stepsFor(900, 100), 2 * (stepsFor(30, 300) - stepsFor(30, 100)))
        << nameOf(strategy);
  }
}

/// Insertion sort, with the goals of each conjunction rotated by `turn` and perhaps reversed.
std::string sortProgram(unsigned turn) {
  const auto ordered = [&](std::vector<std::string> goals) {
    std::rotate(goals.begin(), goals.begin() + turn / 2 % std::ssize(goals), goals.end());
    if (turn % 2 == 1) std::ranges::reverse(goals);
    return join(goals, " ");
  };
  return format(
      R"((define (peano n) (if (zero? n) 'z `(s ,(peano (- n 1)))))
         (defrel (at-mosto a b) (conde ((== a 'z)) ((fresh (c d) {}))))
         (defrel (inserto item sorted out)
           (conde ({}) ((fresh (head tail) {})) ((fresh (head tail more) {}))))
         (defrel (sorto items sorted) (conde ({}) ((fresh (head tail part) {})))))",
      ordered({"(== a `(s ,c))", "(== b `(s ,d))", "(at-mosto c d)"}),
      ordered({"(== sorted '())", "(== out `(,item))"}),
      ordered(
          {"(== sorted `(,head . ,tail))", "(== out `(,item . ,sorted))", "(at-mosto item head)"}),
      ordered({"(== sorted `(,head . ,tail))", "(== out `(,head . ,more))",
               "(at-mosto `(s ,head) item)", "(inserto item tail more)"}),
      ordered({"(== items '())", "(== sorted '())"}),
      ordered({"(== items `(,head . ,tail))", "(sorto tail part)", "(inserto head part sorted)"}));
}

TEST(Planned, PassesManyArgumentsAndRetriesClauses) {
  const Queried queried(R"(
    (defrel (turno n a b c d e f out)
      (conde ((== n '()) (== out (list a b c d e f)))
             ((fresh (x m) (== n (cons x m))
                (conde ((turno m f a b c e d out))
                       ((== x 1) (turno m e (cons a 'k) f x c b out))
                       ((turno m b c d e f a out)))))))
    (run* (q) (turno (iota 6) 'a 'b 'c 'd 'e 'f q)))");
  const QueryResult written = queried.run(Strategy::Interleave);
  EXPECT_EQ(written.answers.size(), 96U);
  EXPECT_EQ(sorted(queried.run(Strategy::Planned).answers), sorted(written.answers));
}

TEST(Planned, DoesTheSameWorkInEachDirectionHoweverASortIsWritten) {
  const std::pair<std::string, std::size_t> directions[] = {
      {"(run* (q) (sorto (map peano (reverse (iota 30))) q))", 1},
      {"(run* (q) (sorto q (map peano (iota 5))))", 120}};
  for (const auto& [query, count] : directions) {
    std::vector<std::uint64_t> steps;
    for (unsigned turn = 0; turn < 6; ++turn) {
      const QueryResult result = Queried(sortProgram(turn) + query).run(Strategy::Planned);
      EXPECT_EQ(result.ending.outcome, Outcome::Finished) << query << turn;
      EXPECT_EQ(result.answers.size(), count) << query << turn;
      steps.push_back(result.steps);
    }
    EXPECT_LE(std::ranges::max(steps), std::ranges::min(steps) * 3 / 2) << query;
  }
}

}  // namespace
}  // namespace relata::evaluate::strategy_support
