#pragma once

#include <map>
#include <vector>

#include "analysis/types/types.h"
#include "base/diagnostic.h"

namespace relata::analysis::types {

/// What the `type` and `signature` directives of a program say.
struct Declared {
  Grammar grammar = builtinGrammar();
  std::map<RelationId, Signature> signatures = {};
  /// The symbols in them, without their identities.
  std::vector<TagOccurrence> tags = {};
  /// The directives that cannot be used, and why. A type with a fault holds any term.
  std::vector<Note> faults = {};

  bool empty() const { return grammar.size() == builtinTypeCount && signatures.empty(); }
};

Declared readDeclared(const Program& program, const relations::Model& model);

/// The constructors of a type and of all that it includes. Each `Include` left is a built-in type.
std::vector<const Constructor*> alternativesOf(const Grammar& grammar, TypeId type);

}  // namespace relata::analysis::types
