#include "platform/standard_streams.h"

#include <io.h>

#include <atomic>
#include <bit>
#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <string>
#include <thread>

#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

/// A read from a pipe cannot be given a time limit, so a thread waits in it. That thread cannot be
/// stopped either, and shares this until the process ends.
struct PendingInput {
  std::mutex mutex;
  std::condition_variable changed;
  std::string bytes;
  bool ended = false;

  void fill() {
    std::string buffer(std::size_t{64} << 10U, '\0');
    for (bool open = true; open;) {
      DWORD count = 0;
      open = ReadFile(GetStdHandle(STD_INPUT_HANDLE), buffer.data(),
                      static_cast<DWORD>(buffer.size()), &count, nullptr) != 0 &&
             (count > 0 || GetFileType(GetStdHandle(STD_INPUT_HANDLE)) == FILE_TYPE_PIPE);
      std::unique_lock lock(mutex);
      bytes.assign(buffer, 0, count);
      ended = !open;
      changed.notify_all();
      changed.wait(lock, [&] { return bytes.empty(); });
    }
  }
};

}  // namespace

struct StandardStreams::Channels {
  int output = _dup(_fileno(stdout));
  std::atomic<bool> broken = false;
  std::shared_ptr<PendingInput> input = std::make_shared<PendingInput>();
  std::string arrived;
};

StandardStreams::StandardStreams() : channels_(std::make_unique<Channels>()) {
  _dup2(_fileno(stderr), _fileno(stdout));
  std::thread(&PendingInput::fill, channels_->input).detach();
}

StandardStreams::~StandardStreams() {
  _dup2(channels_->output, _fileno(stdout));
  _close(channels_->output);
}

std::optional<std::string_view> StandardStreams::read(std::chrono::milliseconds patience) {
  if (channels_->broken) return std::nullopt;
  PendingInput& input = *channels_->input;
  std::unique_lock lock(input.mutex);
  input.changed.wait_for(lock, patience, [&] { return input.ended || !input.bytes.empty(); });
  if (input.ended) return std::nullopt;
  channels_->arrived = std::exchange(input.bytes, {});
  input.changed.notify_all();
  return channels_->arrived;
}

void StandardStreams::write(std::string_view bytes) {
  const auto output = std::bit_cast<HANDLE>(_get_osfhandle(channels_->output));
  if (!channels_->broken && !writeAll(output, bytes)) channels_->broken = true;
}

}  // namespace relata::platform
