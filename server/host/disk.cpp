#include "host/disk.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "platform/files.h"
#include "platform/path.h"
#include "syntax/encoding.h"

namespace relata::host {
namespace {

BytesRead sizeRefusal() {
  return {.error = format("it is over the file size limit of {} MB", limits::fileBytes >> 20U)};
}

BytesRead resultOfRead(std::string bytes, std::error_code error) {
  if (error) return {.error = platform::describeError(error)};
  return bytes.size() > limits::fileBytes ? sizeRefusal() : BytesRead{std::move(bytes)};
}

BytesRead readWithStatus(const std::string& path, const platform::FileStatus& status) {
  switch (status.kind) {
    case platform::FileKind::Absent:
      if (status.error) return {.error = platform::describeError(status.error)};
      return {.error = "no such file", .absent = true};
    case platform::FileKind::Folder:
      return {.error = "it is a folder"};
    case platform::FileKind::Other:
      return {.error = "it is not a regular file"};
    case platform::FileKind::Regular:
      break;
  }
  if (status.size > limits::fileBytes) return sizeRefusal();
  std::error_code error;
  std::string bytes = platform::readFile(path, limits::fileBytes, error);
  return resultOfRead(std::move(bytes), error);
}

FileRead decoded(const std::string& path, BytesRead read) {
  if (!read.error.empty()) return {nullptr, std::move(read.error), read.absent};
  return decodeSource(path, std::move(read.bytes));
}

/// Diagnostics quote source, so a link must not pass off any other file as source.
bool isDisguisedLink(const std::string& path) {
  if (!platform::isLink(path)) return false;
  const auto extensionOf = [](const std::string& name) {
    const std::size_t dot = name.rfind('.');
    return dot == 0 || dot == std::string::npos ? "" : name.substr(dot);
  };
  const std::string target = platform::fileNameOf(platform::resolvedPath(path));
  return !hasSourceExtension(target) &&
         extensionOf(target) != extensionOf(platform::fileNameOf(path));
}

std::vector<std::string> regularFilesIn(const std::string& folder,
                                        bool (*isWanted)(std::string_view)) {
  std::vector<std::string> paths;
  std::error_code error;
  for (const platform::FolderEntry& entry : platform::listFolder(folder, error)) {
    if (isWanted(entry.name) && entry.kind == platform::FileKind::Regular) {
      paths.push_back(platform::normalPath(platform::joinPath(folder, entry.name)));
    }
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace

BytesRead readBytes(const std::string& path) {
  return readWithStatus(path, platform::statusOf(path));
}

FileRead readStandardInput(const std::string& path) {
  std::error_code error;
  std::string bytes = platform::readStandardInput(limits::fileBytes, error);
  return decoded(path, resultOfRead(std::move(bytes), error));
}

FileRead DiskFileSystem::read(const std::string& path) const {
  platform::FileStatus status = platform::statusOf(path);
  if (status.kind == platform::FileKind::Regular && isDisguisedLink(path)) {
    return {nullptr, "it is a link to another kind of file"};
  }
  if (!status.stamp.empty()) {
    const std::scoped_lock lock(mutex_);
    const auto cached = cache_.find(path);
    if (cached != cache_.end() && cached->second.stamp == status.stamp)
      return {cached->second.file};
  }

  FileRead result = decoded(path, readWithStatus(path, status));
  const std::scoped_lock lock(mutex_);
  if (!result.file) {
    cache_.erase(path);
    return result;
  }
  Cached& cached = cache_[path];
  cached.stamp = std::move(status.stamp);
  if (!cached.file || cached.file->text() != result.file->text() ||
      cached.file->encoding() != result.file->encoding()) {
    cached.file = std::move(result.file);
  }
  return {cached.file};
}

std::vector<std::string> DiskFileSystem::sourcesIn(const std::string& folder) const {
  return regularFilesIn(folder, hasSourceExtension);
}

std::vector<std::string> DiskFileSystem::scriptsIn(const std::string& folder) const {
  return regularFilesIn(folder, isScriptName);
}

std::string DiskFileSystem::identityOf(const std::string& path) const {
  return platform::resolvedPath(path);
}

}  // namespace relata::host
