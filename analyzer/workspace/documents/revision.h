#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>

#include "workspace/documents/environment.h"
#include "workspace/documents/snapshot.h"

namespace relata::workspace {

/// A file's text together with the state of all other files at one moment. Making one costs
/// nothing: the first thread to ask for its snapshot computes it, and others wait. Thread-safe.
class Revision {
 public:
  using ProjectLookup = std::function<ProjectSettings(const std::string& path)>;

  /// It shares caches with `previous`, an earlier revision of the same file, but does not keep it.
  Revision(std::shared_ptr<const SourceFile> file, std::shared_ptr<const FileSystem> files,
           ProjectLookup projectOf, const Revision* previous = nullptr);

  const std::shared_ptr<const SourceFile>& file() const { return file_; }
  const ProjectSettings& project() const;
  /// The text as read, which is had far sooner than the snapshot.
  std::shared_ptr<const Document> document() const;

  /// Lives as long as this revision. Throws `BudgetExhausted` when cancelled; the work then falls
  /// to the next caller.
  const Snapshot& snapshot(const std::stop_token& cancellation = {}) const;

  /// Expands another text as this file, in the same surroundings, and then `query` after it.
  std::shared_ptr<const Program> expand(std::shared_ptr<const SourceFile> text, std::string query,
                                        const std::stop_token& cancellation) const;

  /// Analyses what `expand` gave.
  std::shared_ptr<const analysis::Analysis> analyze(std::shared_ptr<const Program> program,
                                                    const std::stop_token& cancellation) const;

  /// Whether a change to the file with this identity can change the snapshot. Never waits.
  bool mayDependOn(const std::string& identity) const;

  /// Stops when a later revision has taken this one's place.
  std::stop_token superseded() const { return superseded_.get_token(); }
  void supersede() { superseded_.request_stop(); }

  /// What `evaluate` says of a query or test of the snapshot, computed when first asked for.
  std::string verdictOn(const core::Expr& expr, const std::function<std::string()>& evaluate) const;

 private:
  class History;

  Settings settingsUnder(const std::stop_token& cancellation) const;

  std::shared_ptr<const SourceFile> file_;
  std::shared_ptr<const FileSystem> files_;
  ProjectLookup projectOf_;
  std::shared_ptr<History> history_;
  std::stop_source superseded_;

  mutable std::mutex reading_;
  mutable std::shared_ptr<const Document> document_;

  /// Held while the snapshot is computed.
  mutable std::mutex computing_;
  mutable std::shared_ptr<const Snapshot> snapshot_;

  /// Held briefly, for the members below.
  mutable std::mutex mutex_;
  mutable std::optional<ProjectSettings> project_;
  mutable std::optional<std::set<std::string>> dependencies_;
  mutable std::map<const core::Expr*, std::string> verdicts_;
};

}  // namespace relata::workspace
