#include "lsp/connection/bundled_files.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "base/text.h"
#include "host/disk.h"

namespace relata::lsp {
namespace {

/// Another server may be reading the same copy, so it appears whole or not at all.
bool writeCopy(const std::filesystem::path& path, std::string_view text) {
  if (host::readBytes(path).bytes == text) return true;
  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  const std::string draft = format("{}.{}", path.string(), getpid());
  const bool written = (std::ofstream(draft, std::ios::binary) << text).flush().good();
  if (written) std::filesystem::rename(draft, path, error);
  const bool placed = written && !error;
  if (!placed) std::filesystem::remove(draft, error);
  return placed;
}

}  // namespace

std::optional<std::string> BundledFiles::pathOf(const std::string& name, std::string_view text) {
  if (folder_.empty()) return std::nullopt;
  const std::lock_guard lock(mutex_);
  const auto [entry, isNew] = paths_.try_emplace(name);
  const std::string path = folder_ + '/' + name;
  if (isNew && writeCopy(path, text)) entry->second = path;
  return entry->second;
}

std::string defaultCacheFolder() {
  const auto folderIn = [](const char* variable) {
    const char* value = std::getenv(variable);
    return std::string(value != nullptr && value[0] == '/' ? value : "");
  };
  std::string cache = folderIn("XDG_CACHE_HOME");
  if (const std::string home = folderIn("HOME"); cache.empty() && !home.empty()) {
    cache = home + "/.cache";
  }
  return cache.empty() ? cache : cache + "/relata/" RELATA_VERSION;
}

}  // namespace relata::lsp
