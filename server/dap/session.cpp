#include "dap/session.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>

#include "base/text.h"
#include "base/thread.h"
#include "platform/standard_streams.h"
#include "rpc/error.h"

namespace relata::dap {
namespace {

/// The search is one thread, however many branches it has.
constexpr int threadId = 1;

[[noreturn]] void refuseNow(const std::string& reason) {
  throw rpc::Error(rpc::ErrorCode::InvalidRequest, reason);
}

std::string endingInWords(const Ending& ending, std::uint64_t answers) {
  const std::string given = answers == 0 ? "no answer" : counted(answers, "answer");
  if (ending.complete()) return format("The query ends, with {}.\n", given);
  return format("The query stops, with {}: {}.\n", given, ending.detail);
}

}  // namespace

void DebugSession::serve() {
  while (!isOver_) {
    serveOne();
    if (debuggee_ && isConfigured_ && !std::exchange(hasStarted_, true)) search();
  }
}

void DebugSession::serveOne() {
  const std::optional<Json> request = channel_.take();
  if (!request) {
    isOver_ = true;
    return;
  }
  if (request->is_string())
    return channel_.output("stderr",
                           format("A message was ignored: {}\n", request->get<std::string>()));
  const Field fields(*request, "request");
  const std::string command = fields["command"].text();
  try {
    channel_.respond(*request, handle(command, fields["arguments"]));
  } catch (const std::exception& error) {
    return channel_.refuse(*request, error.what());
  }
  // Breakpoints can be placed only once there is a program.
  if (command == "launch") channel_.event("initialized");
}

Json DebugSession::handle(const std::string& command, const Field& arguments) {
  if (command == "initialize") return initialize(arguments);
  if (command == "launch") return launch(arguments);
  if (command == "setBreakpoints") return setBreakpoints(arguments);
  if (command == "setFunctionBreakpoints") return setFunctionBreakpoints(arguments);
  if (command == "threads")
    return {{"threads", Json::array({{{"id", threadId}, {"name", "search"}}})}};
  if (command == "stackTrace") return stackTrace(arguments);
  if (command == "scopes") return scopes(arguments);
  if (command == "variables") return variables(arguments);
  if (command == "evaluate") return evaluate(arguments);
  if (command == "continue") return resume(Motion::Continue);
  if (command == "next") return resume(Motion::Over);
  if (command == "stepIn") return resume(Motion::Into);
  if (command == "stepOut") return resume(Motion::Out);
  if (command == "nextAnswer") return resume(Motion::ToAnswer);
  if (command == "setExceptionBreakpoints") {
    breaksAtAnswers_ = std::ranges::any_of(arguments["filters"].items(), [](const Field& filter) {
      return filter.text() == "answer";
    });
  } else if (command == "configurationDone") {
    isConfigured_ = true;
  } else if (command == "pause") {
    wantsPause_ = paused_ == nullptr;
  } else if (command == "disconnect") {
    isOver_ = true;
  } else if (command == "terminate") {
    motion_ = Motion::Continue;
  } else {
    refuseNow(format("there is no request `{}`", command));
  }
  return nullptr;
}

Json DebugSession::initialize(const Field& arguments) {
  const auto firstOf = [](const Field& startsAtOne) {
    return !startsAtOne || startsAtOne.flag() ? 1U : 0U;
  };
  firstLine_ = firstOf(arguments["linesStartAt1"]);
  firstColumn_ = firstOf(arguments["columnsStartAt1"]);
  if (const Field paths = arguments["pathFormat"]; paths && paths.text() != "path")
    paths.reject("`path`");
  const Json answers = {{"filter", "answer"},
                        {"label", "Answers"},
                        {"description", "Stop at each answer of the query."}};
  return {{"supportsConfigurationDoneRequest", true},
          {"supportsFunctionBreakpoints", true},
          {"supportsConditionalBreakpoints", true},
          {"supportsEvaluateForHovers", true},
          {"supportsDelayedStackTraceLoading", true},
          {"supportsTerminateRequest", true},
          {"exceptionBreakpointFilters", Json::array({answers})}};
}

Json DebugSession::launch(const Field& arguments) {
  if (debuggee_) refuseNow("a query has been launched already");
  if (const Field stops = arguments["stopOnEntry"]) stopsOnEntry_ = stops.flag();
  isDebugging_ = !arguments["noDebug"] || !arguments["noDebug"].flag();
  const Program& program = debuggee_.emplace(arguments, channel_.cancellation()).program();
  if (!program.inexactDialect.empty()) channel_.output("console", program.inexactDialect + "\n");
  return nullptr;
}

void DebugSession::search() {
  constexpr std::chrono::hours century(100 * 365 * 24);
  evaluate::Options options{.allowance = {.time = century,
                                          .memoryBytes = memoryBytes_,
                                          .cancellation = channel_.cancellation()}};
  options.output = [&](std::string_view text) { channel_.output("stdout", text); };
  const bool hasBreakpoints =
      breaksAtAnswers_ || std::ranges::any_of(breakpoints_, [](const auto& file) {
        return std::ranges::any_of(file.second,
                                   [](const Breakpoint& each) { return !each.goals.empty(); });
      });
  const bool stops = isDebugging_ && stopsOnEntry_.value_or(!hasBreakpoints);
  hasHalted_ = !stops;
  channel_.output("console", excerpt(debuggee().query().span.text(), 200) + "\n");
  const Ending ending =
      evaluate::stepQuery(evaluate::traceable(debuggee().program(), debuggee().query(), options),
                          *this, stops ? Motion::Into : Motion::Continue);
  channel_.output(ending.complete() ? "console" : "stderr", endingInWords(ending, answerCount_));
  channel_.event("exited", {{"exitCode", ending.complete() ? 0 : 1}});
  channel_.event("terminated");
}

Json DebugSession::resume(Motion motion) {
  paused();
  motion_ = motion;
  return {{"allThreadsContinued", true}};
}

bool DebugSession::answered(const std::string& answer) {
  channel_.output("stdout", format("answer {}: {}\n", ++answerCount_, answer));
  return isDebugging_ && breaksAtAnswers_;
}

DebugSession::Motion DebugSession::halted(const Halt& halt, evaluate::PausedSearch& search) {
  const std::stop_token cancellation = channel_.cancellation();
  if (!isDebugging_ || cancellation.stop_requested()) return Motion::Continue;
  Json stop = {{"threadId", threadId}, {"allThreadsStopped", true}};
  switch (halt.cause) {
    case Cause::Step:
      stop["reason"] = hasHalted_ ? "step" : "entry";
      break;
    case Cause::Request:
      stop["reason"] = hit_.empty() ? "pause" : "breakpoint";
      if (!hit_.empty()) stop["hitBreakpointIds"] = hit_;
      break;
    case Cause::Answer:
      stop.update({{"reason", "answer"},
                   {"description", format("Paused on answer {}", answerCount_)},
                   {"text", excerpt(halt.text, 200)}});
      break;
    case Cause::Error:
      stop.update(
          {{"reason", "exception"}, {"description", "Paused on an error"}, {"text", halt.text}});
      break;
  }
  if (halt.failed) {
    const std::string failure = format("{} failed", excerpt(halt.failed.text()));
    if (halt.cause == Cause::Step) stop["description"] = failure;
    channel_.output("console", failure + "\n");
  }
  hasHalted_ = true;
  wantsPause_ = false;
  paused_ = &search;
  motion_.reset();
  channel_.event("stopped", std::move(stop));
  while (!motion_ && !isOver_) serveOne();
  paused_ = nullptr;
  references_.clear();
  return motion_.value_or(Motion::Continue);
}

Debuggee& DebugSession::debuggee() {
  if (!debuggee_) refuseNow("no query has been launched");
  return *debuggee_;
}

evaluate::PausedSearch& DebugSession::paused() {
  if (paused_ == nullptr) refuseNow("the search is not paused");
  return *paused_;
}

void serveStandardStreams(std::size_t memoryBytes) {
  platform::StandardStreams streams;
  Channel channel([&](std::string_view bytes) { streams.write(bytes); });
  std::atomic<bool> isOver = false;
  const Thread searcher([&] {
    try {
      DebugSession(channel, memoryBytes).serve();
    } catch (const std::exception& error) {
      channel.output("stderr", format("{}\n", error.what()));
      channel.event("terminated");
    }
    isOver = true;
  });
  while (!isOver) {
    const std::optional<std::string_view> bytes = streams.read(std::chrono::milliseconds(100));
    if (!bytes) break;
    channel.feed(*bytes);
  }
  channel.close();
}

}  // namespace relata::dap
