#pragma once

#include <string>
#include <string_view>

/// Paths are UTF-8 strings on every system. These functions accept the system's own separators,
/// answer with forward slashes, such as `C:/work/a.scm`, and never look at the disk.
namespace relata::platform {

/// Whether `A.scm` and `a.scm` are one file on this system's usual disks.
bool pathsIgnoreCase();

bool isAbsolute(std::string_view path);
/// Empty for a bare name. A root is its own folder.
std::string folderOf(std::string_view path);
std::string fileNameOf(std::string_view path);
/// `path` alone when it is absolute or `folder` is empty.
std::string joinPath(std::string_view folder, std::string_view path);
/// With no `.`, no `..` that can be resolved, no final slash, and a drive letter in upper case.
std::string normalPath(std::string_view path);
/// The computer that using a normal path would connect to, in lower case; empty for this one.
std::string hostOf(std::string_view path);

/// An absolute path as it stands after `file:` in a URI, unescaped: `///C:/a` or `//server/a`.
std::string uriPartOf(std::string_view path);
/// The path that a file URI's unescaped host and path name. Empty for a host that no path reaches.
std::string pathOfUriPart(std::string_view host, std::string_view path);
/// A folder below which nothing can be stored.
std::string_view impossibleFolder();

}  // namespace relata::platform
