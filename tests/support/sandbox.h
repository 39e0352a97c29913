#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace relata::testing_support {

inline std::string contentsOf(const std::filesystem::path& path) {
  std::ostringstream contents;
  contents << std::ifstream(path, std::ios::binary).rdbuf();
  return contents.str();
}

struct ShellResult {
  int status = -1;
  std::string out;
  std::string err;
};

/// An empty folder that lasts as long as this object.
class Sandbox {
 public:
  Sandbox() {
    std::string name = std::filesystem::temp_directory_path() / "relata-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    outer_ = std::filesystem::canonical(name);
    std::filesystem::create_directory(outer_ / "project");
  }
  ~Sandbox() {
    std::error_code ignored;
    std::filesystem::remove_all(outer_, ignored);
  }
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  std::string path(const std::string& name = ".") const { return outer_ / "project" / name; }

  /// Makes the folders on the way, and returns the file's path.
  std::string write(const std::string& name, const std::string& contents) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << contents;
    return path(name);
  }

  /// Runs a bash script in the folder, with $RELATA on the PATH and the project's root in $ROOT.
  ShellResult run(const std::string& script) const {
    std::ofstream(outer_ / "script") << "ROOT=$PWD PATH=${RELATA%/*}:$PATH; cd '" << path() << "'\n"
                                     << script;
    const std::string outer = "'" + outer_.string() + "'";
    const int status = std::system(
        ("timeout 240 bash " + outer + "/script </dev/null >" + outer + "/out 2>" + outer + "/err")
            .c_str());
    return {WEXITSTATUS(status), contentsOf(outer_ / "out"), contentsOf(outer_ / "err")};
  }

 private:
  std::filesystem::path outer_;
};

}  // namespace relata::testing_support
