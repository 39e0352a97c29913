#pragma once

#include "relations/relation_builder.h"

namespace relata::relations {

/// What the value of host code can be, judged by the constructors that it ends in. A short look
/// into the procedures that it calls finds, for one, that a numeral built from a number is a list.
Sorts resultSortsOf(const core::Expr& expr, const Definitions& definitions, std::uint32_t form,
                    Moment moment);

}  // namespace relata::relations
