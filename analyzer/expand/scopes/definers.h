#pragma once

#include <span>
#include <string_view>
#include <unordered_map>

#include "syntax/datum.h"

/// What text defines, as far as the built-in forms show it before anything is expanded.
namespace relata::expand {

/// Whether a use of the built-in form or bundled macro `name` may define or import names.
bool isBuiltinDefiner(std::string_view name);

/// By name, the last definition among `forms`, looking into `library`, `module` and `begin`.
std::unordered_map<Symbol, const Datum*> definitionsAmong(std::span<const Datum* const> forms);

}  // namespace relata::expand
