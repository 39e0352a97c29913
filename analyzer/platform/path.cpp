#include "platform/path.h"

#include "platform/native_path.h"

namespace relata::platform {

bool isAbsolute(std::string_view path) { return nativePath(path).is_absolute(); }

std::string folderOf(std::string_view path) { return textOf(nativePath(path).parent_path()); }

std::string fileNameOf(std::string_view path) { return textOf(nativePath(path).filename()); }

std::string joinPath(std::string_view folder, std::string_view path) {
  return textOf(nativePath(folder) / nativePath(path));
}

std::string normalPath(std::string_view path) {
  std::filesystem::path normal = nativePath(path).lexically_normal();
  if (normal.has_relative_path() && !normal.has_filename()) normal = normal.parent_path();
  std::string text = textOf(normal);
  if (normal.has_root_name() && text[0] >= 'a' && text[0] <= 'z') text[0] += 'A' - 'a';
  return text;
}

}  // namespace relata::platform
