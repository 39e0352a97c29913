#include "lsp/connection/progress.h"

#include <atomic>
#include <mutex>
#include <utility>

#include "base/text.h"

namespace relata::lsp {

struct Progress::Shared {
  Shared(Client& editor, std::string name, Json given)
      : client(editor), title(std::move(name)), token(std::move(given)) {}

  void begin() {
    const std::lock_guard lock(mutex);
    begun = true;
    send({{"kind", "begin"}, {"title", title}, {"percentage", 0}});
    // A client holds on to a token that it has granted until the work under it ends.
    if (ended) send({{"kind", "end"}});
  }
  void send(Json value) {
    if (begun)
      client.endpoint.notify("$/progress", {{"token", token}, {"value", std::move(value)}});
  }

  Client& client;
  std::string title;
  Json token;
  std::mutex mutex;
  bool begun = false;
  bool ended = false;
};

Progress::Progress(Client& client, std::string title, Json token)
    : client_(client),
      shared_(std::make_shared<Shared>(client, std::move(title), std::move(token))) {}

// NOLINTNEXTLINE(bugprone-exception-escape): JSON throws only for a type that does not exist.
Progress::~Progress() {
  const std::lock_guard lock(shared_->mutex);
  shared_->ended = true;
  shared_->send({{"kind", "end"}});
}

void Progress::report(std::size_t done, std::size_t total) {
  if (!std::exchange(started_, true)) {
    static std::atomic<unsigned> tokensMade = 0;
    if (!shared_->token.is_null()) {
      shared_->begin();
    } else if (client_.can.progress) {
      shared_->token = format("relata/{}", ++tokensMade);
      client_.endpoint.request("window/workDoneProgress/create", {{"token", shared_->token}},
                               [shared = shared_](const Json& /*result*/) { shared->begin(); });
    }
  }
  const std::size_t percentage = done * 100 / total;
  if (percentage <= percentage_) return;
  percentage_ = percentage;
  const std::lock_guard lock(shared_->mutex);
  shared_->send({{"kind", "report"}, {"percentage", percentage}});
}

}  // namespace relata::lsp
