#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace relata::lsp {

/// Copies on disk of texts that live in the binary, such as a rule's page or a bundled relation's
/// source, so that an editor can open them. Each is written when first asked for. Thread-safe.
class BundledFiles {
 public:
  /// With no folder, it holds nothing.
  explicit BundledFiles(std::string folder) : folder_(std::move(folder)) {}

  /// The path of the copy; nothing when it cannot be written.
  std::optional<std::string> pathOf(const std::string& name, std::string_view text);

 private:
  std::string folder_;
  std::mutex mutex_;
  std::map<std::string, std::optional<std::string>> paths_;
};

/// This version's folder in the user's cache; empty for a user who has none.
std::string defaultCacheFolder();

}  // namespace relata::lsp
