#include "lsp/server.h"

#include <utility>

#include "lsp/session.h"

namespace relata::lsp {

Server::Server(workspace::Environment environment, std::function<void(std::string_view)> send,
               Threading threading, std::string cacheFolder)
    : session_(std::make_unique<Session>(std::move(environment), std::move(send), threading,
                                         std::move(cacheFolder))) {}

Server::~Server() = default;

void Server::useEngine(evaluate::Engine engine,
                       std::shared_ptr<const evaluate::ExternalEngine> external) {
  session_->useEngine(engine, std::move(external));
}

void Server::receive(std::string_view bytes) { session_->receive(bytes); }
bool Server::isOver() const { return session_->isOver(); }
int Server::exitStatus() const { return session_->exitStatus(); }

}  // namespace relata::lsp
