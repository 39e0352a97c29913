#pragma once

#include <string_view>

#include "base/source.h"
#include "rpc/json.h"

namespace relata::lsp {

/// In the order of `ColumnUnit`.
constexpr std::string_view encodingNames[] = {"utf-8", "utf-16", "utf-32"};

/// What the client said that it can do.
struct Capabilities {
  ColumnUnit unit = ColumnUnit::Utf16;

  bool markdownHover = false;
  bool markdownCompletion = false;
  bool snippets = false;
  bool markdownSignature = false;
  bool parameterOffsets = false;
  bool symbolTree = false;
  bool prepareRename = false;
  bool versionedEdits = false;
  /// It takes a `CodeAction`, and not only a `Command`.
  bool actionLiterals = false;
  bool appliesEdits = false;
  bool showsLenses = false;
  bool relatedInformation = false;
  bool ruleLinks = false;
  bool diagnosticTags = false;
  /// It asks for diagnostics, and can be told to ask again.
  bool pullsDiagnostics = false;
  /// It asks, but would miss a change that comes from another file.
  bool pullsWithoutRefresh = false;

  bool configuration = false;
  bool registersConfiguration = false;
  bool registersWatchers = false;
  bool progress = false;
  bool refreshesLenses = false;
  bool refreshesHints = false;
  bool refreshesTokens = false;
  /// It implements the commands of the code lenses.
  bool ownsCommands = false;
  /// It also implements `relata.debug` and `relata.profile`.
  bool ownsDebugCommands = false;
};

/// From the parameters of `initialize`. What is not as the specification says counts as absent.
Capabilities readCapabilities(const rpc::Json& params);

}  // namespace relata::lsp
