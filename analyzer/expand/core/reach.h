#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <array>
#include "expand/core/program.h"

/// Code reaches the definitions that it names, and all that those reach.
namespace relata::core {

/// In the order of the program. Only the definitions before the form `end` are followed.
std::vector<const Define*> definitionsReachedBy(
    Exprs roots, std::size_t end = std::numeric_limits<std::size_t>::max());
inline std::vector<const Define*> definitionsReachedBy(const Expr& expr) {
  return definitionsReachedBy(std::array{&expr});
}

/// Whether `part` is a query, or names one of miniKanren's goals, built in or the project's own.
bool namesGoal(const Expr& part);

/// Tells which code holds or reaches a part of some kind, after one pass over the program.
class Reaches {
 public:
  Reaches(const Program& program, std::function<bool(const Expr& part)> isSought);

  bool operator()(const Expr& expr) const;

 private:
  std::function<bool(const Expr&)> isSought_;
  /// By binding.
  std::vector<bool> leadsToPart_;
};

}  // namespace relata::core
