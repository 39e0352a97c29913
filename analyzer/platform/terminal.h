#pragma once

#include <chrono>
#include <cstddef>
#include <cstdio>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace relata::platform {

/// Whether `stdin`, `stdout` or `stderr` is a terminal that follows escape sequences.
bool isTerminal(std::FILE* stream);
/// 80 for `stdout` or `stderr` when it is no terminal.
std::size_t terminalColumns(std::FILE* stream);

/// While it lives, the terminal on standard input gives each key at once and echoes nothing.
/// Ctrl-C is then the byte 3. Output is as before.
class RawTerminal {
 public:
  RawTerminal();
  ~RawTerminal();
  RawTerminal(const RawTerminal&) = delete;
  RawTerminal& operator=(const RawTerminal&) = delete;

  /// The keys typed, as UTF-8 and xterm's escape sequences; empty if none came within `patience`.
  /// Nothing at the end of the input.
  std::optional<std::string> read(std::chrono::milliseconds patience);

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

/// While it lives, Ctrl-C does not end the process but calls `onInterrupt` on an ordinary thread,
/// where it may take locks or request a stop. At most one lives at a time.
class InterruptHandler {
 public:
  explicit InterruptHandler(std::function<void()> onInterrupt);
  /// Waits for a call that is under way.
  ~InterruptHandler();
  InterruptHandler(const InterruptHandler&) = delete;
  InterruptHandler& operator=(const InterruptHandler&) = delete;

 private:
  struct Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace relata::platform
