#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "workspace/documents/revision.h"
#include "workspace/editing/pattern_completion.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/signature.h"

namespace relata::workspace {

struct Completion {
  /// Its name is as it must be written here.
  Signature signature;
  NameKind kind = NameKind::Variable;
};

struct Completions {
  /// The part of the name before the cursor.
  Span typed = {};
  /// Those that hold the typed letters in order, the likeliest first.
  std::vector<Completion> items = {};
  /// The same in a term, where there are no `items`.
  std::vector<PatternCompletion> patterns = {};
};

/// None in comments and literals, nor where a name is being bound.
Completions completionsAt(const Revision& revision, std::uint32_t offset,
                          const std::stop_token& cancellation);

struct CallHelp {
  Signature signature;
  /// The parameter for the argument at the cursor; nothing when there is one argument too many.
  std::optional<std::size_t> parameter = {};
};

/// For the innermost call or form whose arguments hold the cursor; nothing in the body of a form.
/// An editor shows the help over the lines above, so unless the user `asked` for it, it is given
/// only on the line where the call starts.
std::optional<CallHelp> callHelpAt(const Revision& revision, std::uint32_t offset, bool asked,
                                   const std::stop_token& cancellation);

}  // namespace relata::workspace
