#include "platform/process.h"

#include <fcntl.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <mutex>

#include "platform/posix/descriptor.h"
#include "platform/posix/removal.h"
#include "platform/program_search.h"

namespace relata::platform {
namespace {

/// Keeps one child from inheriting the pipes that are being made for another.
std::mutex launchMutex;

int waitForExit(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

struct Launch {
  std::vector<std::string> command;
  /// Its standard input, output and error.
  int streams[3];
  /// 0 starts a new one.
  pid_t group = 0;
  std::string folder = {};
};

pid_t launch(Launch what) {
  std::vector<char*> arguments;
  arguments.reserve(what.command.size() + 1);
  for (std::string& word : what.command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  Pipe failure;
  const pid_t child = fork();
  if (child == 0) {
    // In the child of a process with threads, only calls that are safe in a signal handler are.
    for (const int ignored : {SIGPIPE, SIGXFSZ}) std::signal(ignored, SIG_DFL);
    for (int stream = 0; stream < 3; ++stream) dup2(what.streams[stream], stream);
    if (setpgid(0, what.group) == 0 && (what.folder.empty() || chdir(what.folder.c_str()) == 0)) {
      execv(arguments[0], arguments.data());
    }
    const char error = static_cast<char>(errno);
    _exit(writeAll(failure.writing.number(), {&error, 1}) ? 127 : 126);
  }
  std::error_code error = child < 0 ? lastError() : std::error_code();
  failure.writing = Descriptor();
  unsigned char reported = 0;
  while (read(failure.reading.number(), &reported, 1) < 0 && errno == EINTR) {
  }
  if (reported != 0) {
    waitForExit(child);
    error.assign(reported, std::generic_category());
  }
  if (error) throw std::system_error(error, "cannot start " + what.command[0]);
  return child;
}

}  // namespace

std::shared_ptr<void> removeAtDeath(const std::string& folder) {
  struct Remover {
    Descriptor lifeline;
    pid_t process = 0;
    ~Remover() {
      if (process == 0) return;
      kill(process, SIGKILL);
      waitForExit(process);
    }
  };
  const std::scoped_lock lock(launchMutex);
  const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
  Pipe lifeline;
  auto remover = std::make_shared<Remover>();
  remover->process = launch(
      {{"/bin/sh", "-c", R"(trap '' HUP INT TERM; read line; command -p rm -rf "$0")", folder},
       {lifeline.reading.number(), nothing.number(), nothing.number()}});
  remover->lifeline = std::move(lifeline.writing);
  return remover;
}

/// The child's process group is led by a watchdog, which kills the group when `lifeline` closes.
/// The system closes it however this process ends.
struct ChildProcess::Handles {
  Descriptor lifeline;
  Descriptor out;
  Descriptor err;
  pid_t watchdog = 0;
  pid_t child = 0;
  std::optional<int> status;

  ~Handles() {
    if (watchdog == 0) return;
    kill(-watchdog, SIGKILL);
    waitForExit(watchdog);
    if (child == 0 || status) return;
    // It may have left the group.
    kill(child, SIGKILL);
    waitForExit(child);
  }
};

ChildProcess::ChildProcess(const std::vector<std::string>& command, const std::string& folder,
                           const std::string& inputFile)
    : handles_(std::make_unique<Handles>()) {
  const std::optional<std::string> program = findProgram(command.at(0));
  if (!program) throw std::system_error(ENOENT, std::generic_category(), command[0]);
  std::vector<std::string> words = command;
  words[0] = *program;

  const std::scoped_lock lock(launchMutex);
  const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
  const Descriptor input(
      open(inputFile.empty() ? "/dev/null" : inputFile.c_str(), O_RDONLY | O_CLOEXEC));
  if (!nothing || !input) throw std::system_error(lastError(), "cannot open the program's input");
  Pipe lifeline;
  Pipe out;
  Pipe err;
  handles_->watchdog = launch({{"/bin/sh", "-c", "read line; kill -s KILL 0"},
                               {lifeline.reading.number(), nothing.number(), nothing.number()}});
  handles_->child = launch({std::move(words),
                            {input.number(), out.writing.number(), err.writing.number()},
                            handles_->watchdog,
                            folder});
  handles_->lifeline = std::move(lifeline.writing);
  handles_->out = std::move(out.reading);
  handles_->err = std::move(err.reading);
}

ChildProcess::~ChildProcess() = default;

ChildOutput ChildProcess::read(std::chrono::milliseconds patience) {
  using std::chrono::milliseconds;
  Handles& own = *handles_;
  if (int status = 0; !own.status && waitpid(own.child, &status, WNOHANG) == own.child) {
    own.status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    kill(-own.watchdog, SIGKILL);
  }
  if (!own.status) {
    // Its end is no event to wait for: a descendant may keep the pipes open, or it may close them.
    const milliseconds nextLook(own.out || own.err ? 50 : 1);
    pollfd pipes[] = {{own.out.number(), POLLIN, 0}, {own.err.number(), POLLIN, 0}};
    poll(pipes, 2, static_cast<int>(std::clamp(patience, milliseconds(0), nextLook).count()));
  }
  const auto take = [](Descriptor& pipe) {
    std::optional<std::string> bytes = pipe ? readWithin(pipe.number(), {}) : std::nullopt;
    if (!bytes) pipe = Descriptor();
    return std::move(bytes).value_or("");
  };
  ChildOutput output{take(own.out), take(own.err)};
  if (output.out.empty() && output.err.empty()) output.status = own.status;
  return output;
}

std::optional<std::string> findProgram(const std::string& program) {
  return searchForProgram(program, ':', [](const std::string& path) -> std::optional<std::string> {
    if (statusOf(path).kind == FileKind::Regular && access(path.c_str(), X_OK) == 0) return path;
    return std::nullopt;
  });
}

bool processExists(std::int32_t id) { return kill(id, 0) == 0 || errno != ESRCH; }

}  // namespace relata::platform
