#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "evaluate/probe.h"

namespace relata::evaluate {

/// A search that stands before a goal, or at an answer. Frame 0 is the innermost of the user's
/// calls, and the last is the query.
class PausedSearch {
 public:
  struct Frame {
    /// The call with its present values; empty for the query.
    std::string call;
    /// The goal that it has got to.
    Span span;
  };

  struct Term {
    /// For a part of a list, its index, or `.` for its tail.
    std::string name;
    /// An expression; for an unbound variable, the name that other values know it by.
    std::string value;
    bool isUnbound = false;
    /// Of a list, as far as there is room.
    std::vector<Term> parts = {};
  };

  struct Locals {
    std::vector<Term> variables;
    /// As goals, on the unbound variables that those hold.
    std::vector<std::string> constraints;
  };

  virtual ~PausedSearch() = default;
  virtual std::size_t frameCount() = 0;
  virtual Frame frame(std::size_t index) = 0;
  virtual Locals locals(std::size_t frame) = 0;
  virtual std::vector<std::string> localNames(std::size_t frame) = 0;
  /// `probe` is over `localNames`.
  virtual ProbeResult evaluate(std::size_t frame, const Program& probe,
                               const Allowance& allowance) = 0;
};

/// Steers a search. All of it is called on the evaluating thread.
class SearchController {
 public:
  enum class Motion : std::uint8_t {
    Continue,
    /// To the next goal that runs, on whichever branch.
    Into,
    /// To the goal that follows this one on its branch, or if it fails, to the next that runs.
    Over,
    /// The same for the call that the goal is in.
    Out,
    ToAnswer,
  };

  enum class Cause : std::uint8_t { Step, Request, Answer, Error };

  struct Halt {
    Cause cause = Cause::Step;
    /// The goal that was stepped over or out of, if that failed.
    Span failed = {};
    /// The answer, or the error.
    std::string text = {};
  };

  virtual ~SearchController() = default;
  /// Asked before each goal. `goal` is null inside bundled code.
  virtual bool wantsHalt(const core::Expr* goal, PausedSearch& search) = 0;
  /// Whether to halt there, as the search does anyway when it is stepping.
  virtual bool answered(const std::string& answer) = 0;
  /// Returns when the search is to go on. After an error it ends whatever the motion.
  virtual Motion halted(const Halt& halt, PausedSearch& search) = 0;
};

/// Runs a query in its dialect's order, starting with `first`.
Ending stepQuery(const trace::Query& query, SearchController& controller,
                 SearchController::Motion first);

}  // namespace relata::evaluate
