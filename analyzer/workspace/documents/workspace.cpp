#include "workspace/documents/workspace.h"

#include <utility>

#include "platform/path.h"
#include "workspace/documents/overlay.h"

namespace relata::workspace {

Workspace::Workspace(Environment environment)
    : environment_(std::move(environment)), files_(environment_.disk) {}

Workspace::Refreshed Workspace::edit(std::shared_ptr<const SourceFile> file, std::int32_t version) {
  const std::string path = file->path();
  const bool wasOpen = open_.contains(path);
  const std::string identity = wasOpen ? open_[path].identity : files_->identityOf(path);
  layBuffersOverDisk(identity, file);
  OpenFile& edited = open_[path];
  edited.version = version;
  edited.identity = identity;
  renew(edited, std::move(file));

  // A file that was never saved is new to its folder, so no revision can have consulted it.
  const bool isNew = !wasOpen && environment_.disk->read(path).absent;
  Refreshed refreshed{edited};
  renewEach(
      [&](const Revision& other) {
        return &other != edited.revision.get() && (isNew || other.mayDependOn(identity));
      },
      refreshed);
  return refreshed;
}

Workspace::Refreshed Workspace::close(const std::string& path) {
  Refreshed refreshed;
  const auto closed = open_.extract(path);
  if (!closed) return refreshed;
  closed.mapped().revision->supersede();
  const std::string& identity = closed.mapped().identity;
  layBuffersOverDisk(identity, nullptr);
  renewEach([&](const Revision& other) { return other.mayDependOn(identity); }, refreshed);
  return refreshed;
}

Workspace::Refreshed Workspace::refreshAll() {
  Refreshed refreshed;
  renewEach([](const Revision&) { return true; }, refreshed);
  return refreshed;
}

Workspace::Refreshed Workspace::setDefaults(const Defaults& defaults) {
  defaults_ = defaults;
  return refreshAll();
}

/// `text`, when there is one, stands for the file with that identity.
void Workspace::layBuffersOverDisk(const std::string& identity,
                                   std::shared_ptr<const SourceFile> text) {
  Overlay::Buffers buffers;
  for (const auto& [path, file] : open_) buffers[file.identity] = file.revision->file();
  if (text) buffers[identity] = std::move(text);
  files_ = std::make_shared<Overlay>(environment_.disk, std::move(buffers));
}

void Workspace::renew(OpenFile& file, std::shared_ptr<const SourceFile> text) {
  if (file.revision) file.revision->supersede();
  file.revision =
      std::make_shared<Revision>(std::move(text), files_, projectLookup(), file.revision.get());
}

void Workspace::renewEach(const Selection& isStale, Refreshed& refreshed) {
  for (auto& [path, file] : open_) {
    if (!isStale(*file.revision)) continue;
    renew(file, file.revision->file());
    refreshed.push_back(file);
  }
}

Revision::ProjectLookup Workspace::projectLookup() const {
  return [projectOf = environment_.projectOf, defaults = defaults_](const std::string& path) {
    ProjectSettings project = projectOf ? projectOf(path) : ProjectSettings();
    std::optional<Dialect>& dialect = project.settings.expand.projectDialect;
    if (!dialect) dialect = defaults.dialect;
    project.settings.check.strict |= defaults.strict;
    return project;
  };
}

const OpenFile* Workspace::find(const std::string& path) const {
  const auto found = open_.find(path);
  return found == open_.end() ? nullptr : &found->second;
}

std::shared_ptr<const Revision> Workspace::revisionOf(
    std::shared_ptr<const SourceFile> file) const {
  if (const OpenFile* open = find(file->path())) return open->revision;
  return std::make_shared<Revision>(std::move(file), files_, projectLookup());
}

std::shared_ptr<const Revision> Workspace::reread(const Revision& current) const {
  return std::make_shared<Revision>(current.file(), files_, projectLookup(), &current);
}

std::shared_ptr<const Program> Workspace::programOf(const std::shared_ptr<const SourceFile>& file,
                                                    const std::stop_token& cancellation) const {
  if (const OpenFile* open = find(file->path())) {
    return open->revision->snapshot(cancellation).program;
  }
  return revisionOf(file)->expand(file, {}, cancellation);
}

std::vector<std::string> Workspace::sourcePaths() const {
  std::vector<std::string> paths;
  const auto add = [&](const std::vector<std::string>& more) {
    paths.insert(paths.end(), more.begin(), more.end());
  };
  std::set<std::string> neighbourhoods;
  for (const auto& [path, file] : open_) {
    paths.push_back(path);
    neighbourhoods.insert(platform::folderOf(path));
  }
  for (const std::string& folder : folders_) {
    add(environment_.sourcesBelow ? environment_.sourcesBelow(folder) : files_->sourcesIn(folder));
  }
  for (const std::string& folder : neighbourhoods) add(files_->sourcesIn(folder));
  return paths;
}

void Workspace::forEachSource(
    const Job& job,
    const std::function<void(const std::shared_ptr<const SourceFile>&)>& visit) const {
  const std::vector<std::string> paths = sourcePaths();
  std::set<std::string> seen;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    job.reach(index, paths.size());
    if (!seen.insert(files_->identityOf(paths[index])).second) continue;
    if (const FileRead read = files_->read(paths[index]); read.file) visit(read.file);
  }
}

Workspace Workspace::supposing(const std::vector<std::shared_ptr<const SourceFile>>& texts) const {
  Overlay::Buffers buffers;
  for (const auto& text : texts) buffers[files_->identityOf(text->path())] = text;
  Workspace supposed = *this;
  supposed.open_.clear();
  supposed.files_ = std::make_shared<Overlay>(files_, std::move(buffers));
  return supposed;
}

}  // namespace relata::workspace
