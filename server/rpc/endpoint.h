#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <stop_token>
#include <string>
#include <string_view>

#include "rpc/error.h"
#include "rpc/framing.h"
#include "rpc/json.h"

namespace relata::rpc {

class Endpoint;

/// The duty to answer one request, on any thread, exactly once: a second answer is dropped, and
/// destroying it unanswered sends an error. It must not outlive its endpoint.
class Reply {
 public:
  Reply(Reply&& other) noexcept;
  Reply& operator=(Reply&&) = delete;
  ~Reply();

  void send(Json result);
  void fail(const Error& error);
  /// Stops when the client cancels the request, or the endpoint closes.
  std::stop_token cancellation() const { return cancellation_; }

 private:
  friend class Endpoint;
  Reply(Endpoint& endpoint, Json id, std::stop_token cancellation);

  Endpoint* endpoint_;
  Json id_;
  std::stop_token cancellation_;
};

/// Receives the peer's messages, in order, on the thread that calls `Endpoint::receive`.
class Handler {
 public:
  virtual ~Handler() = default;
  /// To answer later, move from `reply`. If this throws before then, that is the answer.
  virtual void onRequest(const std::string& method, Json params, Reply& reply) = 0;
  /// Must not throw.
  virtual void onNotification(const std::string& method, const Json& params) = 0;
};

/// One side of a JSON-RPC 2.0 connection, with LSP's framing and cancellation.
/// One thread calls `receive`; any may call the rest.
class Endpoint {
 public:
  /// Takes one whole framed message. Calls never overlap.
  using Send = std::function<void(std::string_view bytes)>;
  /// Called from `receive`, and only when the peer answers with a result. Must not throw.
  using OnResult = std::function<void(const Json& result)>;

  Endpoint(Send send, Handler& handler);

  /// Takes the stream in pieces of any size. Bad messages are answered here.
  void receive(std::string_view bytes);

  void notify(std::string_view method, Json params);
  void request(std::string_view method, Json params, OnResult onResult = {});

  /// Waits for the requests under way until `deadline`, then cancels them and waits for their
  /// replies. `keep`, if not null, is one that the caller will answer afterwards.
  void finishRequests(std::chrono::steady_clock::time_point deadline, const Reply* keep);

 private:
  friend class Reply;

  void dispatch(Json message);
  void dispatchRequest(const Json& id, const std::string& method, Json params);
  void dispatchResponse(const Json& message);
  void cancel(const Json& params);
  void answer(const Json& id, const char* key, Json value);
  void refuse(const Json& id, const Error& error);
  void write(Json message);

  Send send_;
  Handler& handler_;
  FrameReader frames_;
  std::mutex writing_;

  std::mutex mutex_;
  std::condition_variable answered_;
  /// By the printed id.
  std::map<std::string, std::stop_source> unanswered_;
  std::map<std::int64_t, OnResult> awaited_;
  std::int64_t nextId_ = 1;
};

}  // namespace relata::rpc
