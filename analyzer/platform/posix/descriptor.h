#pragma once

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace relata::platform {

/// Closes a file descriptor at the end of its scope. A negative one stands for none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }

 private:
  int number_;
};

inline std::error_code lastError() { return {errno, std::generic_category()}; }

/// Neither end passes to a program that this process starts.
struct Pipe {
  /// Throws `std::system_error`.
  Pipe();
  Descriptor reading;
  Descriptor writing;
};

/// False, with `errno` set, when not all could be written.
bool writeAll(int descriptor, std::string_view bytes);

/// What has arrived; empty if nothing did within `patience`. Nothing at the end of the input.
std::optional<std::string> readWithin(int descriptor, std::chrono::milliseconds patience);

}  // namespace relata::platform
