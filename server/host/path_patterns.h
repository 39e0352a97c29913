#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace relata::host {

/// Patterns in the syntax of .gitignore, anchored at one folder.
class PathPatterns {
 public:
  enum class Verdict : std::uint8_t { Unmatched, Excluded, Included };

  PathPatterns() = default;
  /// `folder` is absolute and lexically normal, as are the paths asked about.
  explicit PathPatterns(std::string folder);

  /// Blank lines and comments add nothing.
  void add(std::string_view line);

  /// What the last pattern that matches `path` itself says.
  Verdict judge(std::string_view path, bool isFolder) const;
  /// Whether `path` or a folder on the way to it is excluded.
  bool excludes(std::string_view path, bool isFolder) const;

 private:
  struct Pattern {
    std::vector<std::string> parts;
    bool negated = false;
    bool foldersOnly = false;
  };

  /// Ends with a slash.
  std::string folder_;
  std::vector<Pattern> patterns_;
};

}  // namespace relata::host
