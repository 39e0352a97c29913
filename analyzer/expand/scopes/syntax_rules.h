#pragma once

#include <span>

#include "expand/scopes/scope.h"

namespace relata::expand {

/// A macro given by patterns and templates.
struct Macro {
  struct Rule {
    const Datum* pattern = nullptr;
    const Datum* output = nullptr;
    /// The output is code that computes the expansion, which Relata does not run.
    bool procedural = false;
    /// The output as written, until a use records the occurrences in it.
    const Datum* unvisited = output;
  };
  Symbol ellipsis = {};
  Items literals = {};
  std::span<Rule> rules = {};
  Scope* scope = nullptr;
};

/// Reads the transformer of a `define-syntax` or `define-syntax-rule` form:
/// `syntax-rules`, or a procedure that is one `syntax-case`. Null for any other.
Macro* readMacro(const Datum& definition, Scope& scope, DatumFactory& data, Arena& scratch);

/// The expansion of `use`, a list in `scope`; null when no rule matches.
const Datum* transcribe(const Macro& macro, const Datum& use, Scope& scope, const Scopes& scopes,
                        DatumFactory& data);

}  // namespace relata::expand
