#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/arena.h"
#include "meaning/definitions.h"
#include "relations/model.h"

namespace relata::relations {

using meaning::Definition;
using meaning::Definitions;
using meaning::Moment;

/// The relation that is being lowered. One builder serves each in turn, and keeps its memory.
struct RelationBuilder {
  /// Where the text stands, and when it is used.
  std::uint32_t form = 0;
  Moment moment = 0;

  std::vector<VariableInfo> variables;
  std::vector<Alias> aliases;
  std::vector<Term> terms;
  std::vector<Goal> goals;
  std::vector<std::uint32_t> links;
  std::vector<RelationId> callees;
  /// The terms or children of the nodes under construction, innermost last.
  std::vector<std::uint32_t> stack;

  /// Moves the stack's items from `base` on into `links`.
  Range link(std::size_t base);
  /// Copies the builder into `relation`, and empties it.
  void finish(Relation& relation, Arena& arena);
};

}  // namespace relata::relations
