#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/file_system.h"

namespace relata::workspace {

/// Files in memory that hide those of another file system, by whichever path they are reached.
class Overlay : public FileSystem {
 public:
  /// By identity.
  using Buffers = std::map<std::string, std::shared_ptr<const SourceFile>>;

  Overlay(std::shared_ptr<const FileSystem> base, Buffers buffers);

  FileRead read(const std::string& path) const override;
  std::vector<std::string> sourcesIn(const std::string& folder) const override;
  std::vector<std::string> scriptsIn(const std::string& folder) const override {
    return base_->scriptsIn(folder);
  }
  std::string identityOf(const std::string& path) const override;

 private:
  std::shared_ptr<const FileSystem> base_;
  Buffers buffers_;
};

}  // namespace relata::workspace
