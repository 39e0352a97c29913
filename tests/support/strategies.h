#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "support/programs.h"

namespace relata::evaluate::strategy_support {

/// Relations whose goals are in an order that ends in one direction at most.
inline const std::string library =
    R"((define (holdso test x) (project (x) (if (test x) succeed fail)))
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail more)
       (joino tail back more)
       (== front `(,head . ,tail))
       (== whole `(,head . ,more))))))
(defrel (flipo items flipped)
  (conde
    ((== items '()) (== flipped '()))
    ((fresh (head tail part)
       (== items `(,head . ,tail))
       (flipo tail part)
       (joino part `(,head) flipped)))))
(defrel (nato n) (conde ((== n 'z)) ((fresh (m) (nato m) (== n `(s ,m))))))
)";

constexpr std::array reorderingStrategies = {Strategy::Ednf, Strategy::Planned};

/// Only the steps run out, so that no result depends on the machine.
inline Options optionsFor(Strategy strategy, std::uint64_t steps) {
  return {.strategy = strategy, .allowance = {.steps = steps, .time = std::chrono::hours(1)}};
}

/// A program whose last form is a query.
struct Queried {
  explicit Queried(const std::string& text)
      : program(testing_support::programOf(text)),
        query(*program->forms.back().expr->as<core::Run>()) {}

  QueryResult run(Strategy strategy, std::uint64_t steps = 2'000'000) const {
    return runQuery(*program, query, optionsFor(strategy, steps));
  }

  std::shared_ptr<const Program> program;
  const core::Run& query;
};

inline std::vector<std::string> sorted(std::vector<std::string> answers) {
  std::ranges::sort(answers);
  return answers;
}

}  // namespace relata::evaluate::strategy_support
