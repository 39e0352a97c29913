#include "lsp/connection/uri.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "base/text.h"
#include "platform/path.h"

namespace relata::lsp {
namespace {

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

/// A file URI's unescaped host, which is empty for this machine, and where its path starts.
struct FileUri {
  std::string host;
  std::size_t pathStart;
};

std::optional<FileUri> parseFileUri(std::string_view uri) {
  const auto startsAs = [&](std::string_view lowerCase) {
    return std::ranges::equal(
        uri.substr(0, lowerCase.size()), lowerCase,
        [](unsigned char left, char right) { return std::tolower(left) == right; });
  };
  constexpr std::string_view bare = "file:/";
  constexpr std::string_view withHost = "file://";
  if (!startsAs(bare)) return std::nullopt;
  if (!startsAs(withHost)) return FileUri{"", bare.size() - 1};
  const std::size_t start = uri.find('/', withHost.size());
  if (start == std::string_view::npos) return std::nullopt;
  const std::string_view host = uri.substr(withHost.size(), start - withHost.size());
  return FileUri{startsAs("file://localhost/") ? "" : percentDecode(host), start};
}

std::string percentEncodePath(std::string_view path, std::string_view kept = "-._~/") {
  std::string encoded;
  for (const char character : path) {
    const auto byte = static_cast<unsigned char>(character);
    if (std::isalnum(byte) != 0 || kept.find(character) != path.npos) {
      encoded += character;
    } else {
      encoded += format("%{:02X}", byte);
    }
  }
  return encoded;
}

}  // namespace

std::string uriReferenceOf(std::string_view path) {
  const std::string normal = platform::normalPath(path);
  if (!platform::isAbsolute(normal) && !normal.starts_with('/')) return percentEncodePath(normal);
  // A drive's colon stays bare, as all clients read it.
  const std::string part = platform::uriPartOf(normal);
  const std::size_t firstName = part.size() - normal.size() + normal.find('/');
  return "file:" + percentEncodePath(part.substr(0, firstName), "/:") +
         percentEncodePath(part.substr(firstName));
}

std::string Uris::pathOf(const std::string& uri) {
  const std::lock_guard lock(mutex_);
  const std::optional<FileUri> file = parseFileUri(uri);
  const auto pathUpTo = [&](std::size_t end) {
    const std::string_view escaped = std::string_view(uri).substr(0, end).substr(file->pathStart);
    return platform::pathOfUriPart(file->host, percentDecode(escaped));
  };
  std::string path = file ? pathUpTo(uri.size()) : "";
  if (!file || path.empty()) {
    path = std::string(platform::impossibleFolder()) + percentEncodePath(uri, "-._~");
    spellings_[path] = uri;
    return path;
  }
  // The limit keeps a URI of countless parts from costing the square of its length.
  constexpr std::size_t longestPath = 4096;
  for (std::size_t end = uri.find('/', file->pathStart + 1); end < longestPath;
       end = uri.find('/', end + 1)) {
    spellings_[pathUpTo(end)] = uri.substr(0, end);
  }
  if (!uri.ends_with('/')) spellings_[path] = uri;
  return path;
}

std::string Uris::uriOf(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = spellings_.find(path); known != spellings_.end()) return known->second;
  const std::string normal = platform::normalPath(path);
  for (std::size_t end = normal.size(); end != 0 && end != normal.npos;
       end = normal.rfind('/', end - 1)) {
    const auto known = spellings_.find(std::string_view(normal).substr(0, end));
    if (known != spellings_.end()) return known->second + percentEncodePath(normal.substr(end));
  }
  return uriReferenceOf(normal);
}

}  // namespace relata::lsp
