#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "lsp/connection/client.h"
#include "lsp/connection/preferences.h"
#include "lsp/publisher.h"
#include "lsp/scheduler.h"
#include "lsp/server.h"
#include "rpc/endpoint.h"
#include "workspace/documents/workspace.h"

namespace relata::lsp {

/// The message loop's side of `Server`: the lifecycle, and the notifications that change state.
/// It never analyses or evaluates, so it is always ready for the next message.
class Session : private rpc::Handler {
 public:
  Session(workspace::Environment environment, rpc::Endpoint::Send send, Threading threading,
          std::string cacheFolder);
  ~Session() override;

  void useEngine(evaluate::Engine engine,
                 std::shared_ptr<const evaluate::ExternalEngine> external) {
    initialPreferences_.engine = engine;
    initialPreferences_.external = std::move(external);
    preferences_ = initialPreferences_;
  }
  void receive(std::string_view bytes) { endpoint_.receive(bytes); }
  bool isOver() const;
  int exitStatus() const { return phase_ == Phase::ShutDown ? 0 : 1; }

 private:
  enum class Phase : std::uint8_t { Starting, Running, ShutDown };

  // session.cpp
  void onRequest(const std::string& method, Json params, rpc::Reply& reply) override;
  void onNotification(const std::string& method, const Json& params) override;
  void initialize(const Field& params, rpc::Reply& reply);
  void initialized(const Field& params);
  void finishWork(const rpc::Reply* keep);

  // sync.cpp
  void didOpen(const Field& params);
  void didChange(const Field& params);
  void didClose(const Field& params);
  void didChangeDisk(const Field& params);
  void didChangeFolders(const Field& params);
  void didChangeConfiguration(const Field& params);
  void fetchPreferences();
  void applyPreferences(const Json& section);
  /// `edited` is the path of the file that the client changed itself, and so knows to ask about.
  void announce(const workspace::Workspace::Refreshed& files, std::string_view edited = {});

  rpc::Endpoint endpoint_;
  Client client_;
  workspace::Workspace workspace_;
  /// What `initialize` set, on which later settings build.
  Preferences initialPreferences_;
  Preferences preferences_;
  Phase phase_ = Phase::Starting;
  bool exited_ = false;
  /// 0 unless the client's process can be watched.
  std::int32_t clientProcess_ = 0;

  /// Last, so that their threads end first.
  Publisher publisher_;
  RequestScheduler scheduler_;
};

}  // namespace relata::lsp
