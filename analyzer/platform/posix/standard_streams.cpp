#include "platform/standard_streams.h"

#include <fcntl.h>

#include <atomic>
#include <csignal>

#include "platform/posix/descriptor.h"

namespace relata::platform {

struct StandardStreams::Channels {
  Descriptor output{fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)};
  std::atomic<bool> broken = false;
  std::optional<std::string> arrived;
};

StandardStreams::StandardStreams() : channels_(std::make_unique<Channels>()) {
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::signal(SIGPIPE, SIG_IGN);
}

StandardStreams::~StandardStreams() { dup2(channels_->output.number(), STDOUT_FILENO); }

std::optional<std::string_view> StandardStreams::read(std::chrono::milliseconds patience) {
  if (channels_->broken) return std::nullopt;
  channels_->arrived = readWithin(STDIN_FILENO, patience);
  return channels_->arrived;
}

void StandardStreams::write(std::string_view bytes) {
  if (!channels_->broken && !writeAll(channels_->output.number(), bytes)) channels_->broken = true;
}

}  // namespace relata::platform
