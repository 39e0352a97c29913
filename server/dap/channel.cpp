#include "dap/channel.h"

#include <utility>

#include "base/printable.h"
#include "rpc/error.h"

namespace relata::dap {
namespace {

Json requestIn(rpc::FramedMessage message) {
  try {
    if (message.fault) return message.fault->what();
    Json request = rpc::parseMessage(std::move(message.body));
    const Field fields(request, "message");
    fields["seq"].integer();
    fields["command"].text();
    return request;
  } catch (const rpc::Error& error) {
    return error.what();
  }
}

}  // namespace

void Channel::feed(std::string_view bytes) {
  frames_.feed(bytes);
  while (std::optional<rpc::FramedMessage> message = frames_.next()) {
    Json request = requestIn(std::move(*message));
    const std::string command = request.is_object() ? request["command"].get<std::string>() : "";
    const std::lock_guard lock(mutex_);
    requests_.push_back(std::move(request));
    ++waiting_;
    if (command == "disconnect" || command == "terminate") ending_.request_stop();
    arrived_.notify_one();
  }
}

void Channel::close() {
  const std::lock_guard lock(mutex_);
  isClosed_ = true;
  ending_.request_stop();
  arrived_.notify_one();
}

std::optional<Json> Channel::take() {
  std::unique_lock lock(mutex_);
  arrived_.wait(lock, [&] { return isClosed_ || !requests_.empty(); });
  if (requests_.empty()) return std::nullopt;
  std::optional<Json> request(std::in_place, std::move(requests_.front()));
  requests_.pop_front();
  --waiting_;
  return request;
}

void Channel::send(Json message, Json body) {
  message["seq"] = ++lastSent_;
  if (!body.is_null()) message["body"] = std::move(body);
  write_(rpc::framed(rpc::printMessage(message)));
}

void Channel::respond(const Json& request, Json body) {
  send({{"type", "response"},
        {"request_seq", request["seq"]},
        {"command", request["command"]},
        {"success", true}},
       std::move(body));
}

void Channel::refuse(const Json& request, std::string_view reason) {
  send({{"type", "response"},
        {"request_seq", request["seq"]},
        {"command", request["command"]},
        {"success", false},
        {"message", reason}},
       Json::object());
}

void Channel::event(std::string_view name, Json body) {
  send({{"type", "event"}, {"event", name}}, std::move(body));
}

void Channel::output(std::string_view category, std::string_view text) {
  event("output", {{"category", category}, {"output", printableLines(text)}});
}

}  // namespace relata::dap
