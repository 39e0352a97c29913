#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/console.h"
#include "expand/core/program.h"
#include "host/configuration.h"
#include "host/disk.h"
#include "workspace/documents/settings.h"

namespace relata::cli {

/// One file to work on.
struct Input {
  std::shared_ptr<const SourceFile> file;
  /// Those of the nearest relata.toml, under those of the command line.
  workspace::Settings settings;
  /// Found in a folder, or treated so under `--force-exclude`, as opposed to named.
  bool walked = false;
  bool isStandardInput = false;
};

/// Turns the command line's paths into files. Reports those that cannot be read as it goes.
/// A faulty relata.toml is printed and throws `UsageError`, since no result under it could be
/// trusted.
class Inputs {
 public:
  Inputs(const ParsedArguments& request, Console& console) : request_(request), console_(console) {}

  /// `request.paths`, or else the current folder: sorted by path, each file once.
  std::vector<Input> all();
  /// `request.file`. Throws `UsageError` when it cannot be read.
  Input only();

  /// Stores new text for an input, which for standard input is to print it. False on failure.
  bool replace(const Input& input, std::string_view text);

  /// Thread-safe.
  std::shared_ptr<const Program> expand(const Input& input) const;
  const FileSystem& files() const { return files_; }
  /// `Refused` once anything could not be read or written.
  Status status() const { return status_; }

 private:
  const host::Configuration& configurationFor(const std::string& path);
  bool isExcluded(const std::string& path, bool isFolder);
  /// Has no file when `error` is set.
  Input read(const std::string& path, bool walked, std::string& error);
  void refuse(const std::string& message);

  const ParsedArguments& request_;
  Console& console_;
  host::DiskFileSystem files_;
  std::map<std::string, host::Configuration> configurations_;
  Status status_ = Status::Clean;
};

}  // namespace relata::cli
