#include "rpc/standard_streams.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace relata::rpc {
namespace {

constexpr std::size_t readBytes = std::size_t{64} << 10U;

bool worthRetrying() { return errno == EINTR || errno == EAGAIN; }

}  // namespace

StandardStreams::StandardStreams() : output_(dup(STDOUT_FILENO)), buffer_(readBytes, '\0') {
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::signal(SIGPIPE, SIG_IGN);
}

StandardStreams::~StandardStreams() {
  dup2(output_, STDOUT_FILENO);
  close(output_);
}

std::optional<std::string_view> StandardStreams::read(std::chrono::milliseconds patience) {
  if (broken_) return std::nullopt;
  pollfd input{STDIN_FILENO, POLLIN, 0};
  if (poll(&input, 1, static_cast<int>(patience.count())) <= 0) return std::string_view();
  const ssize_t count = ::read(STDIN_FILENO, buffer_.data(), buffer_.size());
  if (count > 0) return std::string_view(buffer_.data(), static_cast<std::size_t>(count));
  if (count < 0 && worthRetrying()) return std::string_view();
  return std::nullopt;
}

void StandardStreams::write(std::string_view bytes) {
  while (!bytes.empty() && !broken_) {
    const ssize_t count = ::write(output_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (worthRetrying()) {
      pollfd output{output_, POLLOUT, 0};
      poll(&output, 1, -1);
    } else {
      broken_ = true;
    }
  }
}

}  // namespace relata::rpc
