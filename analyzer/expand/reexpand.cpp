#include "expand/reexpand.h"

#include <map>
#include <utility>

#include "expand/modules/locate.h"

namespace relata {
namespace {

/// The files of one program, as they were when it was expanded.
class ProgramFiles final : public FileSystem {
 public:
  explicit ProgramFiles(const Program& program) : identities_(program.identities) {
    std::map<std::string, std::shared_ptr<const SourceFile>> byIdentity;
    for (const auto& document : program.documents) {
      const std::string& path = document->file->path();
      if (path.starts_with('<')) continue;
      files_.emplace(expand::pathIn("", path), document->file);
      byIdentity.emplace(identityOf(path), document->file);
    }
    // A module that several paths lead to was read from only one of them.
    for (const auto& [path, identity] : identities_) {
      if (byIdentity.contains(identity)) files_.emplace(path, byIdentity[identity]);
    }
  }

  FileRead read(const std::string& path) const override {
    const auto found = files_.find(expand::pathIn("", path));
    return found != files_.end() ? FileRead{found->second}
                                 : FileRead{nullptr, "no such file", true};
  }

  std::vector<std::string> sourcesIn(const std::string& folder) const override {
    std::vector<std::string> paths;
    for (const auto& [path, file] : files_) {
      if (expand::folderOf(path) == expand::pathIn("", folder)) paths.push_back(path);
    }
    return paths;
  }

  std::string identityOf(const std::string& path) const override {
    std::string normal = expand::pathIn("", path);
    const auto known = identities_.find(normal);
    return known != identities_.end() ? known->second : normal;
  }

 private:
  const std::map<std::string, std::string>& identities_;
  std::map<std::string, std::shared_ptr<const SourceFile>> files_;
};

}  // namespace

std::shared_ptr<const Program> reexpand(const Program& program,
                                        std::shared_ptr<const Document> entry,
                                        const ExpandOptions& options) {
  return expandProgram(std::move(entry), ProgramFiles(program), options);
}

}  // namespace relata
