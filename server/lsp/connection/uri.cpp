#include "lsp/connection/uri.h"

#include <strings.h>

#include <cctype>
#include <charconv>
#include <filesystem>
#include <optional>

#include "base/text.h"

namespace relata::lsp {
namespace {

/// Nothing can be below a device.
constexpr std::string_view unsavedFolder = "/dev/null/";

std::string percentDecode(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* const digits = text.data() + at + 1;
    const bool isEscape = text[at] == '%' && at + 2 < text.size() &&
                          std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    // A zero byte would cut the path short in system calls.
    if (isEscape && byte != 0) {
      decoded += static_cast<char>(byte);
      at += 2;
    } else {
      decoded += text[at];
    }
  }
  return decoded;
}

/// Where the path starts in the URI of a local file.
std::optional<std::size_t> startOfLocalPath(const std::string& uri) {
  for (const std::string_view prefix : {"file:///", "file://localhost/"}) {
    if (strncasecmp(uri.c_str(), prefix.data(), prefix.size()) == 0) return prefix.size() - 1;
  }
  constexpr std::string_view bare = "file:/";
  if (uri.starts_with(bare) && !uri.starts_with("file://")) return bare.size() - 1;
  return std::nullopt;
}

std::string normalPath(std::string_view path) {
  std::string normal = std::filesystem::path(path).lexically_normal().string();
  if (normal.size() > 1 && normal.back() == '/') normal.pop_back();
  return normal;
}

}  // namespace

std::string percentEncodePath(std::string_view path) {
  std::string encoded;
  for (const char character : path) {
    const auto byte = static_cast<unsigned char>(character);
    if (std::isalnum(byte) != 0 || std::string_view("-._~/").find(character) != path.npos) {
      encoded += character;
    } else {
      encoded += format("%{:02X}", byte);
    }
  }
  return encoded;
}

std::string Uris::pathOf(const std::string& uri) {
  const std::lock_guard lock(mutex_);
  const std::optional<std::size_t> start = startOfLocalPath(uri);
  if (!start) {
    std::string path(unsavedFolder);
    for (const char character : percentEncodePath(uri)) {
      path += character == '/' ? std::string("%2F") : std::string(1, character);
    }
    spellings_[path] = uri;
    return path;
  }
  const auto pathUpTo = [&](std::size_t end) {
    return normalPath(percentDecode(std::string_view(uri).substr(*start, end - *start)));
  };
  // The limit keeps a URI of countless parts from costing the square of its length.
  constexpr std::size_t longestPath = 4096;
  for (std::size_t end = uri.find('/', *start + 1); end < longestPath;
       end = uri.find('/', end + 1)) {
    spellings_[pathUpTo(end)] = uri.substr(0, end);
  }
  std::string path = pathUpTo(uri.size());
  if (!uri.ends_with('/')) spellings_[path] = uri;
  return path;
}

std::string Uris::uriOf(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = spellings_.find(path); known != spellings_.end()) return known->second;
  const std::string normal = normalPath(path);
  for (std::size_t end = normal.size(); end != 0 && end != normal.npos;
       end = normal.rfind('/', end - 1)) {
    const auto known = spellings_.find(std::string_view(normal).substr(0, end));
    if (known != spellings_.end()) return known->second + percentEncodePath(normal.substr(end));
  }
  return "file://" + percentEncodePath(normal);
}

}  // namespace relata::lsp
