#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/types/grammar.h"

/// Types as text, in the syntax of the `type` and `signature` directives.
namespace relata::analysis::types {

/// As in a signature: `expr`, `(list-of symbol)`.
std::string typeText(const Grammar& grammar, TypeId type);
/// As in a `type` directive: `z`, `,number`, `(closure ,symbol ,expr ,env)`.
std::string constructorText(const Grammar& grammar, const Constructor& constructor);
/// A pattern with a different variable for each field, named as the user names them:
/// `(closure ,x ,body ,env)`. The names are added to `variables`, and those in it are avoided.
std::string patternText(const Grammar& grammar, const Constructor& constructor,
                        std::vector<std::string>& variables);
/// `(expr env value)`.
std::string signatureText(const Grammar& grammar, std::span<const TypeId> parameters);

/// The named types that `roots` are or reach, without the built-in ones, the nearest first.
std::vector<TypeId> namedTypesIn(const Grammar& grammar, std::span<const TypeId> roots);
/// `env = () | ((,symbol . ,value) . ,env)`, for a named type. A long one has several lines, and
/// each after the first starts with spaces and `|`.
std::vector<std::string> definitionLines(const Grammar& grammar, TypeId type);

/// Whole comment lines, without indentation or line ends. A signature goes directly above its
/// relation, and needs a directive, anywhere in the program, for each of its `namedTypesIn`.
std::vector<std::string> typeDirective(const Grammar& grammar, TypeId type);
std::string signatureDirective(const Grammar& grammar, std::span<const TypeId> parameters);

}  // namespace relata::analysis::types
