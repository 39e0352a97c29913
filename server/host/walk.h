#pragma once

#include <string>
#include <vector>

namespace relata::host {

struct SourceWalk {
  /// Sorted, each starting with the walked folder as it was spelled.
  std::vector<std::string> paths;
  /// One sentence for each folder that could not be listed.
  std::vector<std::string> errors;
};

/// The Scheme and Racket files below `folder`. Passes over hidden entries, links to folders, what
/// the nearest relata.toml excludes, and what Git's .gitignore and info/exclude ignore.
SourceWalk walkSources(const std::string& folder);

/// The paths that fit `pattern`, in whose names `*` stands for any text and `?` for one character,
/// sorted. As in a shell, hidden entries fit only a name that starts with a dot. It is `pattern`
/// itself when that exists or nothing fits. The shells of Windows leave this to each program.
std::vector<std::string> pathsMatching(const std::string& pattern);

/// False for a path below `folder` that its walk passes over.
bool walkReaches(const std::string& folder, const std::string& path, bool isFolder);

}  // namespace relata::host
