#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "expand/scopes/names.h"

namespace relata::expand {

/// What other forms need to know of a record type.
struct RecordShape {
  /// The variable that holds the type.
  const Datum* type = nullptr;
  /// The variable that holds its R6RS constructor descriptor; null if no protocol applies.
  const Datum* descriptor = nullptr;
  /// Those of its ancestors first.
  std::vector<Symbol> fields = {};
  bool hasGuard = false;
  /// It extends a type that is known only as a value, so `fields` lacks some.
  bool hasUnknownParent = false;
};

/// The record types that have been declared, by the binding of their names.
class RecordShapes {
 public:
  void add(const Datum& name, Scope& scope, RecordShape shape);
  /// The variables in the result mean the same in `scope` as at the declaration.
  std::optional<RecordShape> find(Names& names, DatumFactory& data, const Datum& name,
                                  Scope& scope) const;

 private:
  struct Declaration {
    const Datum* name = nullptr;
    Scope* scope = nullptr;
    RecordShape shape;
  };
  std::unordered_map<Symbol, std::vector<Declaration>> declarations_;
};

}  // namespace relata::expand
