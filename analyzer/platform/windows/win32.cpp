#include "platform/windows/win32.h"

#include <algorithm>
#include <iterator>

namespace relata::platform {
namespace {

/// The standard library's own gives its messages in the legacy code page.
class WindowsErrors : public std::error_category {
 public:
  const char* name() const noexcept override { return "windows"; }
  std::string message(int code) const override {
    wchar_t words[512];
    const DWORD length = FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, static_cast<DWORD>(code), 0, words, std::size(words), nullptr);
    return length > 0 ? toUtf8({words, length}) : "error " + std::to_string(code);
  }
};

}  // namespace

std::wstring toUtf16(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int room = static_cast<int>(wide.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), room, wide.data(), room));
  return wide;
}

std::string toUtf8(std::wstring_view text) {
  std::string narrow(3 * text.size(), '\0');
  narrow.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                    narrow.data(), static_cast<int>(narrow.size()), nullptr,
                                    nullptr));
  return narrow;
}

std::error_code lastError() {
  const int code = static_cast<int>(GetLastError());
  static const WindowsErrors category;
  return {code, category};
}

bool writeAll(HANDLE file, std::string_view bytes) {
  while (!bytes.empty()) {
    DWORD count = 0;
    const auto wanted = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1U << 20U));
    if (WriteFile(file, bytes.data(), wanted, &count, nullptr) == 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

}  // namespace relata::platform
