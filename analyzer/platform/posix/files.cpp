#include "platform/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#if defined(__linux__)
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <filesystem>

#include "platform/path.h"
#include "platform/posix/descriptor.h"
#include "platform/posix/removal.h"
#include "platform/read_to_end.h"

namespace relata::platform {
namespace {

std::string readDescriptor(int descriptor, std::size_t expectedBytes, std::size_t mostBytes,
                           std::error_code& error) {
  return readToEnd(expectedBytes, mostBytes, [&](char* into, std::size_t room) -> std::size_t {
    while (true) {
      const ssize_t count = read(descriptor, into, room);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) break;
    }
    error = lastError();
    return 0;
  });
}

/// Access control lists are among them. One that cannot be set is left behind.
void copyAttributes([[maybe_unused]] const char* from, [[maybe_unused]] int to) {
#if defined(__linux__)
  constexpr std::size_t kernelLimit = 65536;
  std::string names(kernelLimit, '\0');
  std::string value(kernelLimit, '\0');
  const ssize_t namesSize = listxattr(from, names.data(), names.size());
  for (const char* name = names.data(); name - names.data() < namesSize;
       name += std::string_view(name).size() + 1) {
    const ssize_t size = getxattr(from, name, value.data(), value.size());
    if (size >= 0) fsetxattr(to, name, value.data(), static_cast<std::size_t>(size), 0);
  }
#elif defined(__APPLE__)
  const Descriptor source(open(from, O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (source) fcopyfile(source.number(), to, nullptr, COPYFILE_ACL | COPYFILE_XATTR);
#endif
}

/// Only root may give a file away; others keep the group if they can, and go on either way.
bool copyPermissions(const struct stat& status, int to) {
  constexpr auto unchanged = static_cast<uid_t>(-1);
  const bool permitted =
      fchown(to, status.st_uid, status.st_gid) == 0 || fchown(to, unchanged, status.st_gid) == 0;
  return fchmod(to, status.st_mode & (permitted ? 07777U : 0777U)) == 0;
}

}  // namespace

FileStatus statusOf(const std::string& path) {
  if (path.find('\0') != std::string::npos) return {};
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    return {.error = errno == ENOENT || errno == ENOTDIR ? std::error_code() : lastError()};
  }
  FileStatus found{.kind = S_ISREG(status.st_mode)   ? FileKind::Regular
                           : S_ISDIR(status.st_mode) ? FileKind::Folder
                                                     : FileKind::Other,
                   .size = static_cast<std::uint64_t>(status.st_size)};
  constexpr std::time_t coarsestClockSeconds = 2;
  if (std::time(nullptr) > status.st_ctime + coarsestClockSeconds) {
    found.stamp = {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtime,
                   status.st_ctime};
  }
  return found;
}

std::string readFile(const std::string& path, std::size_t mostBytes, std::error_code& error) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  struct stat status {};
  if (!file || fstat(file.number(), &status) != 0) {
    error = lastError();
  } else if (!S_ISREG(status.st_mode)) {
    error = std::make_error_code(std::errc::not_supported);
  } else if (status.st_size > 0) {
    // The kernel's own files claim to be empty, and reading some of them has effects.
    return readDescriptor(file.number(), static_cast<std::size_t>(status.st_size), mostBytes,
                          error);
  }
  return {};
}

std::string readStandardInput(std::size_t mostBytes, std::error_code& error) {
  return readDescriptor(STDIN_FILENO, 0, mostBytes, error);
}

std::error_code writeFile(const std::string& path, std::string_view bytes) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  return file && writeAll(file.number(), bytes) ? std::error_code() : lastError();
}

std::error_code replaceFile(const std::string& path, std::string_view bytes) {
  const std::string target = resolvedPath(path);
  struct stat status {};
  const bool isNew = stat(target.c_str(), &status) != 0;
  // A rename needs no right to the file itself.
  if (!isNew && access(target.c_str(), W_OK) != 0) return lastError();
  std::error_code error;
  if (isNew) std::filesystem::create_directories(folderOf(target), error);
  if (error) return error;

  std::string temporary = joinPath(folderOf(target), ".relata-XXXXXX");
  const Descriptor file(mkstemp(temporary.data()));
  if (!file) return lastError();
  if (!isNew) copyAttributes(target.c_str(), file.number());
  if (writeAll(file.number(), bytes) &&
      (isNew || (copyPermissions(status, file.number()) && fsync(file.number()) == 0)) &&
      std::rename(temporary.c_str(), target.c_str()) == 0) {
    return {};
  }
  error = lastError();
  unlink(temporary.c_str());
  return error;
}

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::temp_directory_path() / "relata-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::system_error(lastError(), "cannot make a temporary folder");
  }
  path_ = resolvedPath(path_);
  try {
    guard_ = removeAtDeath(path_);
  } catch (const std::system_error&) {
    rmdir(path_.c_str());
    throw;
  }
}

}  // namespace relata::platform
