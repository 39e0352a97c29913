#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "expand/core/program.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

/// A query that is not in the file, with the program that it was added to.
struct TypedQuery {
  std::shared_ptr<const Program> program;
  /// Null when the text is no query; `problem` then says why.
  const core::Run* run = nullptr;
  std::string problem = {};
};

/// Takes a `run` form, or else goals, whose unbound names become the variables of a `run*`.
TypedQuery expandTypedQuery(const Revision& revision, const std::string& text,
                            const std::stop_token& cancellation);

}  // namespace relata::workspace
