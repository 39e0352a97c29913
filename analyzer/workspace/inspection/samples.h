#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "evaluate/evaluate.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

/// A few calls of a top-level relation, such as `(appendo '(a) '(b) '(a b))`. They hold no
/// variable, so they can be pasted wherever a goal can stand, and each was seen to succeed.
std::vector<std::string> sampleCalls(const Revision& revision, std::string_view name,
                                     std::size_t arity, evaluate::Options options);

}  // namespace relata::workspace
