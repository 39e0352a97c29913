#include "analysis/types/types.h"

#include <algorithm>

namespace relata::analysis::types {

TypeId Types::typeOf(const core::Binding& variable) const {
  const auto found = variables.find(variable.id);
  return found != variables.end() ? found->second : none;
}

TypeId Types::expectedAt(const SourceFile& file, std::uint32_t offset) const {
  const TypedSpan* innermost = nullptr;
  for (const TypedSpan& term : terms) {
    if (term.span.file != &file || !term.span.touches(offset)) continue;
    if (innermost == nullptr || term.span.text().size() < innermost->span.text().size()) {
      innermost = &term;
    }
  }
  return innermost != nullptr ? innermost->type : none;
}

const TagOccurrence* Types::tagAt(const SourceFile& file, std::uint32_t offset) const {
  const auto found = std::ranges::find_if(tags, [&](const TagOccurrence& tag) {
    return tag.span.file == &file && tag.span.touches(offset);
  });
  return found != tags.end() ? &*found : nullptr;
}

}  // namespace relata::analysis::types
