#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/file_system.h"
#include "syntax/document.h"

namespace relata::expand {

/// The file that an import names, or why there is none.
struct Located {
  std::shared_ptr<const Document> document;
  std::string identity = {};
  /// Completes "cannot read PATH: ...". Empty when nothing is at any of the paths.
  std::string error = {};
};

/// Reads the first of `names` that exists in the first of `folders` that has one, and adds each
/// path that it tries to `consulted`. A file that is not named as source is refused unparsed. No
/// other computer is asked than the one that holds the folder `home`.
Located locate(const FileSystem& files, const std::string& home,
               std::span<const std::string> folders, std::span<const std::string> names,
               std::vector<std::string>& consulted);

/// The names to try for the path of a `load` or `include`.
std::vector<std::string> fileNamesLoadedAs(std::string_view path);

/// "." for a path without a folder.
std::string folderOf(const std::string& path);
std::string fileNameOf(const std::string& path);
/// `path` as seen from `folder`, in its lexically normal form.
std::string pathIn(const std::string& folder, std::string_view path);

}  // namespace relata::expand
