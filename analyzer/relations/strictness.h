#pragma once

#include <cstdint>
#include <vector>

#include "expand/core/core.h"
#include "relations/definitions.h"

namespace relata::relations {

/// Whether a call with `count` arguments raises an error on a logic variable at `index`.
bool needsValue(const core::Primitive& primitive, std::size_t index, std::size_t count);

/// Local names that evaluating `expr` is certain to hand to a procedure such as `+` or `car`,
/// which raises an error on a logic variable. It looks a few calls deep, and may miss some.
std::vector<const core::Binding*> strictNamesIn(const core::Expr& expr,
                                                const Definitions& definitions, std::uint32_t form,
                                                Moment moment);

}  // namespace relata::relations
