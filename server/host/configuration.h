#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "host/path_patterns.h"
#include "workspace/documents/settings.h"

namespace relata::host {

constexpr std::string_view configurationName = "relata.toml";

/// What one relata.toml says. The default value stands for none.
struct Configuration {
  /// Null when there is no relata.toml. The faults point into it.
  std::shared_ptr<const SourceFile> file;
  /// From the entries that are valid.
  workspace::Settings settings;
  PathPatterns exclude;
  std::vector<Diagnostic> faults;
};

/// The relata.toml in `folder` or the nearest folder above it, read anew on each call.
Configuration configurationIn(const std::string& folder);

/// Relative paths in `file` start from its folder.
Configuration parseConfiguration(std::shared_ptr<const SourceFile> file);

/// What to tell a user who names a rule that does not exist.
std::string unknownRuleMessage(std::string_view name);

}  // namespace relata::host
