#include "platform/posix/descriptor.h"

#include <fcntl.h>

#include <array>

namespace relata::platform {

Pipe::Pipe() {
  int ends[2];
  if (pipe(ends) != 0) throw std::system_error(lastError(), "cannot make a pipe");
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  reading = Descriptor(ends[0]);
  writing = Descriptor(ends[1]);
}

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd output{descriptor, POLLOUT, 0};
      poll(&output, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

std::optional<std::string> readWithin(int descriptor, std::chrono::milliseconds patience) {
  pollfd input{descriptor, POLLIN, 0};
  if (poll(&input, 1, static_cast<int>(patience.count())) <= 0) return std::string();
  std::array<char, std::size_t{64} << 10U> buffer;
  const ssize_t count = read(descriptor, buffer.data(), buffer.size());
  if (count > 0) return std::string(buffer.data(), static_cast<std::size_t>(count));
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return std::string();
  return std::nullopt;
}

}  // namespace relata::platform
