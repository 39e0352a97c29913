#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "explain/localisation/suspects.h"

namespace relata::explain {

/// Other files as they are, and one with other text.
class EditedFiles final : public FileSystem {
 public:
  EditedFiles(const FileSystem& base, std::shared_ptr<const SourceFile> edited)
      : base_(base), identity_(base.identityOf(edited->path())), edited_(std::move(edited)) {}

  FileRead read(const std::string& path) const override {
    return identityOf(path) == identity_ ? FileRead{edited_} : base_.read(path);
  }
  std::vector<std::string> sourcesIn(const std::string& folder) const override {
    return base_.sourcesIn(folder);
  }
  std::string identityOf(const std::string& path) const override { return base_.identityOf(path); }

 private:
  const FileSystem& base_;
  std::string identity_;
  std::shared_ptr<const SourceFile> edited_;
};

struct Repair {
  Fix fix;
  std::size_t region = 0;
  /// With it, this many tests pass and none fails. The others are slow or skipped.
  std::size_t passing = 0;
};

/// Tries the fixes of `diagnostics` and small edits of the likeliest suspects, a bounded number.
std::optional<Repair> findRepair(const Subject& subject, const CodeMap& map,
                                 std::span<const TestEvidence> tests, std::size_t focus,
                                 std::span<const Suspect> suspects,
                                 std::span<const Diagnostic> diagnostics,
                                 const SharedAllowance& allowance);

}  // namespace relata::explain
