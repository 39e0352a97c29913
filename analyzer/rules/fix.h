#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "expand/core/program.h"
#include "rules/check.h"

namespace relata::rules {

/// `text` after `edits`, which may come in any order and do not overlap.
std::string applyEdits(std::string_view text, std::vector<TextEdit> edits);

/// An edit that adds the directive that silences `diagnostic`, for an editor to offer.
Fix ignoreFix(const Diagnostic& diagnostic);
/// False when the diagnostic's line starts inside a string or a name, which that comment would
/// join.
bool canIgnore(const Diagnostic& diagnostic, const Document& document);

struct FixResult {
  /// The program of the fixed text, which is `program->entry->file`: the one given when nothing
  /// was fixed. It keeps the path, the encoding and the line ends.
  std::shared_ptr<const Program> program;
  /// What is left to report in it.
  std::vector<Diagnostic> remaining = {};
  std::size_t applied = 0;
};

/// Reads and expands a new version of the entry file.
using Reload = std::function<std::shared_ptr<const Program>(std::shared_ptr<const SourceFile>)>;

/// Applies each diagnostic's first fix, the unsafe ones only on request, and checks again until
/// nothing changes. A round that would add a syntax error is not applied. Writes no file.
FixResult fixAll(std::shared_ptr<const Program> program, const Reload& reload,
                 const CheckOptions& options, bool unsafeFixes);

}  // namespace relata::rules
