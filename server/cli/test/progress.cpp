#include "cli/test/progress.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "base/text.h"
#include "platform/terminal.h"

namespace relata::cli {
namespace {

constexpr std::string_view eraseLine = "\r\033[K";

/// A line that wraps could not be drawn over.
std::size_t progressColumns() {
  constexpr std::size_t ellipsis = 4;
  return std::max(platform::terminalColumns(stderr), ellipsis + 1) - ellipsis;
}

}  // namespace

TestProgress::TestProgress(Output& output)
    : output_(output), drawer_([this](const std::stop_token& stop) { redrawUntil(stop); }) {}

TestProgress::~TestProgress() {
  drawer_.request_stop();
  drawer_.join();
  pause().unlock();
}

void TestProgress::show(std::string status) {
  const std::scoped_lock lock(mutex_);
  status_ = std::move(status);
}

std::unique_lock<std::mutex> TestProgress::pause() {
  std::unique_lock lock(mutex_);
  if (std::exchange(drawn_, false)) output_.verbatim(eraseLine);
  return lock;
}

void TestProgress::redrawUntil(const std::stop_token& stop) {
  const bool onTerminal = output_.isTerminal();
  const std::chrono::milliseconds interval(onTerminal ? 250 : 5'000);
  std::unique_lock lock(mutex_);
  while (!stopped_.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) {
    if (onTerminal) output_.verbatim(eraseLine);
    output_.field(excerpt(status_, progressColumns()), Style::Faint).text(onTerminal ? "" : "\n");
    drawn_ = onTerminal;
  }
}

}  // namespace relata::cli
