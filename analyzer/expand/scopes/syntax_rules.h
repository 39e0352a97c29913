#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "expand/scopes/scope.h"

namespace relata::expand {

/// A macro given by patterns and templates.
struct Macro {
  struct Rule {
    const Datum* pattern = nullptr;
    const Datum* output = nullptr;
    /// The output is code that computes the expansion.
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

/// What a pattern variable matched: a datum, or one capture for each turn of an ellipsis.
struct Capture {
  const Datum* datum = nullptr;
  std::vector<Capture> turns = {};
};

struct PatternVariable {
  const Datum* name = nullptr;
  /// The ellipses around it in the pattern.
  std::size_t depth = 0;
  Capture capture = {};
};
using PatternVariables = std::vector<PatternVariable>;

/// The marks that one use of a macro puts on the names of templates.
class Renaming {
 public:
  Renaming(const Datum& use, DatumFactory& data) : use_(&use), data_(&data) {}

  const Datum& use() const { return *use_; }
  /// For a name that has the mark `previous` in a template that stands in `scope`.
  std::uint32_t markFor(std::uint32_t previous, Scope& scope);

 private:
  const Datum* use_;
  DatumFactory* data_;
  std::vector<std::uint32_t> marks_;
};

struct Transcription {
  /// Null when no rule matches.
  const Macro::Rule* rule = nullptr;
  /// Null unless the rule has a template.
  const Datum* output = nullptr;
};

/// Applies the first rule that matches `use`, a list in `scope`.
Transcription transcribe(const Macro& macro, const Datum& use, Scope& scope, const Scopes& scopes,
                         DatumFactory& data);

/// The steps of `transcribe` one by one, for `syntax-case`. They ignore the rules of `macro`.
PatternVariables variablesOfPattern(const Macro& macro, const Datum& pattern);
std::optional<PatternVariables> matchPattern(const Macro& macro, const Datum& pattern,
                                             const Datum& input, Scope& scope, const Scopes& scopes,
                                             DatumFactory& data);
const Datum& fillTemplate(const Macro& macro, const Datum& output,
                          const PatternVariables& variables, Renaming& renaming,
                          DatumFactory& data);

}  // namespace relata::expand
