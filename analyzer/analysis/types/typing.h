#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "analysis/types/classes.h"

namespace relata::analysis::types {

/// The part of a relation's signature that each call gets a copy of, as a graph.
struct Scheme {
  struct Node {
    /// `Form::parts` is an index into `links`.
    std::vector<Form> forms;
  };
  /// For each parameter its node, or `none` when all callers share its class.
  std::vector<std::uint32_t> parameters = {};
  std::vector<Node> nodes = {};
  std::vector<std::uint32_t> links = {};

  bool isGeneric(std::uint32_t parameter) const {
    return parameter < parameters.size() && parameters[parameter] != none;
  }
};

/// How terms are read.
enum class Reading : std::uint8_t {
  /// As a person means them: a tagged list is no pair, and a constrained variable is its sort.
  Types,
  /// As the unifier does, so that two symbols that can ever meet are in one class.
  Meetings,
};

/// Where a pattern stands.
struct Placement {
  ClassId in = none;
  /// A symbol that is a tag there. `in` is then the class of its list, which has this many parts.
  bool isTag = false;
  bool dotted = false;
  std::uint16_t parts = 0;
};

/// Applies statements to classes. The first classes are those of the variables.
class Typing {
 public:
  Typing(const Patterns& patterns, Reading reading);

  /// `callee` is for a call. Plain data waits for `readData`.
  void apply(const Statement& statement, const Scheme& callee);
  /// Adds the data that waits, each list in the form that its class now has for it.
  void readData();
  void dropData() { waiting_.clear(); }
  /// From now on a variable does not join two tagged types that have terms in common, as the
  /// variable of a quine would.
  void keepTypesApart() { keepsTypesApart_ = true; }

  /// The key of a list's items from `item` on as a tagged form, or of an atom.
  FormKey taggedKey(const Pattern& list, std::uint32_t item = 0) const;
  static FormKey atomKey(const Pattern& atom);
  /// The tagged form of a class that those items fit, perhaps by its tail or theirs; or `none`.
  FormId taggedFormFor(ClassId in, const Pattern& list, std::uint32_t item) const;

  Classes classes;
  /// By pattern; recorded unless it is empty.
  std::vector<Placement> placements;

 private:
  void applyCall(const Statement& call, const Scheme& callee);
  ClassId classOf(PatternId id);
  void impose(ClassId in, PatternId id);
  bool startsTag(ClassId in, const Pattern& list, std::uint32_t item) const;
  void imposeList(ClassId in, PatternId id, std::uint32_t item);
  void imposeTagged(ClassId in, PatternId id, std::uint32_t item, FormId form);
  void imposeScheme(ClassId in, const Scheme& scheme, std::uint32_t node);
  bool staysApart(ClassId one, ClassId other) const;
  void place(PatternId id, const Placement& placement);

  const Patterns& patterns_;
  Reading reading_;
  bool readsData_ = false;
  bool keepsTypesApart_ = false;
  std::vector<std::pair<ClassId, PatternId>> waiting_;
  /// The class of each node of the scheme that is being copied.
  std::vector<ClassId> copies_;
};

}  // namespace relata::analysis::types
