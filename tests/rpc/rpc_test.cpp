#include <gmock/gmock.h>

#include <atomic>
#include <latch>
#include <list>
#include <string>
#include <vector>

#include "base/limits.h"
#include "rpc/endpoint.h"
#include "rpc/work_queue.h"

namespace relata::rpc {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Each frame's body, or `!` and its fault's code, with `stream` fed in pieces of `step` bytes.
std::vector<std::string> framesOf(std::string_view stream, std::size_t step) {
  FrameReader reader;
  std::vector<std::string> frames;
  for (std::size_t at = 0; at < stream.size(); at += step) {
    reader.feed(stream.substr(at, step));
    while (const auto frame = reader.next()) {
      frames.push_back(frame->fault ? "!" + std::to_string(static_cast<int>(frame->fault->code()))
                                    : frame->body);
    }
  }
  return frames;
}

TEST(Framing, CutsTheStreamTheSameWayHoweverItArrives) {
  const std::string next = framed("next");
  const std::pair<std::string, std::vector<std::string>> cases[] = {
      {framed("é") + framed("") + next, {"é", "", "next"}},
      {"content-length:  2 \r\nContent-Type: x; charset=utf8\r\n\r\nab" + next, {"ab", "next"}},
      {"Content-Length: 2\n\nab\r\n" + next, {"ab", "next"}},
      {"Content-Length: two\r\n\r\nab" + next, {"!-32700", "next"}},
      {"Content-Length: -1\r\n\r\n" + next, {"!-32700", "next"}},
      {"Content-Length: 99999999999999999999999\r\n\r\n" + next, {"!-32700", "next"}},
      {"Content-Type: x\r\n\r\n{}" + next, {"!-32700", "next"}},
      {"hello\r\n" + next, {"!-32700", "next"}},
      {"Content-Length: 2\r\n\r\nabcd" + next, {"ab", "!-32700", "next"}},
      {std::string(9000, 'x') + next, {"!-32700", "next"}},
      {"Content-Length: 2\r\nContent-Type: x; charset=latin1\r\n\r\nab" + next,
       {"!-32700", "next"}},
      {"Content-Length: 5\r\n\r\nabc", {}},
  };
  for (const auto& [stream, frames] : cases) {
    for (const std::size_t step : {1, 7, 100'000}) {
      EXPECT_EQ(framesOf(stream, step), frames) << stream.substr(0, 80) << " by " << step;
    }
  }
}

TEST(Framing, RefusesAHugeMessageAtItsHeaderAndPassesOverItsBody) {
  FrameReader reader;
  reader.feed("Content-Length: " + std::to_string(limits::messageBytes + 1) + "\r\n\r\n");
  EXPECT_THAT(reader.next().value().fault.value().what(), HasSubstr("limit of 128 MB"));
  const std::string megabyte(1U << 20U, ' ');
  for (std::size_t sent = 0; sent < limits::messageBytes; sent += megabyte.size()) {
    reader.feed(megabyte);
    ASSERT_FALSE(reader.next());
  }
  reader.feed(" " + framed("next"));
  EXPECT_EQ(reader.next().value().body, "next");
}

TEST(Messages, ALoneSurrogateKeepsItsColumn) {
  EXPECT_EQ(parseMessage(R"(["\ud83d\ude00 \ud83d \ude00\ud83d", "\\ud83d"])"),
            Json::array({"😀 \uFFFD \uFFFD\uFFFD", "\\ud83d"}));
}

TEST(Messages, AFieldOfTheWrongTypeIsNamed) {
  const Json value = Json::parse(R"({"a": {"b": [1, -1, 1.5, 1e12]}})");
  const std::vector<Field> items = Field(value, "params")["a"]["b"].items();
  EXPECT_EQ(items[0].count(), 1U);
  EXPECT_EQ(items[3].count(), 0xFFFFFFFFU);
  EXPECT_THROW(items[2].count(), Error);
  EXPECT_THAT([&] { items[1].count(); },
              testing::ThrowsMessage<Error>(HasSubstr("params.a.b[1] must be a whole number")));
  EXPECT_FALSE(Field(value, "params")["missing"]["deeper"]);
}

/// Answers `echo`, holds on to `hold`, and mishandles the rest.
struct Peer : Handler {
  void onRequest(const std::string& method, Json params, Reply& reply) override {
    if (method == "hold") return held.push_back(std::move(reply));
    if (method == "throw") throw std::logic_error("a bug");
    if (method != "echo") return;
    reply.send(std::move(params));
    reply.send("again");
  }
  void onNotification(const std::string& method, const Json&) override { heard.push_back(method); }

  /// What is sent in return, each as its id and then its result or error code.
  std::vector<std::string> exchange(const std::string& body) {
    endpoint.receive(framed(body));
    return std::exchange(sent, {});
  }

  std::vector<std::string> sent;
  std::vector<std::string> heard;
  Endpoint endpoint{[this](std::string_view bytes) {
                      Json message = Json::parse(bytes.substr(bytes.find('{')));
                      const Json& outcome =
                          message.contains("error") ? message["error"]["code"] : message["result"];
                      sent.push_back(message["id"].dump() + " " + outcome.dump());
                    },
                    *this};
  std::list<Reply> held;
};

TEST(Endpoint, GivesEachMessageTheReplyThatJsonRpcPrescribes) {
  const std::pair<std::string, std::string> cases[] = {
      {R"({"jsonrpc":"2.0","id":"a","method":"echo","params":[1]})", R"("a" [1])"},
      {R"({"jsonrpc":"2.0","id":1,"method":"throw"})", "1 -32603"},
      {R"({"jsonrpc":"2.0","id":1,"method":"forget"})", "1 -32603"},
      {R"({"jsonrpc":"1.0","id":1,"method":"echo"})", "1 -32600"},
      {R"({"jsonrpc":"2.0","id":1,"method":7})", "1 -32600"},
      {R"({"jsonrpc":"2.0","id":1})", "1 -32600"},
      {R"({"jsonrpc":"2.0","id":{},"method":"echo"})", "null -32600"},
      {R"([{"jsonrpc":"2.0","id":1,"method":"echo"}])", "null -32600"},
      {R"({"jsonrpc":"2.0","id":1,"method":)", "null -32700"},
      {R"({"jsonrpc":"2.0","id":1,"method":"echo","params":[1e999]})", "null -32700"},
      {"{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"\xFF\"}", "null -32700"},
      {"", "null -32700"},
      {std::string(100'000, '['), "null -32600"},
  };
  Peer peer;
  for (const auto& [body, reply] : cases) {
    EXPECT_THAT(peer.exchange(body), ElementsAre(reply)) << body.substr(0, 80);
  }
}

TEST(Endpoint, NeverAnswersANotificationOrAResponse) {
  Peer peer;
  EXPECT_THAT(peer.exchange(R"({"jsonrpc":"2.0","method":"note"})"), IsEmpty());
  EXPECT_THAT(peer.exchange(R"({"jsonrpc":"2.0","id":9,"result":1})"), IsEmpty());
  EXPECT_THAT(peer.exchange(R"({"jsonrpc":"2.0","id":null,"error":{}})"), IsEmpty());
  EXPECT_THAT(peer.exchange(R"({"jsonrpc":"2.0","method":"$/cancelRequest","params":3})"),
              IsEmpty());
  EXPECT_THAT(peer.heard, ElementsAre("note"));
}

TEST(Endpoint, CancelsOnlyTheRequestWithThatId) {
  Peer peer;
  peer.exchange(R"({"jsonrpc":"2.0","id":1,"method":"hold"})");
  peer.exchange(R"({"jsonrpc":"2.0","id":"1","method":"hold"})");
  peer.exchange(R"({"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":"1"}})");
  EXPECT_FALSE(peer.held.front().cancellation().stop_requested());
  EXPECT_TRUE(peer.held.back().cancellation().stop_requested());
  peer.held.clear();
  EXPECT_THAT(peer.sent, ElementsAre("1 -32603", "\"1\" -32603"));
}

TEST(Endpoint, PassesOnTheResultOfItsOwnRequestOnce) {
  Peer peer;
  std::vector<Json> results;
  peer.endpoint.request("ask", nullptr, [&](const Json& result) { results.push_back(result); });
  peer.exchange(R"({"jsonrpc":"2.0","id":1,"result":5})");
  peer.exchange(R"({"jsonrpc":"2.0","id":1,"result":6})");
  EXPECT_EQ(Json(results), Json::array({5}));
}

TEST(WorkQueue, WithoutThreadsRunsEachTaskAtOnce) {
  bool ran = false;
  WorkQueue queue(0, WorkQueue::Priority::Normal);
  queue.post([&] { ran = true; });
  EXPECT_TRUE(ran);
}

TEST(WorkQueue, AddsThreadsWhileTasksOverlapAndFinishesThemAll) {
  std::latch together(3);
  std::atomic<int> finished = 0;
  {
    WorkQueue queue(3, WorkQueue::Priority::Low);
    for (int task = 0; task < 3; ++task) queue.post([&] { together.arrive_and_wait(); });
    for (int task = 0; task < 100; ++task) queue.post([&] { ++finished; });
  }
  EXPECT_EQ(finished, 100);
}

}  // namespace
}  // namespace relata::rpc
