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
  return filesIn(folder, hasSourceExtension);
}

std::vector<std::string> MemoryFileSystem::scriptsIn(const std::string& folder) const {
  return filesIn(folder, isScriptName);
}

std::vector<std::string> MemoryFileSystem::filesIn(const std::string& folder,
                                                   bool (*isWanted)(std::string_view)) const {
  std::vector<std::string> paths;
  for (const auto& [path, file] : files_) {
    const std::string name = platform::fileNameOf(path);
    if (identityOf(platform::joinPath(folder, name)) == path && isWanted(name))
      paths.push_back(path);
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

bool isScriptName(std::string_view name) {
  return name == "Makefile" || name == "makefile" || name == "GNUmakefile" || name.ends_with(".sh");
}

}  // namespace relata
