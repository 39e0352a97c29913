#pragma once

#include <memory>

#include "expand/core/program.h"

namespace relata {

/// Expands `entry` with the files that `program` was made from, as they were then, so that spans
/// compare equal between the two programs and stay valid as long as `program` does.
/// `entry` and `options` are those of `program`, with any changes.
std::shared_ptr<const Program> reexpand(const Program& program,
                                        std::shared_ptr<const Document> entry,
                                        const ExpandOptions& options);

}  // namespace relata
