#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "expand/core/program.h"
#include "language/goals.h"
#include "syntax/document.h"

namespace relata::workspace {

/// A printed answer, read back and taken apart.
struct AnswerParts {
  /// Keeps the data alive.
  std::shared_ptr<const Document> document;
  /// One for each variable of the query.
  std::vector<const Datum*> values = {};
  /// Such as `(sym _.0 _.1)` and `(=/= ((_.0 a)))`.
  std::vector<const Datum*> constraints = {};
};

/// Nothing for an answer that is very long, or does not read back in the query's shape.
std::optional<AnswerParts> partsOfAnswer(const Program& program, const core::Run& query,
                                         const std::string& answer);

/// The constraint whose label heads a part of an answer, or null.
const BuiltinGoal* constraintOf(const Datum& section);

/// Whether a symbol is `_.0`, `_0` or the like, which stands for any value.
bool isReifiedVariable(const Datum& datum);

/// One short phrase for each variable or group, such as "_.0 is a symbol".
std::vector<std::string> constraintsInWords(const AnswerParts& answer);

}  // namespace relata::workspace
