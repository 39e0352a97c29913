#include "workspace/editing/completion.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "syntax/style.h"
#include "syntax/write.h"
#include "workspace/editing/cursor.h"
#include "workspace/navigation/matching.h"
#include "workspace/navigation/tags.h"

namespace relata::workspace {
namespace {

bool isVariable(const Completion& item) {
  return item.kind == NameKind::LogicVariable || item.kind == NameKind::Variable;
}

void addBuiltinNames(const Program& program, const std::unordered_set<std::string_view>& hidden,
                     Completions& completions) {
  using Kind = BuiltinName::Kind;
  for (const Kind kind : {Kind::GoalForm, Kind::Relation, Kind::Form, Kind::Procedure}) {
    for (const BuiltinName& builtin : builtinNames(program.dialect, program.host)) {
      if (builtin.kind != kind || hidden.contains(builtin.name) ||
          !distanceOf(completions.typed.text(), builtin.name))
        continue;
      completions.items.push_back({signatureOf(builtin, program.host), kindOf(builtin)});
    }
  }
}

std::optional<Signature> signatureNamed(const Cursor& cursor, const Datum& name) {
  const Program& program = *cursor.program;
  if (const Occurrence* written = occurrenceAt(program, name.span.begin);
      written != nullptr && written->span == name.span) {
    return signatureOf(program, *written->binding, name.span);
  }
  // The expander passes over the inside of a form that is not yet whole.
  for (const VisibleName& visible : cursor.visibleNames()) {
    if (visible.name == name.name) return signatureOf(program, *visible.binding, name.span);
  }
  const BuiltinName* builtin = findBuiltinName(name.name.text(), program.dialect, program.host);
  return builtin != nullptr ? std::optional(signatureOf(*builtin, program.host)) : std::nullopt;
}

bool namesDefinition(const Program& program, const Datum& name) {
  const Occurrence* written = occurrenceAt(program, name.span.begin);
  return written != nullptr && written->role == Occurrence::Role::Definition;
}

}  // namespace

Completions completionsAt(const Revision& revision, std::uint32_t offset,
                          const std::stop_token& cancellation) {
  const Cursor cursor = cursorAt(revision, offset, cancellation);
  if (cursor.path.empty() || !cursor.path.back()->isSymbol()) return {};
  const bool isQuoted = quotingOf(cursor.path) != core::Quoting::None;
  if (!isQuoted && cursor.isBinding()) return {};
  const Datum& word = *cursor.path.back();
  const Snapshot typed{cursor.program, revision.analyze(cursor.program, cancellation), {}};
  Completions completions{{revision.file().get(), word.span.begin, offset}};
  // A `matche` pattern is data with no quote.
  if (isQuoted || tagAt(typed, offset + 1) != nullptr) {
    completions.patterns = patternsAt(cursor, typed);
    return completions;
  }

  NameKinds kinds(typed);
  std::unordered_set<std::string_view> offered;
  for (const VisibleName& name : cursor.visibleNames()) {
    if (isBuiltin(*name.binding) && name.name == name.binding->name) continue;
    offered.insert(name.name.text());
    std::string spelling = writeSymbol(name.name.text());
    if (!distanceOf(completions.typed.text(), spelling)) continue;
    Signature signature = signatureOf(*cursor.program, *name.binding);
    signature.name = std::move(spelling);
    completions.items.push_back({std::move(signature), kinds.of(*name.binding)});
  }
  addBuiltinNames(*cursor.program, offered, completions);

  const Datum* list = cursor.path.size() > 1 ? cursor.path[cursor.path.size() - 2] : nullptr;
  const bool isHead = list != nullptr && !list->items.empty() && list->items.front() == &word;
  std::ranges::stable_sort(completions.items, {}, [&](const Completion& item) {
    return std::pair(distanceOf(completions.typed.text(), item.signature.name),
                     isVariable(item) == isHead);
  });
  return completions;
}

std::optional<CallHelp> callHelpAt(const Revision& revision, std::uint32_t offset, bool asked,
                                   const std::stop_token& cancellation) {
  const Cursor cursor = cursorAt(revision, offset, cancellation);
  if (!asked && cursor.isBinding()) return std::nullopt;
  const std::span<const Datum* const> path = cursor.path;
  for (std::size_t depth = path.size(); depth > 1; --depth) {
    const Datum& list = *path[depth - 2];
    if (!list.isList() || list.abbreviated || list.items.empty()) continue;
    const Datum& head = *list.items.front();
    const auto argument = std::ranges::find(list.items, path[depth - 1]) - list.items.begin();
    if (argument == 0 || !head.isSymbol() || quotingOf(path.first(depth)) != core::Quoting::None ||
        namesDefinition(*cursor.program, head)) {
      continue;
    }
    const std::optional<unsigned> beforeBody = operandsBeforeBody(head.name.text());
    if (beforeBody && std::cmp_greater(argument, *beforeBody)) break;
    const SourceFile& file = *head.span.file;
    if (!asked && file.lineOf(head.span.begin) != file.lineOf(offset)) break;
    std::optional<Signature> signature = signatureNamed(cursor, head);
    if (!signature || !signature->callable) continue;
    signature->name = head.span.text();
    const auto parameter = signature->parameterFor(static_cast<std::size_t>(argument - 1));
    return CallHelp{std::move(*signature), parameter};
  }
  return std::nullopt;
}

}  // namespace relata::workspace
