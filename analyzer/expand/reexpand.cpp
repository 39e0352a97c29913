#include "expand/reexpand.h"

#include <map>
#include <utility>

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

 private:
  std::map<std::string, std::shared_ptr<const SourceFile>> files_;
};

}  // namespace

std::shared_ptr<const Program> reexpand(const Program& program,
                                        std::shared_ptr<const Document> entry,
                                        const ExpandOptions& options) {
  return expandProgram(std::move(entry), ProgramFiles(program), options);
}

}  // namespace relata
