#pragma once

#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <string>
#include <system_error>

namespace relata::host {

/// Closes a file descriptor at the end of its scope. A negative one stands for a failed open.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }

 private:
  int number_;
};

/// The system's words for an error, fit to end a sentence. By default, those for `errno`.
inline std::string describeError(std::error_code error = {errno, std::generic_category()}) {
  std::string words = error.message();
  words[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(words[0])));
  return words;
}

}  // namespace relata::host
