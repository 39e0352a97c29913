#include "base/file_system.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "platform/path.h"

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
    const std::string sibling = platform::joinPath(folder, platform::fileNameOf(path));
    if (identityOf(sibling) == path && hasSourceExtension(path)) paths.push_back(path);
  }
  return paths;
}

std::string MemoryFileSystem::identityOf(const std::string& path) const {
  return platform::normalPath(path);
}

bool hasSourceExtension(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  if (dot == std::string_view::npos) return false;
  std::string extension(path.substr(dot + 1));
  if (platform::pathsIgnoreCase()) {
    for (char& byte : extension)
      byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
  }
  return std::ranges::count(sourceExtensions, extension) > 0;
}

}  // namespace relata
