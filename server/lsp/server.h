#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "evaluate/evaluate.h"
#include "workspace/documents/environment.h"

namespace relata::lsp {

/// With `Inline`, everything that a message causes has been sent when `receive` returns.
enum class Threading : bool { Inline, Background };

class Session;

/// The language server for one client, on any transport. One `Thread` calls all its members.
class Server {
 public:
  /// `send` takes one whole framed message. It is called from any thread, but never from two at
  /// once. `cacheFolder` is where the rules' pages and the bundled sources may be written for an
  /// editor to open; without it, nothing links to them.
  Server(workspace::Environment environment, std::function<void(std::string_view)> send,
         Threading threading, std::string cacheFolder = {});
  /// Gives the work under way a moment to finish and cancels the rest. Every request is answered.
  ~Server();

  /// The user's own choice, before the first message. Nothing else turns on an external engine.
  void useEngine(evaluate::Engine engine, std::shared_ptr<const evaluate::ExternalEngine> external);

  /// Takes the client's stream of framed messages, in pieces of any size. Never throws.
  void receive(std::string_view bytes);

  /// The client has sent `exit`, or its process is gone.
  bool isOver() const;
  /// 0 after `shutdown`, else 1.
  int exitStatus() const;

 private:
  std::unique_ptr<Session> session_;
};

}  // namespace relata::lsp
