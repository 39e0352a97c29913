#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "rpc/framing.h"
#include "rpc/json.h"

namespace relata::dap {

using rpc::Field;
using rpc::Json;

/// The messages of one debug session. One thread feeds it, and another takes requests and sends.
class Channel {
 public:
  explicit Channel(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  void feed(std::string_view bytes);
  /// The input has ended.
  void close();
  /// Stops as soon as the client asks to end the search, ahead of that request's turn.
  std::stop_token cancellation() const { return ending_.get_token(); }

  /// Costs one load.
  bool hasRequest() const { return waiting_.load(std::memory_order_relaxed) > 0; }
  /// Waits for an object with a `seq` and a `command`, or a string that says why a message was
  /// none. Nothing once closed.
  std::optional<Json> take();

  void respond(const Json& request, Json body = nullptr);
  void refuse(const Json& request, std::string_view reason);
  void event(std::string_view name, Json body = nullptr);
  /// `category` is `console`, `stdout` or `stderr`.
  void output(std::string_view category, std::string_view text);

 private:
  void send(Json message, Json body);

  std::function<void(std::string_view)> write_;
  rpc::FrameReader frames_;
  std::stop_source ending_;
  std::int64_t lastSent_ = 0;

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<Json> requests_;
  std::atomic<std::size_t> waiting_ = 0;
  bool isClosed_ = false;
};

}  // namespace relata::dap
