#include "platform/environment.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "platform/path.h"

namespace relata::platform {
namespace {

std::string userFolder(const char* variable, const char* belowHome) {
  if (const std::string chosen = environmentValue(variable); isAbsolute(chosen)) {
    return joinPath(chosen, "relata");
  }
  const std::string home = environmentValue("HOME");
  return isAbsolute(home) ? joinPath(home, belowHome) + "/relata" : "";
}

}  // namespace

std::vector<std::string> setUpProcess(int argc, const char* const* argv) {
  // Past `ulimit -f`, a write then fails like any other and is cleaned up after.
  std::signal(SIGXFSZ, SIG_IGN);
  return {argv + std::min(argc, 1), argv + argc};
}

std::string environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

#ifdef __APPLE__
std::string cacheFolder() { return userFolder("XDG_CACHE_HOME", "Library/Caches"); }
std::string stateFolder() { return userFolder("XDG_STATE_HOME", "Library/Application Support"); }
#else
std::string cacheFolder() { return userFolder("XDG_CACHE_HOME", ".cache"); }
std::string stateFolder() { return userFolder("XDG_STATE_HOME", ".local/state"); }
#endif

}  // namespace relata::platform
