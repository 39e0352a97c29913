#include "workspace/documents/overlay.h"

#include <algorithm>
#include <utility>

#include "platform/path.h"

namespace relata::workspace {

Overlay::Overlay(std::shared_ptr<const FileSystem> base, Buffers buffers)
    : base_(std::move(base)), buffers_(std::move(buffers)) {}

FileRead Overlay::read(const std::string& path) const {
  const auto found = buffers_.find(identityOf(path));
  return found == buffers_.end() ? base_->read(path) : FileRead{found->second};
}

std::vector<std::string> Overlay::sourcesIn(const std::string& folder) const {
  std::vector<std::string> paths = base_->sourcesIn(folder);
  const std::string identityOfFolder = identityOf(folder);
  for (const auto& [identity, file] : buffers_) {
    const std::string name = platform::fileNameOf(identity);
    if (hasSourceExtension(identity) && platform::joinPath(identityOfFolder, name) == identity) {
      paths.push_back(platform::joinPath(folder, name));
    }
  }
  std::ranges::sort(paths);
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

std::string Overlay::identityOf(const std::string& path) const { return base_->identityOf(path); }

}  // namespace relata::workspace
