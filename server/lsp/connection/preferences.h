#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "rpc/json.h"
#include "workspace/documents/workspace.h"

namespace relata::lsp {

/// The user's editor settings. docs/protocol.md gives their names.
struct Preferences {
  workspace::Workspace::Defaults defaults = {};
  /// For evaluation that the user did not ask for.
  std::chrono::milliseconds glanceTime{300};
  std::chrono::milliseconds runTime{10'000};
  std::size_t memoryBytes = std::size_t{1024} << 20U;
  evaluate::Engine engine = evaluate::Engine::Auto;
  /// Set only by the server's command line, since a project's files can reach the settings.
  std::shared_ptr<const evaluate::ExternalEngine> external = {};
  bool answerHints = true;
  bool modeHints = true;
  bool queryLenses = true;
  bool testLenses = true;
  /// Whether to complete, format and navigate in files with no miniKanren. Racket has a language
  /// server of its own.
  bool servesPlainScheme = true;
  bool servesPlainRacket = false;

  bool operator==(const Preferences&) const = default;
};

/// The engine that a setting or a parameter names. `auto` leaves the choice with `base`. Throws
/// `rpc::Error` for `external` unless the server was started with it.
evaluate::Engine engineIn(const rpc::Field& field, const Preferences& base);

/// `base` with what `section` sets. Each bad value adds a sentence to `complaints`, and sets
/// nothing.
Preferences readPreferences(const rpc::Json& section, Preferences base,
                            std::vector<std::string>& complaints);

}  // namespace relata::lsp
