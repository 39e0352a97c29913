#include "host/replace.h"

#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <system_error>

#include "host/descriptor.h"
#include "host/disk.h"
#include "syntax/encoding.h"

namespace relata::host {
namespace {

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
  return true;
}

/// Access control lists are among them. One that cannot be set is left behind.
void copyAttributes([[maybe_unused]] const char* from, [[maybe_unused]] int to) {
#ifdef __linux__
  constexpr std::size_t kernelLimit = 65536;
  std::string names(kernelLimit, '\0');
  std::string value(kernelLimit, '\0');
  const ssize_t namesSize = listxattr(from, names.data(), names.size());
  for (const char* name = names.data(); name - names.data() < namesSize;
       name += std::string_view(name).size() + 1) {
    const ssize_t size = getxattr(from, name, value.data(), value.size());
    if (size >= 0) fsetxattr(to, name, value.data(), static_cast<std::size_t>(size), 0);
  }
#endif
}

/// Only root may give a file away; others keep the group if they can, and go on either way.
bool copyPermissions(const struct stat& status, int to) {
  constexpr auto unchanged = static_cast<uid_t>(-1);
  const bool permitted =
      fchown(to, status.st_uid, status.st_gid) == 0 || fchown(to, unchanged, status.st_gid) == 0;
  return fchmod(to, status.st_mode & (permitted ? 07777U : 0777U)) == 0;
}

/// Fills a new file beside `target`, and renames it over `target` once it is safely stored.
std::string writeThenRename(const std::filesystem::path& target, const struct stat& status,
                            std::string_view bytes) {
  std::string temporary = target.parent_path() / ".relata-XXXXXX";
  const Descriptor file(mkstemp(temporary.data()));
  if (!file) return describeError();
  copyAttributes(target.c_str(), file.number());
  if (writeAll(file.number(), bytes) && copyPermissions(status, file.number()) &&
      fsync(file.number()) == 0 && std::rename(temporary.c_str(), target.c_str()) == 0) {
    return {};
  }
  std::string error = describeError();
  unlink(temporary.c_str());
  return error;
}

}  // namespace

std::string replaceFile(const SourceFile& before, std::string_view text) {
  const std::optional<std::string> bytes = encodeSource(text, before.encoding());
  if (!bytes) return "the new text has a character that the file's encoding lacks";

  std::error_code error;
  const std::filesystem::path target = std::filesystem::canonical(before.path(), error);
  if (error) return describeError(error);
  struct stat status {};
  if (stat(target.c_str(), &status) != 0) return describeError();
  // A rename needs no right to the file itself, and root is never refused.
  if ((status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0) return "it is read-only";
  if (access(target.c_str(), W_OK) != 0) return describeError();

  const BytesRead stored = readBytes(target);
  if (!stored.error.empty()) return stored.error;
  if (stored.bytes != encodeSource(before.text(), before.encoding())) {
    return "it has changed since it was read";
  }
  return writeThenRename(target, status, *bytes);
}

}  // namespace relata::host
