#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/solver.h"

namespace relata::solver {

class Store;
class Value;

/// A Scheme expression over the local names of a paused search. It runs on copies of their values,
/// in an evaluation of its own, so it cannot disturb the search. Constraints are not copied.
class Probe {
 public:
  struct Result {
    Ending ending = {};
    std::string text = {};
    /// A goal is true when it has an answer.
    bool isTrue = false;
  };

  /// The `ExpandOptions::query` of the program that a probe needs.
  static std::string textFor(const std::vector<std::string>& names, const std::string& expression);

  Probe(std::shared_ptr<const Program> program, const Allowance& allowance);
  ~Probe();
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;

  /// `values` are those of the names, in the store's current branch.
  Result evaluate(Store& store, const std::vector<Value>& values);

 private:
  struct Evaluation;
  std::unique_ptr<Evaluation> evaluation_;
};

}  // namespace relata::solver
