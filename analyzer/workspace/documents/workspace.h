#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "workspace/documents/environment.h"
#include "workspace/documents/job.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

/// A file whose text the editor owns.
struct OpenFile {
  std::shared_ptr<Revision> revision;
  /// The editor's count of its edits.
  std::int32_t version = 0;
  std::string identity = {};
};

/// The editor's buffers over the disk. It is a value that is cheap to copy: one thread edits it,
/// and hands copies, which never change, to the threads that answer requests.
class Workspace {
 public:
  /// The open files whose revisions a change has replaced, the changed file first.
  using Refreshed = std::vector<OpenFile>;

  /// The user's own settings, for what a project leaves unsaid.
  struct Defaults {
    std::optional<Dialect> dialect = {};
    bool strict = false;
    bool operator==(const Defaults&) const = default;
  };

  explicit Workspace(Environment environment);

  /// Opens the file, or replaces its text.
  Refreshed edit(std::shared_ptr<const SourceFile> file, std::int32_t version);
  Refreshed close(const std::string& path);
  /// For a change on disk, which may be to a configuration file or bring a new neighbour.
  Refreshed refreshAll();
  Refreshed setDefaults(const Defaults& defaults);
  void addFolder(const std::string& folder) { folders_.insert(folder); }
  void removeFolder(const std::string& folder) { folders_.erase(folder); }

  /// Null when the file is not open.
  const OpenFile* find(const std::string& path) const;
  const std::map<std::string, OpenFile>& openFiles() const { return open_; }
  const FileSystem& files() const { return *files_; }
  /// The open file's current revision, or else a new one of this text.
  std::shared_ptr<const Revision> revisionOf(std::shared_ptr<const SourceFile> file) const;
  /// Another revision of the same text as `current`, which reads all other files anew.
  std::shared_ptr<const Revision> reread(const Revision& current) const;
  /// The same as the snapshot of `revisionOf` has, but a file that is not open is not analysed.
  std::shared_ptr<const Program> programOf(const std::shared_ptr<const SourceFile>& file,
                                           const std::stop_token& cancellation) const;

  /// Visits each readable source once: those open, those beside them and those in the folders.
  void forEachSource(
      const Job& job,
      const std::function<void(const std::shared_ptr<const SourceFile>&)>& visit) const;

  /// What the workspace would be if these texts replaced those of their paths. Nothing is open in
  /// it.
  Workspace supposing(const std::vector<std::shared_ptr<const SourceFile>>& texts) const;

 private:
  using Selection = std::function<bool(const Revision&)>;

  void layBuffersOverDisk(const std::string& identity, std::shared_ptr<const SourceFile> text);
  void renew(OpenFile& file, std::shared_ptr<const SourceFile> text);
  void renewEach(const Selection& isStale, Refreshed& refreshed);
  Revision::ProjectLookup projectLookup() const;
  std::vector<std::string> sourcePaths() const;

  Environment environment_;
  Defaults defaults_;
  std::set<std::string> folders_;
  std::map<std::string, OpenFile> open_;
  std::shared_ptr<const FileSystem> files_;
};

}  // namespace relata::workspace
