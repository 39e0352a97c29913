#pragma once

#include <memory>
#include <vector>

#include "base/arena.h"
#include "base/diagnostic.h"
#include "base/source.h"
#include "syntax/datum.h"
#include "syntax/token.h"

namespace relata {

/// One file, read. Reading always succeeds: unbalanced text is repaired by its indentation.
struct Document {
  std::shared_ptr<const SourceFile> file;
  /// What follows `#lang`; absent without one.
  Symbol language;
  /// The top-level data, up to any `#!eof`.
  std::vector<const Datum*> forms;
  /// Line, block and datum comments, in order, with their markers.
  std::vector<Span> comments;
  /// `syntax-error` diagnostics, one a fault.
  std::vector<Diagnostic> faults;
  /// The top-level forms whose shape the repair guessed. Only the fault is reported in them.
  /// An unclosed list takes in the white space after it, where the user is typing.
  std::vector<Span> repaired;
  /// Every token as written, comments and any text after `#!eof` included.
  std::vector<Token> tokens;
  Arena arena;
};

/// Reads a file through the tree-sitter grammar. `previous`, an earlier version of the same
/// file, only makes it faster.
std::shared_ptr<const Document> readDocument(std::shared_ptr<const SourceFile> file,
                                             const Document* previous = nullptr);

}  // namespace relata
