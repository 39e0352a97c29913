#pragma once

#include <set>
#include <unordered_map>
#include <vector>

#include "expand/implementation/form_graph.h"

/// The ways to change an implementation that leave the text of its definitions as it is.
namespace relata::expand {

/// The part of an implementation that a program depends on.
struct ReachedForms {
  std::set<std::size_t> indices;
  std::unordered_map<Symbol, const Datum*> byName;

  bool defines(const core::Binding& global) const {
    const auto found = byName.find(global.name);
    return found != byName.end() && found->second->span.contains(global.span);
  }
};

/// What may become code only when the program runs.
struct LateCode {
  /// The forms of the files that a `load` inside another form may read.
  std::vector<const Datum*> loaded;
  /// In a program that uses `eval`, all its quoted data.
  std::vector<const Datum*> quoted;
  /// The symbols in both, apart from those that are unquoted.
  std::vector<const Datum*> names;
  /// A use of `eval`, if the program also makes symbols or reads data; else empty.
  Span evaluatesAnyName = {};
};

LateCode lateCodeOf(const Program& program, const std::vector<ScannedForm>& scanned);

/// A place that may change what `reached` does; empty without one.
Span changeTo(const ReachedForms& reached, const Program& program, FormGraph& graph,
              const LateCode& late);

}  // namespace relata::expand
