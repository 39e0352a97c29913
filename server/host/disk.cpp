#include "host/disk.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <ctime>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "host/descriptor.h"
#include "host/path_patterns.h"
#include "syntax/encoding.h"

namespace relata::host {
namespace {

BytesRead systemRefusal() {
  if (errno == ENOENT || errno == ENOTDIR) return {.error = "no such file", .absent = true};
  return {.error = describeError()};
}

BytesRead sizeRefusal() {
  return {.error = format("it is over the file size limit of {} MB", limits::fileBytes >> 20U)};
}

/// Has no error for a file that may be read.
BytesRead refusalOf(const struct stat& status) {
  if (S_ISDIR(status.st_mode)) return {.error = "it is a folder"};
  if (!S_ISREG(status.st_mode)) return {.error = "it is not a regular file"};
  if (static_cast<std::uintmax_t>(status.st_size) > limits::fileBytes) return sizeRefusal();
  return {};
}

BytesRead readToEnd(int descriptor, std::size_t expectedSize) {
  std::string bytes(expectedSize + 1, '\0');
  for (std::size_t filled = 0; filled <= limits::fileBytes;) {
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, limits::fileBytes + 1));
    const ssize_t count = ::read(descriptor, bytes.data() + filled, bytes.size() - filled);
    if (count == 0) {
      bytes.resize(filled);
      return {std::move(bytes)};
    }
    if (count < 0 && errno != EINTR) return systemRefusal();
    filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
  }
  return sizeRefusal();
}

FileRead decoded(const std::string& path, BytesRead read) {
  if (!read.error.empty()) return {nullptr, std::move(read.error), read.absent};
  return decodeSource(path, std::move(read.bytes));
}

/// Diagnostics quote source, so a link must not pass off any other file as source.
bool isDisguisedLink(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_symlink(path, error)) return false;
  const std::filesystem::path target = std::filesystem::canonical(path, error);
  return !hasSourceExtension(target.native()) && target.extension() != path.extension();
}

std::vector<std::int64_t> stampOf(const struct stat& status) {
  constexpr std::time_t coarsestClockSeconds = 2;
  if (std::time(nullptr) <= status.st_ctime + coarsestClockSeconds) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtime,
          status.st_ctime};
}

}  // namespace

BytesRead readBytes(const std::string& path) {
  if (path.find('\0') != std::string::npos) return {.error = "no such file", .absent = true};
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return systemRefusal();
  if (BytesRead refusal = refusalOf(status); !refusal.error.empty()) return refusal;
  // Something else may have taken the file's place since, so open without waiting and look again.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  if (!file || fstat(file.number(), &status) != 0) return systemRefusal();
  if (BytesRead refusal = refusalOf(status); !refusal.error.empty()) return refusal;
  // The kernel's own files claim to be empty, and reading some of them has effects.
  if (status.st_size == 0) return {};
  return readToEnd(file.number(), static_cast<std::size_t>(status.st_size));
}

FileRead readStandardInput(const std::string& path) {
  return decoded(path, readToEnd(STDIN_FILENO, 0));
}

FileRead DiskFileSystem::read(const std::string& path) const {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (exists && S_ISREG(status.st_mode) && isDisguisedLink(path)) {
    return {nullptr, "it is a link to another kind of file"};
  }
  std::vector<std::int64_t> stamp = exists ? stampOf(status) : std::vector<std::int64_t>();
  if (!stamp.empty()) {
    const std::scoped_lock lock(mutex_);
    const auto cached = cache_.find(path);
    if (cached != cache_.end() && cached->second.stamp == stamp) return {cached->second.file};
  }

  FileRead result = decoded(path, readBytes(path));
  const std::scoped_lock lock(mutex_);
  if (!result.file) {
    cache_.erase(path);
    return result;
  }
  Cached& cached = cache_[path];
  cached.stamp = std::move(stamp);
  if (!cached.file || cached.file->text() != result.file->text() ||
      cached.file->encoding() != result.file->encoding()) {
    cached.file = std::move(result.file);
  }
  return {cached.file};
}

std::vector<std::string> DiskFileSystem::sourcesIn(const std::string& folder) const {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    std::error_code unknown;
    if (hasSourceExtension(entry->path().native()) && entry->is_regular_file(unknown)) {
      paths.push_back((folder / entry->path().filename()).lexically_normal());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

std::string DiskFileSystem::identityOf(const std::string& path) const {
  std::error_code error;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, error);
  return absolutePath(error ? path : resolved.native());
}

}  // namespace relata::host
