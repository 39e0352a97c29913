#include "workspace/editing/cursor.h"

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "syntax/style.h"
#include "syntax/walk.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

/// No program is likely to use it, and it makes a symbol of whatever it is joined to.
constexpr std::string_view placeholder = "ǂ";

/// Which operand of a form holds the names that it binds, counted from 1; 0 for none.
std::size_t operandWithNames(const Datum& form) {
  const std::string_view head = headOf(form);
  const std::optional<unsigned> beforeBody = operandsBeforeBody(head);
  if (!beforeBody) return 0;
  if (head == "let" && form.items.size() > 2 && form.items[1]->isSymbol()) return 2;
  for (const std::string_view family : {"def", "lambda", "λ", "let", "run", "fresh", "exist"}) {
    if (head.starts_with(family)) return *beforeBody;
  }
  return 0;
}

/// Whether the last datum of `path` is a name that the first binds.
bool isBoundBy(std::span<const Datum* const> path) {
  const Datum& form = *path.front();
  const std::size_t operand = operandWithNames(form);
  if (operand == 0 || operand >= form.items.size()) return false;
  if (!headOf(form).starts_with("let")) return form.items[operand] == path[1];
  if (path.size() == 2) return form.items[1] == path[1];
  return path.size() == 4 && form.items[operand] == path[1] && !path[2]->items.empty() &&
         path[2]->items.front() == path[3];
}

}  // namespace

bool Cursor::isBinding() const {
  // The expander passes over a form that is not yet whole, so its shape is looked at too.
  for (std::size_t depth = 0; depth + 1 < path.size(); ++depth) {
    if (isBoundBy(std::span(path).subspan(depth))) return true;
  }
  const Occurrence* written = occurrenceAt(*program, offset + 1);
  return written != nullptr && written->role == Occurrence::Role::Definition &&
         written->binding->kind != core::BindingKind::Projected;
}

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

core::Quoting quotingOf(std::span<const Datum* const> path) {
  int level = 0;
  for (const Datum* datum : path.first(path.empty() ? 0 : path.size() - 1)) {
    if (level == 0 && datum->startsWith("quote")) return core::Quoting::Quote;
    if (datum->startsWith("quasiquote")) ++level;
    if (level > 0 && (datum->startsWith("unquote") || datum->startsWith("unquote-splicing"))) {
      --level;
    }
  }
  return level > 0 ? core::Quoting::Quasiquote : core::Quoting::None;
}

}  // namespace relata::workspace
