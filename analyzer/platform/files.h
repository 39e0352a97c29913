#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace relata::platform {

enum class FileKind : std::uint8_t { Absent, Regular, Folder, Other };

/// What is at the end of any links.
struct FileStatus {
  FileKind kind = FileKind::Absent;
  /// Why it is absent, unless simply nothing is there.
  std::error_code error = {};
  std::uint64_t size = 0;
  /// Differs after any change. Empty while the file is so new that it could change and keep it.
  std::vector<std::int64_t> stamp = {};
};

FileStatus statusOf(const std::string& path);
bool isLink(const std::string& path);

/// From the root, as `normalPath` spells it. Links are not followed.
std::string absolutePath(const std::string& path);
/// The same with links resolved, and the case that the disk has, as far as the path exists.
std::string resolvedPath(const std::string& path);

struct FolderEntry {
  std::string name;
  /// Of what a link leads to.
  FileKind kind;
  bool isLink;
};

/// In no order. After an error, it holds the entries that came before.
std::vector<FolderEntry> listFolder(const std::string& folder, std::error_code& error);

/// Each reads to the end, or until it has more than `mostBytes`. `readFile` never waits for a
/// writer, and fails on all but a regular file.
std::string readFile(const std::string& path, std::size_t mostBytes, std::error_code& error);
std::string readStandardInput(std::size_t mostBytes, std::error_code& error);

/// Creates or truncates. The path may be a pipe or a device.
[[nodiscard]] std::error_code writeFile(const std::string& path, std::string_view bytes);
/// A reader sees all of the old file or all of the new, and a crash cannot lose both. Permissions,
/// attributes and symbolic links are kept. For a new file, the folders on the way are made.
[[nodiscard]] std::error_code replaceFile(const std::string& path, std::string_view bytes);
/// Whether the file is marked so for everyone.
bool isReadOnly(const std::string& path);

/// The system's words for an error, fit to end a sentence.
std::string describeError(std::error_code error);

/// A new folder for this user alone, removed with all that it holds when this object ends, or
/// when a signal or Ctrl-C ends the process.
class TemporaryFolder {
 public:
  /// Throws `std::system_error`.
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  /// Absolute and resolved.
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  /// Removes the folder if the process ends while this lives.
  std::shared_ptr<void> guard_;
};

}  // namespace relata::platform
