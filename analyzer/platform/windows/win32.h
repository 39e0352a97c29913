#pragma once

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace relata::platform {

/// Closes a handle at the end of its scope. Both of the system's failure values stand for none.
class Handle {
 public:
  explicit Handle(HANDLE handle = nullptr)
      : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
  ~Handle() {
    if (handle_ != nullptr) CloseHandle(handle_);
  }
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Handle& operator=(Handle other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }

  explicit operator bool() const { return handle_ != nullptr; }
  HANDLE get() const { return handle_; }

 private:
  HANDLE handle_;
};

std::wstring toUtf16(std::string_view text);
std::string toUtf8(std::wstring_view text);

/// The calling thread's last error, whose message is UTF-8.
std::error_code lastError();

/// False, with the last error set, when not all could be written.
bool writeAll(HANDLE file, std::string_view bytes);

}  // namespace relata::platform
