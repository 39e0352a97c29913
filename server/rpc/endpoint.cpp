#include "rpc/endpoint.h"

#include <exception>
#include <optional>
#include <utility>

#include "base/text.h"

namespace relata::rpc {
namespace {

Json errorObject(const Error& error) {
  return {{"code", static_cast<int>(error.code())}, {"message", error.what()}};
}

bool isRequestId(const Json& id) { return id.is_number() || id.is_string(); }

}  // namespace

Reply::Reply(Endpoint& endpoint, Json id, std::stop_token cancellation)
    : endpoint_(&endpoint), id_(std::move(id)), cancellation_(std::move(cancellation)) {}

Reply::Reply(Reply&& other) noexcept
    : endpoint_(std::exchange(other.endpoint_, nullptr)),
      id_(std::move(other.id_)),
      cancellation_(std::move(other.cancellation_)) {}

// NOLINTNEXTLINE(bugprone-exception-escape): JSON throws only for a type that does not exist.
Reply::~Reply() {
  if (endpoint_ != nullptr) fail({ErrorCode::InternalError, "the server dropped the request"});
}

void Reply::send(Json result) {
  if (endpoint_ == nullptr) return;
  std::exchange(endpoint_, nullptr)->answer(id_, "result", std::move(result));
}

void Reply::fail(const Error& error) {
  if (endpoint_ == nullptr) return;
  std::exchange(endpoint_, nullptr)->answer(id_, "error", errorObject(error));
}

Endpoint::Endpoint(Send send, Handler& handler) : send_(std::move(send)), handler_(handler) {}

void Endpoint::receive(std::string_view bytes) {
  frames_.feed(bytes);
  while (std::optional<FramedMessage> frame = frames_.next()) {
    if (frame->fault) {
      refuse(nullptr, *frame->fault);
      continue;
    }
    try {
      dispatch(parseMessage(std::move(frame->body)));
    } catch (const Error& error) {
      refuse(nullptr, error);
    }
  }
}

void Endpoint::dispatch(Json message) {
  if (!message.is_object()) throw Error(ErrorCode::InvalidRequest, "a message must be an object");
  if (!message.contains("method") && (message.contains("result") || message.contains("error"))) {
    return dispatchResponse(message);
  }
  const bool isRequest = message.contains("id");
  const Json& id = message["id"];
  if (isRequest && !isRequestId(id)) {
    throw Error(ErrorCode::InvalidRequest, "id must be a number or a string");
  }
  if (message["jsonrpc"] != "2.0" || !message["method"].is_string()) {
    return refuse(id,
                  {ErrorCode::InvalidRequest, R"(a message needs "jsonrpc": "2.0" and a method)"});
  }
  const auto& method = message["method"].get_ref<const std::string&>();
  if (isRequest) return dispatchRequest(id, method, std::move(message["params"]));
  if (method == "$/cancelRequest") return cancel(message["params"]);
  handler_.onNotification(method, message["params"]);
}

void Endpoint::dispatchRequest(const Json& id, const std::string& method, Json params) {
  const std::stop_source cancellation;
  {
    std::unique_lock lock(mutex_);
    if (!unanswered_.emplace(printMessage(id), cancellation).second) {
      lock.unlock();
      return refuse(id, {ErrorCode::InvalidRequest, "a request with this id is under way"});
    }
  }
  Reply reply(*this, id, cancellation.get_token());
  try {
    handler_.onRequest(method, std::move(params), reply);
  } catch (const Error& error) {
    reply.fail(error);
  } catch (const std::exception& fault) {
    reply.fail({ErrorCode::InternalError, format("{} failed: {}", method, fault.what())});
  }
}

void Endpoint::dispatchResponse(const Json& message) {
  if (!message.contains("id") || !message["id"].is_number_integer()) return;
  std::unique_lock lock(mutex_);
  const auto awaited = awaited_.extract(message["id"].get<std::int64_t>());
  lock.unlock();
  if (awaited && message.contains("result")) awaited.mapped()(message["result"]);
}

void Endpoint::cancel(const Json& params) {
  if (!params.is_object() || !params.contains("id")) return;
  const std::lock_guard lock(mutex_);
  const auto found = unanswered_.find(printMessage(params["id"]));
  if (found != unanswered_.end()) found->second.request_stop();
}

void Endpoint::notify(std::string_view method, Json params) {
  write({{"method", method}, {"params", std::move(params)}});
}

void Endpoint::request(std::string_view method, Json params, OnResult onResult) {
  Json message = {{"method", method}};
  if (!params.is_null()) message["params"] = std::move(params);
  {
    const std::lock_guard lock(mutex_);
    if (onResult) awaited_.emplace(nextId_, std::move(onResult));
    message["id"] = nextId_++;
  }
  write(std::move(message));
}

void Endpoint::finishRequests(std::chrono::steady_clock::time_point deadline, const Reply* keep) {
  const auto idle = [&] { return unanswered_.size() == (keep != nullptr ? 1 : 0); };
  std::unique_lock lock(mutex_);
  if (answered_.wait_until(lock, deadline, idle)) return;
  for (auto& [id, cancellation] : unanswered_) cancellation.request_stop();
  answered_.wait(lock, idle);
}

void Endpoint::answer(const Json& id, const char* key, Json value) {
  const std::string bytes =
      framed(printMessage({{"jsonrpc", "2.0"}, {"id", id}, {key, std::move(value)}}));
  // The id is free before the client can see the reply, and nothing is written in between.
  const std::lock_guard order(writing_);
  {
    const std::lock_guard lock(mutex_);
    unanswered_.erase(printMessage(id));
  }
  answered_.notify_all();
  send_(bytes);
}

void Endpoint::refuse(const Json& id, const Error& error) {
  write({{"id", id}, {"error", errorObject(error)}});
}

void Endpoint::write(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string bytes = framed(printMessage(message));
  const std::lock_guard lock(writing_);
  send_(bytes);
}

}  // namespace relata::rpc
