#include "lsp/connection/bundled_files.h"

#include "host/disk.h"
#include "platform/environment.h"
#include "platform/files.h"

namespace relata::lsp {

std::optional<std::string> BundledFiles::pathOf(const std::string& name, std::string_view text) {
  if (folder_.empty()) return std::nullopt;
  const std::lock_guard lock(mutex_);
  const auto [entry, isNew] = paths_.try_emplace(name);
  const std::string path = folder_ + '/' + name;
  // Another server may be reading the same copy, so it appears whole or not at all.
  if (isNew && (host::readBytes(path).bytes == text || !platform::replaceFile(path, text))) {
    entry->second = path;
  }
  return entry->second;
}

std::string defaultCacheFolder() {
  const std::string cache = platform::cacheFolder();
  return cache.empty() ? cache : cache + "/" RELATA_VERSION;
}

}  // namespace relata::lsp
