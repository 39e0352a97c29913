#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "syntax/document.h"
#include "workspace/documents/snapshot.h"

namespace relata::workspace {

struct OutlineItem {
  enum class Kind : std::uint8_t { Relation, Procedure, Variable, Macro, Module, Query, Test };
  Kind kind = Kind::Variable;
  /// One line that is not blank.
  std::string name;
  /// The parameters, where there are any.
  std::string detail = {};
  Span span = {};
  /// Inside `span`.
  Span nameSpan = {};
  std::vector<OutlineItem> children = {};
};

/// The definitions as they are written, in order. It needs no expansion, so it tells relations from
/// procedures by their first form.
std::vector<OutlineItem> writtenDefinitions(const Document& document);

/// Those, with what analysis knows of relations, and the file's queries and tests.
std::vector<OutlineItem> outlineOf(const Snapshot& snapshot);

}  // namespace relata::workspace
