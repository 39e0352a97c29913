#pragma once

#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace relata::lsp {

/// A `file:` URI for an absolute path, and a relative reference for any other.
std::string uriReferenceOf(std::string_view path);

/// Converts between the client's URIs and paths. Clients differ in what they escape and compare
/// URIs as text, so a file and the folders above it come back as the client last spelled them.
/// Thread-safe.
class Uris {
 public:
  /// A URI that names no local file, such as `untitled:1`, gets a path at which nothing is stored.
  std::string pathOf(const std::string& uri);
  std::string uriOf(const std::string& path) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string, std::less<>> spellings_;
};

}  // namespace relata::lsp
