#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dap/debuggee.h"

namespace relata::dap {

/// Answers the requests of one client. The search runs on the same thread, which takes requests
/// between goals and while the search is halted.
class DebugSession final : private evaluate::SearchController {
 public:
  /// The search has no time limit.
  DebugSession(Channel& channel, std::size_t memoryBytes)
      : channel_(channel), memoryBytes_(memoryBytes) {}

  /// Returns when the client disconnects, or its input ends.
  void serve();

 private:
  struct Breakpoint {
    std::int32_t id;
    std::vector<Span> goals;
    std::string condition;
  };

  // session.cpp
  void serveOne();
  /// Gives the body of the response.
  Json handle(const std::string& command, const Field& arguments);
  Json initialize(const Field& arguments);
  Json launch(const Field& arguments);
  void search();
  Json resume(Motion motion);
  bool wantsHalt(const core::Expr* goal, evaluate::PausedSearch& search) override;
  bool answered(const std::string& answer) override;
  Motion halted(const Halt& halt, evaluate::PausedSearch& search) override;
  Debuggee& debuggee();
  evaluate::PausedSearch& paused();

  // breakpoints.cpp
  Json setBreakpoints(const Field& arguments);
  Json setFunctionBreakpoints(const Field& arguments);
  Json addBreakpoint(std::vector<Breakpoint>& list, std::vector<Span> goals, const Field& asked);
  bool holds(const Breakpoint& breakpoint, evaluate::PausedSearch& search);

  // frames.cpp
  /// `source`, `line`, `column`, `endLine` and `endColumn`, for a span in a real file.
  Json placeOf(const Span& span) const;
  std::size_t frameIn(const Field& id);
  Json stackTrace(const Field& arguments);
  Json scopes(const Field& arguments);
  Json variables(const Field& arguments);
  Json evaluate(const Field& arguments);
  Json variableOf(evaluate::PausedSearch::Term term);

  Channel& channel_;
  std::size_t memoryBytes_;
  std::uint32_t firstLine_ = 1;
  std::uint32_t firstColumn_ = 1;
  std::optional<Debuggee> debuggee_;
  std::optional<bool> stopsOnEntry_;
  bool isDebugging_ = true;
  bool isConfigured_ = false;
  bool hasStarted_ = false;
  bool isOver_ = false;

  /// By file; those on relations are under null.
  std::map<const SourceFile*, std::vector<Breakpoint>> breakpoints_;
  std::int32_t lastBreakpoint_ = 0;
  std::vector<std::int32_t> hit_;
  bool breaksAtAnswers_ = false;
  bool wantsPause_ = false;
  bool hasHalted_ = false;
  std::uint64_t answerCount_ = 0;

  /// These are for the present halt. A reference to variables is an index from 1.
  evaluate::PausedSearch* paused_ = nullptr;
  std::optional<Motion> motion_;
  std::vector<std::vector<evaluate::PausedSearch::Term>> references_;
};

/// Serves one session on standard input and output.
void serveStandardStreams(std::size_t memoryBytes);

}  // namespace relata::dap
