#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <stop_token>
#include <vector>

#include "expand/core/program.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

/// The file as it would be with a letter typed at the cursor. That gives half-written forms the
/// name they lack, so the scopes around the cursor are those of the code to come.
struct Cursor {
  /// Offsets before the cursor are the same as in the real file.
  std::shared_ptr<const Program> program;
  std::uint32_t offset = 0;
  /// From the top-level form to the name or literal being typed. Empty in a comment.
  std::vector<const Datum*> path = {};

  /// What is in scope here, inner names first, without the built-in names and those that are
  /// hidden.
  std::vector<VisibleName> visibleNames() const;
  /// Whether the name being typed is a new one, as after `define` or among the variables of
  /// `fresh`.
  bool isBinding() const;
};

Cursor cursorAt(const Revision& revision, std::uint32_t offset,
                const std::stop_token& cancellation);

/// The quote or quasiquote that makes data of the last datum of a path from a top-level form.
core::Quoting quotingOf(std::span<const Datum* const> path);

}  // namespace relata::workspace
