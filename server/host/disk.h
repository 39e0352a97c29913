#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/file_system.h"

namespace relata::host {

/// A file's stored bytes, or why there are none. `error` and `absent` are as in `FileRead`.
struct BytesRead {
  std::string bytes = {};
  std::string error = {};
  bool absent = false;
};

/// Reads a regular file of at most `limits::fileBytes`. Anything else is refused unopened, so a
/// FIFO cannot block and a device sees nothing.
BytesRead readBytes(const std::string& path);

/// Reads standard input to its end, under the same limit, as the file named `path`.
FileRead readStandardInput(const std::string& path);

/// The real files. A file keeps the spelling of the path that it was asked for under.
class DiskFileSystem : public FileSystem {
 public:
  FileRead read(const std::string& path) const override;
  std::vector<std::string> sourcesIn(const std::string& folder) const override;
  std::vector<std::string> scriptsIn(const std::string& folder) const override;
  /// Absolute, with symbolic links resolved as far as the path exists.
  std::string identityOf(const std::string& path) const override;

 private:
  struct Cached {
    /// Inode, size and times. Empty while the file is so new that it could change and keep them.
    std::vector<std::int64_t> stamp;
    std::shared_ptr<const SourceFile> file;
  };

  mutable std::mutex mutex_;
  mutable std::unordered_map<std::string, Cached> cache_;
};

}  // namespace relata::host
