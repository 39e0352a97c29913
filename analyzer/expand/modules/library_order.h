#pragma once

#include <span>
#include <vector>

#include "expand/scopes/scope.h"

namespace relata::expand {

/// `forms`, which are expanded, with the body of each of `libraries` moved before the first form
/// that refers to one of its variables. One that nothing uses keeps its definitions, at the end.
std::vector<Pending*> withLibrariesAtFirstUse(std::span<Pending* const> forms,
                                              std::span<const Scope* const> libraries);

}  // namespace relata::expand
