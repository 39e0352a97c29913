#include "expand/modules/locate.h"

#include <algorithm>
#include <filesystem>

#include "expand/modules/document_cache.h"

namespace relata::expand {

Located locate(const FileSystem& files, std::span<const std::string> folders,
               std::span<const std::string> names, std::vector<std::string>& consulted) {
  const std::size_t firstTried = consulted.size();
  for (const std::string& folder : folders) {
    for (const std::string& name : names) {
      const std::string path = pathIn(folder, name);
      const std::span tried = std::span(consulted).subspan(firstTried);
      if (std::ranges::find(tried, path) != tried.end()) continue;
      consulted.push_back(path);
      const FileRead read = files.read(path);
      if (read.absent) continue;
      if (!read.file) return {.document = nullptr, .error = read.error};
      // Diagnostics quote what they are about, so other files must never be read as code.
      std::string identity = files.identityOf(path);
      if (!hasSourceExtension(identity)) {
        return {.document = nullptr, .error = "it is not named as a Scheme or Racket file"};
      }
      return {cachedDocument(read.file), std::move(identity)};
    }
  }
  return {};
}

std::string folderOf(const std::string& path) {
  const std::string folder = std::filesystem::path(path).parent_path().string();
  return folder.empty() ? "." : folder;
}

std::string fileNameOf(const std::string& path) {
  return std::filesystem::path(path).filename().string();
}

std::string pathIn(const std::string& folder, std::string_view path) {
  std::string joined = (std::filesystem::path(folder) / path).lexically_normal().string();
  if (joined.size() > 1 && joined.ends_with('/')) joined.pop_back();
  return joined;
}

}  // namespace relata::expand
