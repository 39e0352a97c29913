#pragma once

#include <condition_variable>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "cli/console.h"

namespace relata::cli {

/// Shows from a thread of its own what a long run is doing: on a terminal in a line that is drawn
/// over, elsewhere in a new line every few seconds. A short run shows nothing.
class TestProgress {
 public:
  explicit TestProgress(Output& output);
  ~TestProgress();
  TestProgress(const TestProgress&) = delete;
  TestProgress& operator=(const TestProgress&) = delete;

  void show(std::string status);
  /// Takes the line away. Hold the result while writing to the console.
  [[nodiscard]] std::unique_lock<std::mutex> pause();

 private:
  void redrawUntil(const std::stop_token& stop);

  Output& output_;
  std::mutex mutex_;
  std::condition_variable_any stopped_;
  std::string status_;
  bool drawn_ = false;
  std::jthread drawer_;
};

}  // namespace relata::cli
