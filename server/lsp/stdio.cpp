#include "lsp/stdio.h"

#include <chrono>
#include <memory>
#include <optional>
#include <utility>

#include "host/configuration.h"
#include "host/disk.h"
#include "host/walk.h"
#include "lsp/connection/bundled_files.h"
#include "lsp/server.h"
#include "platform/memory.h"
#include "platform/path.h"
#include "platform/standard_streams.h"

namespace relata::lsp {
namespace {

/// How often a silent client is checked for being alive.
constexpr std::chrono::seconds clientCheckInterval{2};

workspace::ProjectSettings projectOnDisk(const std::string& path) {
  host::Configuration configuration = host::configurationIn(platform::folderOf(path));
  return {std::move(configuration.settings), configuration.exclude.excludes(path, false),
          std::move(configuration.file), std::move(configuration.faults)};
}

}  // namespace

int serveStandardStreams(const evaluate::Options& options) {
  platform::returnLargeBlocksToSystem();
  platform::StandardStreams streams;
  Server server(
      {std::make_shared<host::DiskFileSystem>(), projectOnDisk,
       [](const std::string& folder) { return host::walkSources(folder).paths; }},
      [&](std::string_view bytes) { streams.write(bytes); }, Threading::Background,
      defaultCacheFolder());
  server.useEngine(options.engine, options.external);
  while (!server.isOver()) {
    const std::optional<std::string_view> bytes = streams.read(clientCheckInterval);
    if (!bytes) break;
    server.receive(*bytes);
  }
  return server.exitStatus();
}

}  // namespace relata::lsp
