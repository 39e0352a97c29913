#include "lsp/stdio.h"

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "host/configuration.h"
#include "host/disk.h"
#include "host/walk.h"
#include "lsp/connection/bundled_files.h"
#include "lsp/server.h"
#include "rpc/standard_streams.h"

namespace relata::lsp {
namespace {

/// How often a silent client is checked for being alive.
constexpr std::chrono::seconds clientCheckInterval{2};

workspace::ProjectSettings projectOnDisk(const std::string& path) {
  host::Configuration configuration =
      host::configurationIn(std::filesystem::path(path).parent_path());
  return {std::move(configuration.settings), configuration.exclude.excludes(path, false),
          std::move(configuration.file), std::move(configuration.faults)};
}

/// Holds glibc to the threshold that it starts with. Left alone, it moves ever larger blocks into
/// each thread's heap, which then keeps them.
void returnLargeBlocksToSystem() {
#ifdef __GLIBC__
  constexpr int largeBlockBytes = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, largeBlockBytes);
#endif
}

}  // namespace

int serveStandardStreams() {
  returnLargeBlocksToSystem();
  rpc::StandardStreams streams;
  Server server(
      {std::make_shared<host::DiskFileSystem>(), projectOnDisk,
       [](const std::string& folder) { return host::walkSources(folder).paths; }},
      [&](std::string_view bytes) { streams.write(bytes); }, Threading::Background,
      defaultCacheFolder());
  while (!server.isOver()) {
    const std::optional<std::string_view> bytes = streams.read(clientCheckInterval);
    if (!bytes) break;
    server.receive(*bytes);
  }
  return server.exitStatus();
}

}  // namespace relata::lsp
