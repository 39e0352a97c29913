#include "host/path_patterns.h"

#include <algorithm>
#include <utility>

#include "host/wildcard.h"
#include "platform/path.h"

namespace relata::host {
namespace {

constexpr std::string_view anyFolders = "**";

std::vector<std::string> pathParts(std::string_view path) {
  std::vector<std::string> parts;
  while (!path.empty()) {
    const std::size_t length = std::min(path.find('/'), path.size());
    if (length > 0) parts.emplace_back(path.substr(0, length));
    path.remove_prefix(std::min(length + 1, path.size()));
  }
  return parts;
}

bool partsMatch(const std::vector<std::string>& pattern, const std::vector<std::string>& path) {
  return sequenceMatches(
      pattern, path, [](const std::string& part) { return part == anyFolders; },
      [](const std::string& part, const std::string& name) {
        return wildcardMatches(part, name, platform::pathsIgnoreCase());
      });
}

}  // namespace

PathPatterns::PathPatterns(std::string folder) : folder_(std::move(folder)) {
  if (!folder_.ends_with('/')) folder_ += '/';
}

void PathPatterns::add(std::string_view line) {
  while (line.ends_with(' ') && !line.ends_with("\\ ")) line.remove_suffix(1);
  if (line.starts_with('#')) return;
  Pattern pattern;
  pattern.negated = line.starts_with('!');
  if (pattern.negated) line.remove_prefix(1);
  pattern.foldersOnly = line.ends_with('/');
  if (pattern.foldersOnly) line.remove_suffix(1);
  pattern.parts = pathParts(line);
  if (pattern.parts.empty()) return;
  const bool anchored = line.find('/') != std::string_view::npos;
  if (!anchored) pattern.parts.emplace(pattern.parts.begin(), anyFolders);
  patterns_.push_back(std::move(pattern));
}

PathPatterns::Verdict PathPatterns::judge(std::string_view path, bool isFolder) const {
  if (patterns_.empty() || !path.starts_with(folder_)) return Verdict::Unmatched;
  const std::vector<std::string> parts = pathParts(path.substr(folder_.size()));
  const auto last = std::find_if(patterns_.rbegin(), patterns_.rend(), [&](const Pattern& pattern) {
    return (isFolder || !pattern.foldersOnly) && partsMatch(pattern.parts, parts);
  });
  if (last == patterns_.rend()) return Verdict::Unmatched;
  return last->negated ? Verdict::Included : Verdict::Excluded;
}

bool PathPatterns::excludes(std::string_view path, bool isFolder) const {
  for (std::size_t slash = path.find('/', folder_.size()); slash != std::string_view::npos;
       slash = path.find('/', slash + 1)) {
    if (judge(path.substr(0, slash), true) == Verdict::Excluded) return true;
  }
  return judge(path, isFolder) == Verdict::Excluded;
}

}  // namespace relata::host
