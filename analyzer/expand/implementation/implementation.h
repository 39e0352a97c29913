#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "expand/scopes/datum_factory.h"
#include "language/dialects.h"
#include "syntax/document.h"

namespace relata::expand {

/// A miniKanren implementation, known by what it defines.
struct Implementation {
  /// The nearest one.
  Dialect dialect = Dialect::Faster;
  /// It is an installed package that the dialect is the reference for.
  bool isBundled = false;
  /// Its `conde` has the shape of that dialect's.
  bool hasUsualSearch = false;
  bool hasElse = false;
  /// Its `fresh` makes the names of nominal logic, and its `exist` makes variables.
  bool isNominal = false;
};

/// Whether `form` starts with a keyword of some Scheme that defines a macro, or any name. A file is
/// judged by these before it is loaded, when no name has a binding yet.
bool definesMacro(const Datum& form);
bool definesName(const Datum& form);

/// Visits `forms`, and in place of a `begin`, a module or a library, its parts.
template <class Visit>
void forEachTopLevelForm(Items forms, const Visit& visit) {
  for (const Datum* form : forms) {
    if (isAmong(headOf(*form), "begin module library define-library")) {
      forEachTopLevelForm(form->items, visit);
    } else {
      visit(*form);
    }
  }
}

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
