#pragma once

#include <vector>

#include "analysis/symbolic/components.h"
#include "analysis/types/declared.h"
#include "analysis/types/typing.h"

namespace relata::analysis::types {

/// The well-typing of a program's relations, callees first. A parameter whose terms hold no symbol
/// is generic: each call gets a copy of its type, so that `appendo` does not join its callers'.
/// All callers share the class of any other, so a grammar of tags exists once.
class Inference {
 public:
  /// Leaves out the queries. With `declared`, its signatures stand in for inferred ones.
  Inference(const Patterns& patterns, const Components& components, Reading reading,
            const Declared* declared = nullptr);

  /// For types, only those that are meant to succeed.
  void addQueries();

  Typing typing;
  /// By relation.
  std::vector<Scheme> schemes;

 private:
  void seed(const Declared& declared);
  void seedConstructor(ClassId in, const Constructor& constructor, const Grammar& grammar);
  void apply(const Statement& statement);
  void generalize(std::span<const RelationId> members);
  bool isCopiable(ClassId root) const;
  std::uint32_t copyInto(Scheme& scheme, std::vector<ClassId>& copied, ClassId root) const;

  const Patterns& patterns_;
  Reading reading_;
  /// The class of the first declared type; the others follow it.
  ClassId firstDeclared_ = none;
};

}  // namespace relata::analysis::types
