#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace relata::platform {

/// What a child has done since it was last asked.
struct ChildOutput {
  std::string out = {};
  std::string err = {};
  /// Set once it has ended and all its output has been given. A signal counts as 128 + its number.
  std::optional<int> status = {};
};

/// Another program, started with no shell. It and all its descendants are killed when it ends,
/// when this object does, and when this process does, even by a crash.
class ChildProcess {
 public:
  /// `command` is a program, as `findProgram` takes it, and its arguments. It starts in `folder`
  /// and reads `inputFile`: by default, the current folder and nothing. Throws `std::system_error`.
  explicit ChildProcess(const std::vector<std::string>& command, const std::string& folder = {},
                        const std::string& inputFile = {});
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// Waits at most `patience`, and may return sooner with nothing.
  ChildOutput read(std::chrono::milliseconds patience);

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

/// The absolute path of a program, given by its path or its name. A name is looked for only in the
/// absolute folders of PATH, so never among the files of a project.
std::optional<std::string> findProgram(const std::string& program);

bool processExists(std::int32_t id);

}  // namespace relata::platform
