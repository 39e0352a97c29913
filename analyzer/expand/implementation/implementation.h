#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "meaning/tables/dialects.h"
#include "syntax/document.h"

namespace relata::expand {

/// An `Implementation::difference` for when nothing more is known.
constexpr std::string_view anyDifference = "the order and the printed form of answers may differ";

/// A miniKanren implementation, known by what it defines.
struct Implementation {
  /// The nearest one.
  Dialect dialect = Dialect::Faster;
  /// How it may differ from that dialect's reference; empty when it does not.
  std::string_view difference = {};
  bool hasElse = false;
  /// Its `fresh` makes the names of nominal logic, and its `exist` makes variables.
  bool isNominal = false;
};

std::optional<Implementation> recogniseImplementation(const Document& document);

/// Whether `document` adds built-in forms, such as `project`, to an implementation in another file.
bool extendsImplementation(const Document& document);

/// Whether the solver stands in for an implementation's definition of `name`.
bool isNativeName(std::string_view name);

/// Whether a definition works on the implementation's streams, which the solver does not have.
bool usesSearchInternals(const Datum& definition);

/// Why the name of such a definition is opaque.
std::string searchInternalReason(std::string_view name);

}  // namespace relata::expand
