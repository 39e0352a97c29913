#include "workspace/revision.h"

#include <utility>

#include "syntax/document.h"
#include "workspace/draft.h"

namespace relata::workspace {

namespace {

/// Below this, a whole snapshot takes only a few milliseconds.
constexpr std::size_t draftedBytes = std::size_t{64} << 10U;

}  // namespace

/// What the revisions of one file pass on to each other.
class Revision::History {
 public:
  analysis::Cache analyses;
  /// Apart, since a cache forgets whatever recent analyses did not use.
  analysis::Cache draftAnalyses;

  std::shared_ptr<const Document> lastDocument() {
    const std::lock_guard lock(mutex_);
    return lastDocument_;
  }
  void record(std::shared_ptr<const Document> document) {
    const std::lock_guard lock(mutex_);
    lastDocument_.swap(document);
  }

  /// Null when the latest is of a revision before `number`.
  std::shared_ptr<const Draft> draftSince(std::uint64_t number) {
    const std::lock_guard lock(mutex_);
    return draftNumber_ >= number ? lastDraft_ : nullptr;
  }
  /// Of two for one revision, the snapshot's is kept.
  void record(std::shared_ptr<const Draft> draft, std::uint64_t number, bool isOfSnapshot) {
    const std::lock_guard lock(mutex_);
    if (number < draftNumber_ || (number == draftNumber_ && !isOfSnapshot)) return;
    draftNumber_ = number;
    lastDraft_.swap(draft);
  }

 private:
  std::mutex mutex_;
  std::shared_ptr<const Document> lastDocument_;
  std::shared_ptr<const Draft> lastDraft_;
  std::uint64_t draftNumber_ = 0;
};

Revision::Revision(std::shared_ptr<const SourceFile> file, std::shared_ptr<const FileSystem> files,
                   ProjectLookup projectOf, const Revision* previous)
    : file_(std::move(file)),
      files_(std::move(files)),
      projectOf_(std::move(projectOf)),
      history_(previous != nullptr ? previous->history_ : std::make_shared<History>()),
      number_(previous != nullptr ? previous->number_ + 1 : 0),
      settledSince_(previous != nullptr && previous->file_ != file_ ? previous->settledSince_
                                                                    : number_) {}

const Project& Revision::project() const {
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
  if (file_->text().size() >= draftedBytes && !superseded_.stop_requested()) {
    history_->record(draftOf(*snapshot_, history_->draftSince(0).get()), number_, true);
  }

  std::set<std::string> dependencies;
  for (const std::string& path : snapshot_->program->consultedPaths) {
    dependencies.insert(files_->identityOf(path));
  }
  const std::lock_guard lock(mutex_);
  dependencies_ = std::move(dependencies);
  return *snapshot_;
}

const std::vector<Diagnostic>& Revision::firstDiagnostics(
    const std::stop_token& cancellation) const {
  const std::lock_guard drafting(drafting_);
  if (firstDiagnostics_ != nullptr) return *firstDiagnostics_;
  const std::shared_ptr<const Draft> before = history_->draftSince(settledSince_);
  if (before && !hasSnapshot() && file_->text().size() >= draftedBytes) {
    draft_ =
        redraft(*before, file_, *files_, settingsUnder(cancellation), &history_->draftAnalyses);
  }
  if (draft_) history_->record(draft_, number_, false);
  firstDiagnostics_ = draft_ ? &draft_->diagnostics : &snapshot(cancellation).diagnostics;
  return *firstDiagnostics_;
}

bool Revision::isDrafted() const {
  const std::lock_guard drafting(drafting_);
  return draft_ != nullptr;
}

bool Revision::hasSnapshot() const {
  const std::lock_guard lock(mutex_);
  return dependencies_.has_value();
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
