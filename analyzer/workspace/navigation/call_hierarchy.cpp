#include "workspace/navigation/call_hierarchy.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "base/printable.h"
#include "base/text.h"
#include "syntax/walk.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/references.h"

namespace relata::workspace {
namespace {

/// Finds what surrounds a place, and outlines each document once.
class EnclosingCallables {
 public:
  /// The innermost definition around `span`, or else its top-level form. Nothing in the lists of
  /// imports and exports.
  std::optional<Callable> of(const std::shared_ptr<const Document>& document, const Span& span) {
    const auto [outline, isNew] = outlines_.try_emplace(document.get());
    if (isNew) outline->second = writtenDefinitions(*document);
    if (const OutlineItem* item = innermost(outline->second, span)) {
      return Callable{document, {item->kind, item->name, item->detail, item->span, item->nameSpan}};
    }
    const std::vector<const Datum*> path = pathAt(*document, span.begin);
    const auto listsNames = [](const Datum* form) {
      return form->startsWith("provide") || form->startsWith("require") ||
             form->startsWith("export") || form->startsWith("import");
    };
    if (path.empty() || std::ranges::any_of(path, listsNames)) return std::nullopt;
    const Span form = path.front()->span;
    return Callable{document,
                    {OutlineItem::Kind::Query, printable(excerpt(form.text())), {}, form, form}};
  }

  std::optional<Callable> definitionOf(const Program& program, const core::Binding& binding) {
    const Span name = definingName(binding);
    if (!isUsersText(name)) return std::nullopt;
    std::optional<Callable> found = of(*documentOf(program, name), name);
    if (!found || found->item.nameSpan != name) return std::nullopt;
    return found;
  }

 private:
  static const OutlineItem* innermost(const std::vector<OutlineItem>& items, const Span& span) {
    const auto next = std::ranges::upper_bound(
        items, span.begin, {}, [](const OutlineItem& item) { return item.span.begin; });
    if (next == items.begin() || !std::prev(next)->span.contains(span)) return nullptr;
    const OutlineItem& item = *std::prev(next);
    if (const OutlineItem* inner = innermost(item.children, span)) return inner;
    return item.kind == OutlineItem::Kind::Module ? nullptr : &item;
  }

  std::map<const Document*, std::vector<OutlineItem>> outlines_;
};

/// Call sites gathered under the other party, by path and then by position.
class CallTable {
 public:
  void add(std::optional<Callable> other, const Span& site) {
    if (!other) return;
    const std::pair key(other->item.span.file->path(), other->item.span.begin);
    std::vector<Span>& sites =
        calls_.try_emplace(key, Calls{std::move(*other)}).first->second.sites;
    if (sites.empty() || sites.back() != site) sites.push_back(site);
  }

  std::vector<Calls> take() {
    std::vector<Calls> all;
    all.reserve(calls_.size());
    for (auto& [key, calls] : calls_) all.push_back(std::move(calls));
    return all;
  }

 private:
  std::map<std::pair<std::string, std::uint32_t>, Calls> calls_;
};

}  // namespace

std::optional<Callable> callableAt(const Program& program, std::uint32_t offset) {
  const Occurrence* name = occurrenceAt(program, offset);
  return name != nullptr ? EnclosingCallables().definitionOf(program, *name->binding)
                         : std::nullopt;
}

std::vector<Calls> incomingCalls(const Workspace& workspace, const Program& program,
                                 std::uint32_t offset, const Job& job) {
  EnclosingCallables enclosing;
  CallTable table;
  for (const NameUse& reference : findReferences(workspace, program, offset, job)) {
    if (reference.role != Occurrence::Role::Use) continue;
    std::optional<Callable> caller = enclosing.of(reference.document, reference.span);
    table.add(std::move(caller), reference.span);
  }
  return table.take();
}

std::vector<Calls> outgoingCalls(const Program& program, std::uint32_t offset) {
  EnclosingCallables enclosing;
  const auto caller = enclosing.of(program.entry, {program.entry->file.get(), offset, offset});
  if (!caller) return {};
  std::vector<Occurrence> uses;
  for (const Occurrence& name : program.occurrences) {
    if (name.role == Occurrence::Role::Use && caller->item.span.contains(name.span)) {
      uses.push_back(name);
    }
  }
  std::ranges::sort(uses, {}, [](const Occurrence& name) { return name.span.begin; });
  CallTable table;
  for (const Occurrence& use : uses) {
    std::optional<Callable> callee = enclosing.definitionOf(program, *use.binding);
    if (callee && callee->item.kind == OutlineItem::Kind::Variable) continue;
    table.add(std::move(callee), use.span);
  }
  return table.take();
}

}  // namespace relata::workspace
