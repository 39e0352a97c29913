#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "base/file_system.h"
#include "workspace/documents/settings.h"

namespace relata::workspace {

/// What its project's configuration says about one file.
struct ProjectSettings {
  Settings settings = {};
  /// The file is not to be checked.
  bool excluded = false;
  /// Null without a configuration file. The faults point into it.
  std::shared_ptr<const SourceFile> configuration = {};
  std::vector<Diagnostic> faults = {};
};

/// The world outside the editor's buffers. Each part may be used from several threads at once.
struct Environment {
  std::shared_ptr<const FileSystem> disk;
  /// Without it, every file has the default settings.
  std::function<ProjectSettings(const std::string& path)> projectOf = {};
  /// The source files at any depth below a folder. Without it, those directly in the folder.
  std::function<std::vector<std::string>(const std::string& folder)> sourcesBelow = {};
};

}  // namespace relata::workspace
