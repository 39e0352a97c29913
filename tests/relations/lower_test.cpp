#include "relations/lower.h"

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "relations/print.h"
#include "support/programs.h"

namespace relata::relations {
namespace {

using testing::ElementsAre;

struct Lowered {
  explicit Lowered(const std::string& text)
      : program(testing_support::programOf(text)), model(lowerProgram(*program)) {}

  const Relation& named(std::string_view name) const {
    for (const Relation& relation : model->relations) {
      if (relation.name && relation.name == name && relation.origin == Origin::Entry)
        return relation;
    }
    throw std::out_of_range(std::string(name));
  }

  std::vector<const Relation*> queries() const {
    std::vector<const Relation*> found;
    for (const Relation& relation : model->relations) {
      if (relation.isQuery()) found.push_back(&relation);
    }
    return found;
  }

  std::shared_ptr<const Program> program;
  std::unique_ptr<const Model> model;
};

std::vector<Goal::Kind> leafKindsOf(const Relation& relation) {
  std::vector<Goal::Kind> kinds;
  for (const Goal& goal : relation.goals) {
    if (goal.children.count == 0) kinds.push_back(goal.kind);
  }
  return kinds;
}

TEST(Lowering, EveryStyleGivesFirstOrderGoals) {
  const std::pair<std::string, std::string> cases[] = {
      {"(defrel (r x y) (== x `(a ,y . b)))", "(== x `(a ,y . b))"},
      {"(define r (lambda (x y) (== x (cons 'a (cons y 'b)))))", "(== x `(a ,y . b))"},
      {"(define (r x y) (let ((p (list 1 \"s\" y))) (=/= x p)))", "(=/= x `(1 \"s\" ,y))"},
      {"(define same ==) (define tags '(a (b))) (define (r x) (same x tags))", "(== x '(a (b)))"},
      {"(define (s n) `(s ,n)) (defrel (r x y) (== x (s (s y))))", "(== x `(s (s ,y)))"},
      {"(defrel (r x) (membero x '(1 a)))", "(conde ((== x 1)) ((== x 'a)))"},
      {"(defrel (r x) (fresh (x) (fresh (x) (symbolo x))))",
       "(fresh (x-2) (fresh (x-3) (symbolo x-3)))"},
      {"(defrel (r x) (matche (x) (((,a . ,d)) (absento a d))))",
       "(conde ((fresh (a d) (== `(,a . ,d) x) (absento a d))))"},
      {"(defrel (r x) (disj2 fail (conj2 succeed (numbero x))))",
       "(conde (fail) ((fresh () succeed (numbero x))))"},
      {"(defrel (r x y) (== x (list 'unquote y)))", "(== x `(,'unquote ,y))"},
      {"(defrel (r x) (let ((n 2)) (project (x) (if (< x n) succeed fail))))",
       "(project (x) (if (< x 2) succeed fail))"},
      {"(define (f x) x x) (defrel (r x) (fresh (y) (== y (f 1)) (fresh (f) (== f y))))",
       "(fresh (y) (== y (f 1)) (fresh (f-2) (== f-2 y)))"},
  };
  for (const auto& [text, goal] : cases) {
    const Lowered lowered(text);
    EXPECT_EQ(GoalPrinter(lowered.named("r")).goal(0), goal) << text;
  }
}

TEST(Lowering, ALocalRelationTakesWhatItCapturesAsParameters) {
  const Lowered lowered(R"(
    (defrel (outer item items)
      (letrec ((even (lambda (l) (conde ((== l item)) ((odd l)))))
               (odd (lambda (l) (fresh () (even l)))))
        (odd items))))");
  const Relation& odd = lowered.named("odd");
  ASSERT_EQ(odd.parameterCount, 2U);
  EXPECT_EQ(odd.writtenCount, 1U);
  EXPECT_EQ(odd.nameOf(1), "item");
  EXPECT_EQ(lowered.named("outer").goals.back().terms.count, 2U);
}

TEST(Lowering, WhatCannotBeSeenThroughIsOpaque) {
  const Lowered lowered(R"(
    (defrel (known x) (== x 1))
    (define changing known)
    (set! changing known)
    (defrel (r goal x) goal (goal x) (known x x) (changing x) (apply known (list x))
      (begin (display x) (known x))))");
  using Kind = Goal::Kind;
  EXPECT_THAT(leafKindsOf(lowered.named("r")),
              ElementsAre(Kind::Opaque, Kind::Opaque, Kind::Opaque, Kind::Opaque, Kind::Opaque,
                          Kind::Effect, Kind::Call));
}

TEST(Lowering, AProjectUsesOnlyWhatItComputesWith) {
  const Lowered lowered(R"(
    (define (twice n) (* n 2))
    (defrel (r a b c d out)
      (project (a b c d) (== out (list a (pair? b) (twice c) (if (number? d) (+ d 1) 0))))))");
  const Relation& relation = lowered.named("r");
  const Goal& project = relation.goals[1];
  std::vector<std::string_view> used;
  for (const TermId term : relation.termsOf(project))
    used.push_back(relation.nameOf(relation.terms[term].first));
  EXPECT_THAT(used, ElementsAre("c", "b", "d"));
  EXPECT_EQ(project.strictCount, 1);
}

TEST(Lowering, CallsFollowRedefinitions) {
  const Lowered lowered(R"((define (inner x) (== x 1))
    (define (outer x) (inner x))
    (run* (q) (outer q))
    (define (inner x) (== x 2))
    (run* (q) (outer q))
    (define (later) (run* (q) (outer q))))");
  const Model& model = *lowered.model;
  const std::vector<const Relation*> queries = lowered.queries();
  const auto innerLine = [&](const Relation* query) {
    return model[model[query->callees[0]].callees[0]].span.lineNumber();
  };
  EXPECT_EQ(innerLine(queries[0]), 1U);
  EXPECT_EQ(innerLine(queries[1]), 4U);
  EXPECT_THAT(leafKindsOf(model[queries[2]->callees[0]]), ElementsAre(Goal::Kind::Opaque));
}

TEST(Lowering, AQueryKnowsWhatItsAuthorExpects) {
  const Lowered lowered(R"(
    (run 3 (q) succeed)
    (test "some" (run* (q) succeed) '(_.0))
    (test "none" (run #f (q) fail) '())
    (test-divergence "endless" (run (+ 1 1) (q) succeed)))");
  std::vector<std::pair<Purpose, std::optional<std::uint64_t>>> found;
  for (const Relation* query : lowered.queries()) found.emplace_back(query->purpose, query->limit);
  using testing::Pair;
  EXPECT_THAT(found,
              ElementsAre(Pair(Purpose::Shown, 3U), Pair(Purpose::ExpectsAnswers, std::nullopt),
                          Pair(Purpose::Examined, std::nullopt), Pair(Purpose::Withheld, 0U)));
}

TEST(Lowering, IsAbandonedWhenCapturesGrowAsTheSquareOfTheProgram) {
  const auto callsOfOneRelation = [](int count) {
    std::string names;
    std::string calls;
    for (int n = 0; n < count; ++n) {
      names += " v" + std::to_string(n);
      calls += " (wide)";
    }
    return "(run* (q) (fresh (" + names + ") (let ((wide (lambda () (== q (list" + names +
           ")))))  (fresh ()" + calls + "))))";
  };
  EXPECT_EQ(Lowered(callsOfOneRelation(500)).queries().size(), 1U);
  const Lowered huge(callsOfOneRelation(3000));
  EXPECT_TRUE(huge.model->isAbandoned);
  EXPECT_THAT(huge.model->relations, testing::IsEmpty());
}

TEST(Lowering, TheHashIgnoresPlacesAndNamesButNotMeaning) {
  const Lowered lowered(R"(
    (defrel (a x y) (== x `(1 ,y)))
    (defrel (b left right)
      (== left `(1 ,right)))
    (defrel (c x y) (== y `(1 ,x)))
    (defrel (d x y) (== x `(2 ,y)))
    (defrel (e x y) (=/= x `(1 ,y))))");
  EXPECT_EQ(lowered.named("a").hash, lowered.named("b").hash);
  for (const char* other : {"c", "d", "e"})
    EXPECT_NE(lowered.named("a").hash, lowered.named(other).hash) << other;
}

}  // namespace
}  // namespace relata::relations
