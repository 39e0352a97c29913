#pragma once

#include <string>

#include "expand/modules/loader.h"

namespace relata::expand {

/// Racket's `require`, or the `import` of R6RS, R7RS, Chez Scheme, Guile and Chicken.
enum class ImportSyntax : bool { Require, Library };

/// Finds what `specification` names, and binds its exports in the module at `place`.
void importInto(Loader& loader, const Datum& specification, ImportSyntax syntax,
                const FormPosition& place);

/// Whether all the names of a library are in the lists of analyzer/prelude/names.
bool isListedLibrary(std::string_view path);

/// `(a b (6))` as "a/b".
std::string libraryPath(const Datum& name);

/// Imports what the `#lang` line of the document at `place` brings.
void importLanguage(Loader& loader, const FormPosition& place);

/// Gives names in `scope` the meanings that the prelude has for `variant`, such as `r7rs`.
void importVariant(Loader& loader, std::string_view variant, Scope& scope);

/// Whether `head` starts a part of `require` or `provide` that is for another phase.
bool isPhaseShift(std::string_view head);

}  // namespace relata::expand
