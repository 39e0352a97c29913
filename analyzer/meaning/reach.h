#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include "expand/core/program.h"

/// Code reaches the definitions that it names, and all that those reach.
namespace relata::meaning {

/// In the order of the program. Only the definitions before the form `end` are followed.
std::vector<const core::Define*> definitionsReachedBy(
    const core::Expr& expr, std::size_t end = std::numeric_limits<std::size_t>::max());

/// Tells which code holds or reaches a part of some kind, after one pass over the program.
class Reaches {
 public:
  Reaches(const Program& program, std::function<bool(const core::Expr& part)> isSought);

  bool operator()(const core::Expr& expr) const;

 private:
  std::function<bool(const core::Expr&)> isSought_;
  /// By binding.
  std::vector<bool> leadsToPart_;
};

}  // namespace relata::meaning
