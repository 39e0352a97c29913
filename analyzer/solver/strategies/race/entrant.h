#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "solver/search/answers.h"
#include "solver/search/shortfall.h"

namespace relata::solver {

/// One search of a whole query, which can take turns with others.
class Entrant {
 public:
  /// `query` is a goal whose form is a `run`. The search adds to `answers`.
  using Start = std::function<std::unique_ptr<Entrant>(Value query, Answers& answers)>;

  virtual ~Entrant() = default;

  /// Gives the ending once it is complete, and throws any other. Between turns, no variable that
  /// another search can see holds a binding.
  virtual std::optional<Ending> takeTurn() = 0;
  /// The most that a `project` has lacked when it ran, if this search does not wait for values.
  virtual Shortfall shortfall() const { return {}; }
  virtual bool isProvedToEnd() const { return false; }
  /// Whether it does no work that the written order would not do.
  virtual bool dominatesWrittenOrder() const { return false; }
};

}  // namespace relata::solver
