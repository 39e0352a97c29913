#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/source.h"

namespace relata {

/// A file's text, or why there is none.
struct FileRead {
  std::shared_ptr<const SourceFile> file;
  /// Completes "cannot read PATH: ...". Never quotes the file's contents.
  std::string error = {};
  /// Nothing is at that path, as opposed to something unreadable.
  bool absent = false;
};

/// The library's only way to files. Implementations are thread-safe, and read regular files only.
class FileSystem {
 public:
  virtual ~FileSystem() = default;
  /// An unchanged file gives the same `SourceFile` again, so callers may cache by pointer.
  virtual FileRead read(const std::string& path) const = 0;
  /// The Scheme and Racket files directly in `folder`, as sorted paths.
  virtual std::vector<std::string> sourcesIn(const std::string& folder) const = 0;
  /// The same for its makefiles and shell scripts.
  virtual std::vector<std::string> scriptsIn(const std::string& /*folder*/) const { return {}; }
  /// One spelling for all the paths that reach a file.
  virtual std::string identityOf(const std::string& path) const = 0;
};

/// Files held in memory, under lexically normal paths. Add them all before sharing it.
class MemoryFileSystem : public FileSystem {
 public:
  std::shared_ptr<const SourceFile> add(const std::string& path, std::string text);

  FileRead read(const std::string& path) const override;
  std::vector<std::string> sourcesIn(const std::string& folder) const override;
  std::vector<std::string> scriptsIn(const std::string& folder) const override;
  std::string identityOf(const std::string& path) const override;

 private:
  std::vector<std::string> filesIn(const std::string& folder,
                                   bool (*isWanted)(std::string_view)) const;

  std::map<std::string, std::shared_ptr<const SourceFile>> files_;
};

constexpr std::string_view sourceExtensions[] = {"scm", "ss", "sls", "sld", "sps", "rkt", "rktl"};

/// Whether the name ends as Scheme and Racket sources do.
bool hasSourceExtension(std::string_view path);
/// Whether a file's name is that of a makefile or a shell script.
bool isScriptName(std::string_view name);

}  // namespace relata
