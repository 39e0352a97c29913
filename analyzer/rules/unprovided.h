#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "expand/core/program.h"

/// What Relata supplies and the program's own miniKanren does not, so that Scheme would stop at it.
/// Nothing is said unless the entry imports the text of a miniKanren, and every import was read.
namespace relata::rules {

/// The text of the miniKanren that a program imports. It borrows the program.
class ImportedMiniKanren {
 public:
  explicit ImportedMiniKanren(const Program& program);

  /// False when there is no such text, or there may be more than was read.
  explicit operator bool() const { return core_ != nullptr; }
  /// The file that defines `conde` or `==`.
  std::string fileName() const;

  /// Whether `binding` is one of Relata's goals, goal forms or relations that no file provides.
  bool lacks(const core::Binding& binding) const;
  /// Null when no file defines `name`.
  const Datum* definitionOf(Symbol name) const;
  /// Whether some file teaches Scheme's reader new syntax, such as `#s`.
  bool extendsReader() const;

 private:
  bool mentions(Symbol name) const;

  const Program& program_;
  const Document* core_ = nullptr;
  /// Those that may provide a name in ways that `definitions_` does not show.
  std::vector<const Document*> libraries_;
  std::unordered_map<Symbol, const Datum*> definitions_;
};

/// The entry's first use of each name that its miniKanren lacks, in the order of the text.
std::vector<Occurrence> unprovidedNames(const Program& program);
bool isUnprovided(const Program& program, const core::Binding& binding);
/// A sentence that names them, for whoever runs the program; empty when there are none.
std::string suppliedNote(const Program& program);

}  // namespace relata::rules
