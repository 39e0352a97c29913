#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string_view>

namespace relata::platform {

/// Takes standard output for the protocol alone: from construction on, whatever else writes there
/// goes to standard error. A peer that is gone ends the input, and never raises SIGPIPE.
class StandardStreams {
 public:
  StandardStreams();
  ~StandardStreams();
  StandardStreams(const StandardStreams&) = delete;
  StandardStreams& operator=(const StandardStreams&) = delete;

  /// What has arrived, valid until the next call; empty if nothing did within `patience`.
  /// Nothing at the end of the input, or once a write has failed.
  std::optional<std::string_view> read(std::chrono::milliseconds patience);
  void write(std::string_view bytes);

 private:
  struct Channels;
  std::unique_ptr<Channels> channels_;
};

}  // namespace relata::platform
