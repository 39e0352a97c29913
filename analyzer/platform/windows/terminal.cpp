#include "platform/terminal.h"

#include <io.h>

#include <bit>
#include <iterator>
#include <mutex>
#include <utility>

#include "platform/environment.h"
#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

HANDLE handleOf(std::FILE* stream) {
  return std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
}

std::mutex interruptMutex;
const std::function<void()>* interruptCall = nullptr;

/// The system calls it on a new thread.
BOOL WINAPI forwardInterrupt(DWORD event) {
  const std::scoped_lock lock(interruptMutex);
  if (event != CTRL_C_EVENT || interruptCall == nullptr) return FALSE;
  (*interruptCall)();
  return TRUE;
}

}  // namespace

bool isTerminal(std::FILE* stream) {
  DWORD mode = 0;
  return GetConsoleMode(handleOf(stream), &mode) != 0 && environmentValue("TERM") != "dumb" &&
         (stream == stdin || (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0);
}

std::size_t terminalColumns(std::FILE* stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(handleOf(stream), &screen) == 0) return 80;
  return static_cast<std::size_t>(screen.srWindow.Right - screen.srWindow.Left) + 1;
}

struct RawTerminal::Saved {
  DWORD mode = 0;
  bool known = GetConsoleMode(handleOf(stdin), &mode) != 0;
  /// The first half of a UTF-16 pair whose second has not come.
  std::wstring unfinished;
};

RawTerminal::RawTerminal() : saved_(std::make_unique<Saved>()) {
  constexpr DWORD cooking = ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_PROCESSED_INPUT;
  if (!saved_->known) return;
  SetConsoleMode(handleOf(stdin), (saved_->mode & ~cooking) | ENABLE_VIRTUAL_TERMINAL_INPUT);
}

RawTerminal::~RawTerminal() {
  if (saved_->known) SetConsoleMode(handleOf(stdin), saved_->mode);
}

std::optional<std::string> RawTerminal::read(std::chrono::milliseconds patience) {
  if (WaitForSingleObject(handleOf(stdin), static_cast<DWORD>(patience.count())) == WAIT_TIMEOUT) {
    return std::string();
  }
  INPUT_RECORD events[256];
  DWORD count = 0;
  if (ReadConsoleInputW(handleOf(stdin), events, std::size(events), &count) == 0)
    return std::nullopt;
  std::wstring keys = std::exchange(saved_->unfinished, {});
  for (DWORD index = 0; index < count; ++index) {
    const KEY_EVENT_RECORD& key = events[index].Event.KeyEvent;
    if (events[index].EventType == KEY_EVENT && key.bKeyDown != 0 && key.uChar.UnicodeChar != 0) {
      keys.append(key.wRepeatCount, key.uChar.UnicodeChar);
    }
  }
  if (!keys.empty() && IS_HIGH_SURROGATE(keys.back())) {
    saved_->unfinished = keys.back();
    keys.pop_back();
  }
  return toUtf8(keys);
}

struct InterruptHandler::Listener {
  std::function<void()> call;
};

InterruptHandler::InterruptHandler(std::function<void()> onInterrupt)
    : listener_(std::make_unique<Listener>(Listener{std::move(onInterrupt)})) {
  SetConsoleCtrlHandler(forwardInterrupt, TRUE);
  const std::scoped_lock lock(interruptMutex);
  interruptCall = &listener_->call;
}

InterruptHandler::~InterruptHandler() {
  SetConsoleCtrlHandler(forwardInterrupt, FALSE);
  const std::scoped_lock lock(interruptMutex);
  interruptCall = nullptr;
}

}  // namespace relata::platform
