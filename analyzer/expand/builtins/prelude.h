#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "language/dialects.h"
#include "syntax/document.h"

namespace relata::expand {

/// A file of analyzer/prelude, which Prelude.cmake builds into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};
std::span<const EmbeddedFile> embeddedFiles();

/// One definition of the prelude: a form that starts a line, with the comment directly above it.
/// A file whose name ends in a dialect or a host, as in `lists-trs1.scm`, is meant for that one.
/// A name such as `%typed:ann` is what `ann` means where that variant of the language is imported.
struct PreludeEntry {
  std::string_view name;
  std::string_view file;
  std::string_view comment;
  /// With the comment.
  std::string_view text;
  /// Its place in the whole prelude.
  std::uint32_t order = 0;
  bool isMacro = false;
  bool isRelation = false;
  bool isTest = false;
  /// One of the relations on binary numerals.
  bool isArithmetic = false;
  /// `eval`, or a procedure on syntax objects.
  bool callsExpander = false;
  std::optional<Dialect> dialect;
  std::optional<Host> host;
};

/// Sorted by name.
std::span<const PreludeEntry> preludeEntries();

/// Prefers the dialect's own definition, then the common one, then another dialect's.
const PreludeEntry* findInPrelude(std::string_view name, Dialect dialect, Host host);

/// A document of that one definition, read on first use and kept for the life of the process.
const std::shared_ptr<const Document>& documentOf(const PreludeEntry& entry);

enum class ForeignKind : std::uint8_t { None, Procedure, Syntax };

/// What `name` is in the real host, whether or not Relata has it.
ForeignKind foreignKindIn(Host host, std::string_view name);

/// The same for Guile.
ForeignKind foreignKindInGuile(std::string_view name);

/// The same for R7RS, other Schemes, and the internals and extensions of miniKanren libraries.
ForeignKind foreignKindElsewhere(std::string_view name);

}  // namespace relata::expand
