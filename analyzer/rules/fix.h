#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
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

/// The fixes of `diagnostic`, one of the program's `diagnostics`, that remove it and add no error.
/// Each costs a check of the whole file, so ask only when they are to be shown.
std::vector<Fix> workingFixes(const Program& program, std::span<const Diagnostic> diagnostics,
                              const Diagnostic& diagnostic, const Reload& reload,
                              const CheckOptions& options);
/// Leaves each of the program's `diagnostics` only such fixes. Those of different top-level forms
/// are tried together, and past a fixed number of checks the untried ones are dropped.
void keepWorkingFixes(const Program& program, std::vector<Diagnostic>& diagnostics,
                      const Reload& reload, const CheckOptions& options);

/// Applies each diagnostic's first working fix, the unsafe ones only on request, and checks again
/// until nothing changes. Writes no file. The fixes of what remains are yet to be checked.
FixResult fixAll(std::shared_ptr<const Program> program, const Reload& reload,
                 const CheckOptions& options, bool unsafeFixes);

}  // namespace relata::rules
