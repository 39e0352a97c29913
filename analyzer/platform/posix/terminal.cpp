#include "platform/terminal.h"

#include <sys/ioctl.h>
#include <termios.h>

#include <csignal>
#include <thread>
#include <utility>

#include "platform/environment.h"
#include "platform/posix/descriptor.h"

namespace relata::platform {
namespace {

constexpr char interruptByte = 'i';
constexpr char closingByte = 'q';

/// Never closed, since a signal may be on its way when a handler ends.
const Pipe& interruptPipe() {
  static const Pipe* const pipe = new Pipe();
  return *pipe;
}

void forwardInterrupt(int /*signal*/) {
  const int before = errno;
  writeAll(interruptPipe().writing.number(), {&interruptByte, 1});
  errno = before;
}

}  // namespace

bool isTerminal(std::FILE* stream) {
  return isatty(fileno(stream)) != 0 && environmentValue("TERM") != "dumb";
}

std::size_t terminalColumns(std::FILE* stream) {
  winsize size{};
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

struct RawTerminal::Saved {
  termios modes{};
  bool known = tcgetattr(STDIN_FILENO, &modes) == 0;
};

RawTerminal::RawTerminal() : saved_(std::make_unique<Saved>()) {
  termios raw = saved_->modes;
  raw.c_iflag &= ~static_cast<tcflag_t>(ICRNL | IXON | ISTRIP);
  raw.c_lflag &= ~static_cast<tcflag_t>(ECHO | ICANON | IEXTEN | ISIG);
  raw.c_cc[VMIN] = 1;
  raw.c_cc[VTIME] = 0;
  if (saved_->known) tcsetattr(STDIN_FILENO, TCSADRAIN, &raw);
}

RawTerminal::~RawTerminal() {
  if (saved_->known) tcsetattr(STDIN_FILENO, TCSADRAIN, &saved_->modes);
}

std::optional<std::string> RawTerminal::read(std::chrono::milliseconds patience) {
  return readWithin(STDIN_FILENO, patience);
}

struct InterruptHandler::Listener {
  struct sigaction before {};
  std::thread thread;
};

InterruptHandler::InterruptHandler(std::function<void()> onInterrupt)
    : listener_(std::make_unique<Listener>()) {
  listener_->thread =
      std::thread([from = interruptPipe().reading.number(), call = std::move(onInterrupt)] {
        for (char byte = 0; byte != closingByte;) {
          if (::read(from, &byte, 1) == 1 && byte == interruptByte) call();
        }
      });
  struct sigaction action {};
  action.sa_handler = forwardInterrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &listener_->before);
}

// NOLINTNEXTLINE(bugprone-exception-escape): the constructor has made the pipe.
InterruptHandler::~InterruptHandler() {
  sigaction(SIGINT, &listener_->before, nullptr);
  writeAll(interruptPipe().writing.number(), {&closingByte, 1});
  listener_->thread.join();
}

}  // namespace relata::platform
