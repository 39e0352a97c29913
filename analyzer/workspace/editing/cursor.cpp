#include "workspace/editing/cursor.h"

#include <algorithm>
#include <string>
#include <unordered_set>
#include <utility>

#include "syntax/walk.h"

namespace relata::workspace {
namespace {

/// No program is likely to use it, and it makes a symbol of whatever it is joined to.
constexpr std::string_view placeholder = "ǂ";

}  // namespace

std::vector<VisibleName> Cursor::visibleNames() const {
  std::vector<LocalScope> scopes;
  for (const LocalScope& scope : program->scopes) {
    if (scope.span.file == program->entry->file.get() && scope.span.touches(offset)) {
      scopes.push_back(scope);
    }
  }
  std::ranges::stable_sort(scopes, {},
                           [](const LocalScope& scope) { return scope.span.text().size(); });
  std::vector<VisibleName> names;
  std::unordered_set<Symbol> seen{path.back()->name};
  for (const LocalScope& scope : scopes) {
    for (const core::Binding* binding : scope.bindings) {
      if (!binding->generated && seen.insert(binding->name).second) {
        names.push_back({binding->name, binding});
      }
    }
  }
  for (const VisibleName& name : program->topLevelNames) {
    if (seen.insert(name.name).second) names.push_back(name);
  }
  return names;
}

Cursor cursorAt(const Revision& revision, std::uint32_t offset,
                const std::stop_token& cancellation) {
  const SourceFile& file = *revision.file();
  std::string text(file.text());
  text.insert(offset, placeholder);
  auto typed = std::make_shared<const SourceFile>(file.path(), std::move(text));
  Cursor cursor{revision.expand(std::move(typed), {}, cancellation), offset};
  cursor.path = pathAt(*cursor.program->entry, offset + 1);
  if (isInComment(*cursor.program->entry, offset + 1)) cursor.path.clear();
  return cursor;
}

bool isQuoted(std::span<const Datum* const> path) {
  int level = 0;
  for (const Datum* datum : path.first(path.empty() ? 0 : path.size() - 1)) {
    if (level == 0 && datum->startsWith("quote")) return true;
    if (datum->startsWith("quasiquote")) ++level;
    if (level > 0 && (datum->startsWith("unquote") || datum->startsWith("unquote-splicing"))) {
      --level;
    }
  }
  return level > 0;
}

}  // namespace relata::workspace
