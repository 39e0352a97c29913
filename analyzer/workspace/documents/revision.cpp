#include "workspace/documents/revision.h"

#include <utility>

#include "syntax/document.h"

namespace relata::workspace {

/// What the revisions of one file pass on to each other.
class Revision::History {
 public:
  analysis::Cache analyses;

  std::shared_ptr<const Document> lastDocument() {
    const std::lock_guard lock(mutex_);
    return lastDocument_;
  }
  void record(std::shared_ptr<const Document> document) {
    const std::lock_guard lock(mutex_);
    lastDocument_.swap(document);
  }

 private:
  std::mutex mutex_;
  std::shared_ptr<const Document> lastDocument_;
};

Revision::Revision(std::shared_ptr<const SourceFile> file, std::shared_ptr<const FileSystem> files,
                   ProjectLookup projectOf, const Revision* previous)
    : file_(std::move(file)),
      files_(std::move(files)),
      projectOf_(std::move(projectOf)),
      history_(previous != nullptr ? previous->history_ : std::make_shared<History>()) {}

const ProjectSettings& Revision::project() const {
  const std::lock_guard lock(mutex_);
  if (!project_) project_ = projectOf_(file_->path());
  return *project_;
}

Settings Revision::settingsUnder(const std::stop_token& cancellation) const {
  Settings settings = project().settings;
  settings.expand.allowance.cancellation = cancellation;
  return settings;
}

std::shared_ptr<const Document> Revision::document() const {
  const std::lock_guard reading(reading_);
  if (document_) return document_;
  const std::shared_ptr<const Document> last = history_->lastDocument();
  document_ = last && last->file == file_ ? last : readDocument(file_, last.get());
  if (!superseded_.stop_requested()) history_->record(document_);
  return document_;
}

const Snapshot& Revision::snapshot(const std::stop_token& cancellation) const {
  const std::lock_guard computing(computing_);
  if (snapshot_) return *snapshot_;
  snapshot_ = takeSnapshot(document(), *files_, settingsUnder(cancellation), &history_->analyses);

  std::set<std::string> dependencies;
  for (const std::string& path : snapshot_->program->consultedPaths) {
    dependencies.insert(files_->identityOf(path));
  }
  const std::lock_guard lock(mutex_);
  dependencies_ = std::move(dependencies);
  return *snapshot_;
}

std::shared_ptr<const Program> Revision::expand(std::shared_ptr<const SourceFile> text,
                                                std::string query,
                                                const std::stop_token& cancellation) const {
  ExpandOptions options = settingsUnder(cancellation).expand;
  options.query = std::move(query);
  std::shared_ptr<const Document> read = document();
  if (text != file_) read = readDocument(std::move(text), read.get());
  return expandProgram(std::move(read), *files_, options);
}

std::shared_ptr<const analysis::Analysis> Revision::analyze(
    std::shared_ptr<const Program> program, const std::stop_token& cancellation) const {
  return analysis::analyze(std::move(program), &history_->analyses, {.cancellation = cancellation});
}

bool Revision::mayDependOn(const std::string& identity) const {
  const std::lock_guard lock(mutex_);
  return !dependencies_ || dependencies_->contains(identity);
}

std::string Revision::verdictOn(const core::Expr& expr,
                                const std::function<std::string()>& evaluate) const {
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = verdicts_.find(&expr); found != verdicts_.end()) return found->second;
  }
  std::string verdict = evaluate();
  const std::lock_guard lock(mutex_);
  return verdicts_[&expr] = std::move(verdict);
}

}  // namespace relata::workspace
