#include "base/file_system.h"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace relata {

std::shared_ptr<const SourceFile> MemoryFileSystem::add(const std::string& path, std::string text) {
  const std::string identity = identityOf(path);
  return files_[identity] = std::make_shared<const SourceFile>(identity, std::move(text));
}

FileRead MemoryFileSystem::read(const std::string& path) const {
  const auto found = files_.find(identityOf(path));
  if (found == files_.end()) return {nullptr, "no such file", true};
  return {found->second};
}

std::vector<std::string> MemoryFileSystem::sourcesIn(const std::string& folder) const {
  std::vector<std::string> paths;
  for (const auto& [path, file] : files_) {
    const std::filesystem::path sibling =
        std::filesystem::path(folder) / std::filesystem::path(path).filename();
    if (identityOf(sibling.string()) == path && hasSourceExtension(path)) paths.push_back(path);
  }
  return paths;
}

std::string MemoryFileSystem::identityOf(const std::string& path) const {
  return std::filesystem::path(path).lexically_normal().string();
}

bool hasSourceExtension(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot != std::string_view::npos &&
         std::ranges::count(sourceExtensions, path.substr(dot + 1)) > 0;
}

}  // namespace relata
