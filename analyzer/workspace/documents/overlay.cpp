#include "workspace/documents/overlay.h"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace relata::workspace {

Overlay::Overlay(std::shared_ptr<const FileSystem> base, Buffers buffers)
    : base_(std::move(base)), buffers_(std::move(buffers)) {}

FileRead Overlay::read(const std::string& path) const {
  const auto found = buffers_.find(identityOf(path));
  return found == buffers_.end() ? base_->read(path) : FileRead{found->second};
}

std::vector<std::string> Overlay::sourcesIn(const std::string& folder) const {
  std::vector<std::string> paths = base_->sourcesIn(folder);
  const std::filesystem::path identityOfFolder = identityOf(folder);
  for (const auto& [identity, file] : buffers_) {
    const std::filesystem::path name = std::filesystem::path(identity).filename();
    if (hasSourceExtension(identity) && identityOfFolder / name == identity) {
      paths.push_back(folder / name);
    }
  }
  std::ranges::sort(paths);
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

std::string Overlay::identityOf(const std::string& path) const { return base_->identityOf(path); }

}  // namespace relata::workspace
