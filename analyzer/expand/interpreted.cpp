#include "expand/interpreted.h"

#include <algorithm>
#include <map>
#include <set>

#include "expand/implementation/implementation.h"
#include "expand/modules/locate.h"

namespace relata {
namespace {

/// The files of one program, as they were when it was expanded.
class ProgramFiles final : public FileSystem {
 public:
  explicit ProgramFiles(const Program& program) {
    for (const auto& document : program.documents) {
      const std::string& path = document->file->path();
      if (!path.starts_with('<')) files_.emplace(expand::pathIn("", path), document->file);
    }
  }

  FileRead read(const std::string& path) const override {
    const auto found = files_.find(identityOf(path));
    return found != files_.end() ? FileRead{found->second}
                                 : FileRead{nullptr, "no such file", true};
  }

  std::vector<std::string> sourcesIn(const std::string& folder) const override {
    std::vector<std::string> paths;
    for (const auto& [path, file] : files_) {
      if (expand::folderOf(path) == identityOf(folder)) paths.push_back(path);
    }
    return paths;
  }

  std::string identityOf(const std::string& path) const override {
    return expand::pathIn("", path);
  }

  /// Stands for the load paths through which the files were found.
  std::vector<std::string> folders() const {
    std::set<std::string> all;
    for (const auto& [path, file] : files_) {
      all.insert(expand::folderOf(path));
      all.insert(expand::pathIn(expand::folderOf(path), ".."));
    }
    return {all.begin(), all.end()};
  }

 private:
  std::map<std::string, std::shared_ptr<const SourceFile>> files_;
};

}  // namespace

std::shared_ptr<const Program> withImplementationInterpreted(const Program& program,
                                                             const Allowance& allowance) {
  const auto isImplementation = [](const auto& document) {
    return expand::recogniseImplementation(*document).has_value();
  };
  if (std::ranges::none_of(program.documents, isImplementation)) {
    return nullptr;
  }
  const ProgramFiles files(program);
  return expandProgram(
      program.entry, files,
      {.loadPaths = files.folders(), .allowance = allowance, .interpretImplementation = true});
}

}  // namespace relata
