#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "lsp/connection/client.h"

namespace relata::lsp {

/// Shows the user how far one request has come, from its first report until it is destroyed.
/// It uses the request's own token, or else asks a client that is able for a new one.
class Progress {
 public:
  Progress(Client& client, std::string title, Json token);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void report(std::size_t done, std::size_t total);

 private:
  /// The client may grant the token at any time, even after the work has ended.
  struct Shared;

  Client& client_;
  std::shared_ptr<Shared> shared_;
  bool started_ = false;
  std::size_t percentage_ = 0;
};

}  // namespace relata::lsp
