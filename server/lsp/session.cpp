#include "lsp/session.h"

#include <chrono>
#include <exception>
#include <utility>
#include <vector>

#include "base/file_system.h"
#include "base/text.h"
#include "lsp/features/features.h"
#include "platform/process.h"

namespace relata::lsp {
namespace {

constexpr std::chrono::seconds gracePeriod{1};

Json registration(const char* method, Json options) {
  const Json entry = {{"id", method}, {"method", method}, {"registerOptions", std::move(options)}};
  return {{"registrations", Json::array({entry})}};
}

}  // namespace

Session::Session(workspace::Environment environment, rpc::Endpoint::Send send, Threading threading,
                 std::string cacheFolder)
    : endpoint_(std::move(send), *this),
      client_(endpoint_, std::move(cacheFolder)),
      workspace_(std::move(environment)),
      publisher_(client_, threading),
      scheduler_(client_, threading) {}

Session::~Session() { finishWork(nullptr); }

bool Session::isOver() const {
  return exited_ || (clientProcess_ != 0 && !platform::processExists(clientProcess_));
}

void Session::onRequest(const std::string& method, Json params, rpc::Reply& reply) {
  using rpc::ErrorCode;
  if (phase_ == Phase::ShutDown || exited_) {
    throw rpc::Error(ErrorCode::InvalidRequest, "the server has shut down");
  }
  if (method == "initialize") return initialize({params, "params"}, reply);
  if (phase_ == Phase::Starting) {
    throw rpc::Error(ErrorCode::ServerNotInitialized, "the first request must be initialize");
  }
  if (method == "shutdown") {
    phase_ = Phase::ShutDown;
    finishWork(&reply);
    return reply.send(nullptr);
  }
  const Method* known = findMethod(method);
  if (known == nullptr) {
    throw rpc::Error(ErrorCode::MethodNotFound, format("there is no request {}", excerpt(method)));
  }
  scheduler_.start(*known, std::move(params), workspace_, preferences_, reply);
}

void Session::onNotification(const std::string& method, const Json& params) {
  static constexpr std::pair<std::string_view, void (Session::*)(const Field&)> handlers[] = {
      {"initialized", &Session::initialized},
      {"textDocument/didOpen", &Session::didOpen},
      {"textDocument/didChange", &Session::didChange},
      {"textDocument/didClose", &Session::didClose},
      {"textDocument/didSave", &Session::didChangeDisk},
      {"workspace/didChangeWatchedFiles", &Session::didChangeDisk},
      {"workspace/didChangeWorkspaceFolders", &Session::didChangeFolders},
      {"workspace/didChangeConfiguration", &Session::didChangeConfiguration},
  };
  exited_ |= method == "exit";
  if (phase_ != Phase::Running || exited_) return;
  try {
    for (const auto& [name, handle] : handlers) {
      if (name == method) (this->*handle)({params, "params"});
    }
  } catch (const std::exception& fault) {
    client_.log(format("{} was ignored: {}", method, fault.what()));
  }
}

void Session::initialize(const Field& params, rpc::Reply& reply) {
  if (phase_ != Phase::Starting) {
    throw rpc::Error(rpc::ErrorCode::InvalidRequest, "the server is initialized already");
  }
  if (!params) params.reject("an object");
  const std::int32_t process = params["processId"] ? params["processId"].integer() : 0;
  std::vector<std::string> folders;
  for (const Field& folder : params["workspaceFolders"].items()) {
    folders.push_back(client_.uris.pathOf(folder["uri"].text()));
  }
  if (folders.empty() && params["rootUri"]) {
    folders.push_back(client_.uris.pathOf(params["rootUri"].text()));
  }

  phase_ = Phase::Running;
  // A client in another container has an id that means nothing here.
  clientProcess_ = process > 0 && platform::processExists(process) ? process : 0;
  client_.can = readCapabilities(params.json());
  for (const std::string& folder : folders) workspace_.addFolder(folder);
  reply.send(describeServer(client_.can));
  applyPreferences(params["initializationOptions"].json());
  initialPreferences_ = preferences_;
}

void Session::initialized(const Field& /*params*/) {
  if (client_.can.registersWatchers) {
    Json watchers = Json::array();
    const std::string sources = "**/*.{" + join(sourceExtensions, ",") + "}";
    for (const char* pattern : {sources.c_str(), "**/relata.toml"}) {
      watchers.push_back({{"globPattern", pattern}});
    }
    endpoint_.request("client/registerCapability",
                      registration("workspace/didChangeWatchedFiles", {{"watchers", watchers}}));
  }
  if (client_.can.registersConfiguration) {
    endpoint_.request("client/registerCapability",
                      registration("workspace/didChangeConfiguration", {{"section", "relata"}}));
  }
  fetchPreferences();
}

void Session::finishWork(const rpc::Reply* keep) {
  const auto deadline = std::chrono::steady_clock::now() + gracePeriod;
  publisher_.waitUntilIdle(deadline);
  endpoint_.finishRequests(deadline, keep);
  for (const auto& [path, file] : workspace_.openFiles()) file.revision->supersede();
}

}  // namespace relata::lsp
