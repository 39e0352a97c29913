#include "host/walk.h"

#include <algorithm>
#include <memory>
#include <system_error>
#include <utility>

#include "base/file_system.h"
#include "base/text.h"
#include "host/configuration.h"
#include "host/disk.h"
#include "host/path_patterns.h"
#include "host/wildcard.h"
#include "platform/files.h"
#include "platform/path.h"

namespace relata::host {
namespace {

using platform::FileKind;
using platform::joinPath;

bool holds(const std::string& folder, std::string_view name) {
  return platform::statusOf(joinPath(folder, name)).kind != FileKind::Absent;
}

/// Follows a file of Git's whose first line is `label` and a path; `otherwise` without such a file.
std::string followGitFile(const std::string& path, std::string_view label, std::string otherwise) {
  const std::string text = readBytes(path).bytes;
  if (text.empty() || !text.starts_with(label)) return otherwise;
  const std::string line = text.substr(0, text.find_first_of("\r\n"));
  return joinPath(platform::folderOf(path), line.substr(label.size()));
}

/// In a submodule or a linked working tree, `.git` is a file that leads to the repository.
std::string excludeFileOf(const std::string& workingTree) {
  const std::string entry = joinPath(workingTree, ".git");
  const std::string own = followGitFile(entry, "gitdir: ", entry);
  return joinPath(followGitFile(joinPath(own, "commondir"), "", own), "info/exclude");
}

/// One file of Git's ignore patterns, and those that it overrides.
struct IgnoreChain {
  PathPatterns patterns;
  std::shared_ptr<const IgnoreChain> outer;
};
using Ignores = std::shared_ptr<const IgnoreChain>;

Ignores withIgnoreFile(const std::string& path, const std::string& folder, Ignores outer) {
  PathPatterns patterns(folder);
  if (const auto file = DiskFileSystem().read(path).file) {
    for (std::uint32_t line = 0; line < file->lineCount(); ++line) {
      patterns.add(file->lineText(line));
    }
  }
  return std::make_shared<const IgnoreChain>(IgnoreChain{std::move(patterns), std::move(outer)});
}

/// A repository starts afresh: the ignores of the one around it do not reach in.
Ignores ignoresIn(const std::string& folder, Ignores outer) {
  if (holds(folder, ".git")) outer = withIgnoreFile(excludeFileOf(folder), folder, nullptr);
  return withIgnoreFile(joinPath(folder, ".gitignore"), folder, std::move(outer));
}

/// The ignores that reach `folder` from above; none outside a repository.
Ignores ignoresAbove(const std::string& folder) {
  const std::string parent = platform::folderOf(folder);
  if (holds(folder, ".git") || parent == folder) return nullptr;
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

/// Which entries of one folder a walk takes.
class FolderFilter {
 public:
  /// For the absolute folder in which a walk starts.
  explicit FolderFilter(const std::string& folder)
      : folder_(folder),
        ignores_(ignoresIn(folder, ignoresAbove(folder))),
        exclude_(excludeIn(folder)) {}

  FolderFilter inside(const std::string& name) const {
    FolderFilter inner = *this;
    inner.folder_ = joinPath(folder_, name);
    inner.ignores_ = ignoresIn(inner.folder_, ignores_);
    if (holds(inner.folder_, configurationName)) inner.exclude_ = excludeIn(inner.folder_);
    return inner;
  }

  bool takes(const std::string& name, bool isFolder) const {
    if (name.starts_with('.') || !(isFolder || hasSourceExtension(name))) return false;
    const std::string path = joinPath(folder_, name);
    return !gitIgnores(ignores_.get(), path, isFolder) &&
           exclude_->judge(path, isFolder) != PathPatterns::Verdict::Excluded;
  }

 private:
  static std::shared_ptr<const PathPatterns> excludeIn(const std::string& folder) {
    return std::make_shared<const PathPatterns>(configurationIn(folder).exclude);
  }

  std::string folder_;
  Ignores ignores_;
  std::shared_ptr<const PathPatterns> exclude_;
};

/// Recursion is bounded by the longest path that the system opens.
void walkFolder(const std::string& spelled, const FolderFilter& filter, SourceWalk& found) {
  std::error_code error;
  for (const auto& [name, kind, isLink] : platform::listFolder(spelled, error)) {
    if (kind == FileKind::Regular && filter.takes(name, false)) {
      found.paths.push_back(joinPath(spelled, name));
    } else if (kind == FileKind::Folder && !isLink && filter.takes(name, true)) {
      walkFolder(joinPath(spelled, name), filter.inside(name), found);
    }
  }
  if (error) {
    found.errors.push_back(format("cannot list {}: {}", spelled, platform::describeError(error)));
  }
}

std::u32string comparableName(std::string_view name) {
  std::u32string characters;
  while (!name.empty()) {
    const char32_t next = takeCodePoint(name);
    const bool folds = platform::pathsIgnoreCase() && next >= U'A' && next <= U'Z';
    characters += folds ? next - U'A' + U'a' : next;
  }
  return characters;
}

/// Takes one name of the pattern at a time, and calls itself once for each.
std::vector<std::string> existingMatchesOf(const std::string& pattern) {
  if (platform::statusOf(pattern).kind != FileKind::Absent) return {pattern};
  const std::string folder = platform::folderOf(pattern);
  if (pattern.find_first_of("*?") == std::string::npos || folder == pattern) return {};
  const std::u32string wanted = comparableName(platform::fileNameOf(pattern));
  std::vector<std::string> paths;
  for (const std::string& parent :
       folder.empty() ? std::vector{folder} : existingMatchesOf(folder)) {
    std::error_code unreadable;
    for (const platform::FolderEntry& entry : platform::listFolder(parent, unreadable)) {
      const bool fits = sequenceMatches(
          wanted, comparableName(entry.name), [](char32_t each) { return each == U'*'; },
          [](char32_t each, char32_t actual) { return each == U'?' || each == actual; });
      if (fits && (!entry.name.starts_with('.') || wanted.starts_with(U'.'))) {
        paths.push_back(joinPath(parent, entry.name));
      }
    }
  }
  return paths;
}

}  // namespace

std::vector<std::string> pathsMatching(const std::string& pattern) {
  constexpr std::size_t longestPattern = 4096;
  std::vector<std::string> paths;
  if (pattern.size() <= longestPattern) paths = existingMatchesOf(pattern);
  if (paths.empty()) return {pattern};
  std::ranges::sort(paths);
  return paths;
}

SourceWalk walkSources(const std::string& folder) {
  SourceWalk found;
  walkFolder(folder, FolderFilter(platform::absolutePath(folder)), found);
  std::ranges::sort(found.paths);
  std::ranges::sort(found.errors);
  return found;
}

bool walkReaches(const std::string& folder, const std::string& path, bool isFolder) {
  const std::string start = platform::absolutePath(folder);
  std::vector<std::string> names;
  for (std::string next = platform::absolutePath(path); next != start;) {
    names.push_back(platform::fileNameOf(next));
    std::string parent = platform::folderOf(next);
    if (parent == next) return true;
    next = std::move(parent);
  }
  FolderFilter filter(start);
  for (; names.size() > 1; names.pop_back()) {
    if (!filter.takes(names.back(), true)) return false;
    filter = filter.inside(names.back());
  }
  return names.empty() || filter.takes(names.back(), isFolder);
}

}  // namespace relata::host
