#include "workspace/revision.h"

#include <utility>

#include "syntax/document.h"

namespace relata::workspace {

/// What the revisions of one file pass on to each other.
struct Revision::History {
  analysis::Cache analyses;

  std::shared_ptr<const Document> lastDocument() {
    const std::lock_guard lock(mutex_);
    return lastDocument_;
  }
  void record(std::shared_ptr<const Document> document) {
    const std::lock_guard lock(mutex_);
    lastDocument_ = std::move(document);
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

const Project& Revision::project() const {
  const std::lock_guard lock(mutex_);
  if (!project_) project_ = projectOf_(file_->path());
  return *project_;
}

const Snapshot& Revision::snapshot(const std::stop_token& cancellation) const {
  const std::lock_guard computing(computing_);
  if (snapshot_) return *snapshot_;
  Settings settings = project().settings;
  settings.expand.allowance.cancellation = cancellation;
  const std::shared_ptr<const Document> previous = history_->lastDocument();
  snapshot_ = takeSnapshot(file_, *files_, settings, {previous.get(), &history_->analyses});
  history_->record(snapshot_->program->entry);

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
  ExpandOptions options = project().settings.expand;
  options.query = std::move(query);
  options.allowance.cancellation = cancellation;
  std::shared_ptr<const Document> document = history_->lastDocument();
  if (!document || document->file != text) document = readDocument(std::move(text), document.get());
  return expandProgram(std::move(document), *files_, options);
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
