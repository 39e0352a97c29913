#include "platform/files.h"

#include <cctype>
#include <filesystem>

#include "platform/native_path.h"
#include "platform/path.h"

namespace relata::platform {

bool isLink(const std::string& path) {
  std::error_code unknown;
  return std::filesystem::is_symlink(systemPath(path), unknown);
}

std::string absolutePath(const std::string& path) {
  std::error_code error;
  const auto absolute = std::filesystem::absolute(nativePath(path.empty() ? "." : path), error);
  return normalPath(error ? path : textOf(absolute));
}

std::string resolvedPath(const std::string& path) {
  std::error_code error;
  const auto resolved = std::filesystem::weakly_canonical(systemPath(path), error);
  return absolutePath(error ? path : textOf(resolved));
}

std::vector<FolderEntry> listFolder(const std::string& folder, std::error_code& error) {
  std::vector<FolderEntry> entries;
  for (std::filesystem::directory_iterator entry(systemPath(folder.empty() ? "." : folder), error),
       end;
       !error && entry != end; entry.increment(error)) {
    std::error_code unknown;
    const FileKind kind = entry->is_directory(unknown)      ? FileKind::Folder
                          : entry->is_regular_file(unknown) ? FileKind::Regular
                                                            : FileKind::Other;
    entries.push_back({textOf(entry->path().filename()), kind, entry->is_symlink(unknown)});
  }
  return entries;
}

bool isReadOnly(const std::string& path) {
  using std::filesystem::perms;
  std::error_code unknown;
  return (std::filesystem::status(systemPath(path), unknown).permissions() &
          (perms::owner_write | perms::group_write | perms::others_write)) == perms::none;
}

std::string describeError(std::error_code error) {
  std::string words = error.message();
  words.erase(words.find_last_not_of(". \r\n") + 1);
  if (!words.empty()) {
    words[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(words[0])));
  }
  return words;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(systemPath(path_), ignored);
}

}  // namespace relata::platform
