#include "platform/path.h"

#include <algorithm>

#include "platform/native_path.h"
#include "platform/windows/win32.h"

namespace relata::platform {

std::filesystem::path nativePath(std::string_view path) { return toUtf16(path); }

std::filesystem::path systemPath(std::string_view path) {
  const std::wstring given = toUtf16(path);
  std::wstring full(GetFullPathNameW(given.c_str(), 0, nullptr, nullptr), L'\0');
  // A folder must leave room for a short name below it.
  constexpr std::size_t longestPlainPath = MAX_PATH - 20;
  if (full.size() <= longestPlainPath) return given;
  full.resize(
      GetFullPathNameW(given.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
  if (full.starts_with(LR"(\\?\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::string textOf(const std::filesystem::path& path) {
  std::string text = toUtf8(path.native());
  std::ranges::replace(text, '\\', '/');
  constexpr std::string_view longShare = "//?/UNC/";
  constexpr std::string_view longDrive = "//?/";
  if (text.starts_with(longShare)) return "//" + text.substr(longShare.size());
  return text.starts_with(longDrive) ? text.substr(longDrive.size()) : text;
}

bool pathsIgnoreCase() { return true; }

std::string hostOf(std::string_view path) {
  // The system's own names, which start with `/??/` or `//./`, can lead anywhere.
  if (path.starts_with("/?\?/")) return "??";
  if (!path.starts_with("//")) return {};
  std::string host(path.substr(2, path.find('/', 2) - 2));
  for (char& letter : host) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
  return host;
}

std::string uriPartOf(std::string_view path) {
  return (path.starts_with("//") ? "" : path.starts_with('/') ? "//" : "///") + std::string(path);
}

std::string pathOfUriPart(std::string_view host, std::string_view path) {
  if (!host.empty()) return normalPath("//" + std::string(host) + std::string(path));
  const bool hasDrive = path.size() >= 3 && path[2] == ':';
  if (!hasDrive) return normalPath(path);
  // `C:` alone would be that drive's current folder.
  return normalPath(std::string(path.substr(1)) + (path.size() == 3 ? "/" : ""));
}

/// No name may hold an angle bracket.
std::string_view impossibleFolder() { return "C:/<unsaved>/"; }

}  // namespace relata::platform
