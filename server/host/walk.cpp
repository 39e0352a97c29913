#include "host/walk.h"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "base/file_system.h"
#include "base/text.h"
#include "host/configuration.h"
#include "host/descriptor.h"
#include "host/disk.h"
#include "host/path_patterns.h"

namespace relata::host {
namespace {

namespace fs = std::filesystem;

bool holds(const fs::path& folder, std::string_view name) {
  std::error_code ignored;
  return fs::exists(folder / name, ignored);
}

PathPatterns gitignoreIn(const fs::path& folder) {
  PathPatterns patterns(folder);
  if (const auto file = DiskFileSystem().read(folder / ".gitignore").file) {
    for (std::uint32_t line = 0; line < file->lineCount(); ++line) {
      patterns.add(file->lineText(line));
    }
  }
  return patterns;
}

/// One folder's .gitignore, and those around it.
struct IgnoreChain {
  PathPatterns patterns;
  std::shared_ptr<const IgnoreChain> outer;
};
using Ignores = std::shared_ptr<const IgnoreChain>;

/// A repository starts afresh: the ignores of the one around it do not reach in.
Ignores ignoresIn(const fs::path& folder, Ignores outer) {
  if (holds(folder, ".git")) outer = nullptr;
  return std::make_shared<const IgnoreChain>(IgnoreChain{gitignoreIn(folder), std::move(outer)});
}

/// The ignores that reach `folder` from above; none outside a repository.
Ignores ignoresAbove(const fs::path& folder) {
  if (holds(folder, ".git") || !folder.has_relative_path()) return nullptr;
  const fs::path parent = folder.parent_path();
  Ignores outer = ignoresAbove(parent);
  return outer || holds(parent, ".git") ? ignoresIn(parent, std::move(outer)) : nullptr;
}

bool gitIgnores(const IgnoreChain* chain, const std::string& path, bool isFolder) {
  for (; chain != nullptr; chain = chain->outer.get()) {
    const PathPatterns::Verdict verdict = chain->patterns.judge(path, isFolder);
    if (verdict != PathPatterns::Verdict::Unmatched) {
      return verdict == PathPatterns::Verdict::Excluded;
    }
  }
  return false;
}

/// Recursion is bounded by the longest path that the system opens.
void walkFolder(const fs::path& spelled, const fs::path& absolute, const Ignores& outer,
                const PathPatterns& exclude, SourceWalk& found) {
  const Ignores ignores = ignoresIn(absolute, outer);
  std::error_code error;
  for (fs::directory_iterator entry(spelled, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    std::error_code unknown;
    const bool isFolder = entry->is_directory(unknown);
    const bool wanted = isFolder ? !entry->is_symlink(unknown)
                                 : hasSourceExtension(name) && entry->is_regular_file(unknown);
    const fs::path path = absolute / name;
    if (!wanted || name.starts_with('.') || gitIgnores(ignores.get(), path, isFolder) ||
        exclude.judge(path.native(), isFolder) == PathPatterns::Verdict::Excluded) {
      continue;
    }
    if (!isFolder) {
      found.paths.push_back(entry->path());
    } else if (holds(path, configurationName)) {
      walkFolder(entry->path(), path, ignores, configurationIn(path).exclude, found);
    } else {
      walkFolder(entry->path(), path, ignores, exclude, found);
    }
  }
  if (error) {
    found.errors.push_back(format("cannot list {}: {}", spelled.native(), describeError(error)));
  }
}

}  // namespace

SourceWalk walkSources(const std::string& folder) {
  const fs::path absolute = absolutePath(folder);
  SourceWalk found;
  walkFolder(folder, absolute, ignoresAbove(absolute), configurationIn(absolute).exclude, found);
  std::ranges::sort(found.paths);
  std::ranges::sort(found.errors);
  return found;
}

}  // namespace relata::host
