#include "workspace/navigation/outline.h"

#include <algorithm>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>

#include "analysis/reports/reports.h"
#include "base/printable.h"
#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

using ItemKind = OutlineItem::Kind;
using Data = std::span<const Datum* const>;

constexpr std::size_t nameCharacters = 200;

std::string labelOf(std::string_view text) {
  const std::string label = printable(excerpt(text, nameCharacters));
  return label.empty() ? "\"\"" : label;
}

bool looksLikeGoal(const Datum& form) {
  const BuiltinName* builtin = findBuiltinName(headOf(form), Dialect::Faster, Host::Chez);
  return builtin != nullptr && !builtin->name.starts_with("run") &&
         (builtin->kind == BuiltinName::Kind::GoalForm ||
          builtin->kind == BuiltinName::Kind::Relation);
}

void addDefinitions(Data forms, std::vector<OutlineItem>& items);

/// `form` has a head that starts with `def`, and something after it.
std::optional<OutlineItem> definitionIn(const Datum& form) {
  const std::string_view head = headOf(form);
  const Datum* name = form.items[1];
  while (name->isList() && !name->items.empty()) name = name->items.front();
  if (!name->isSymbol() || head == "define-values") return std::nullopt;

  OutlineItem item{ItemKind::Procedure, labelOf(name->span.text()), {}, form.span, name->span};
  Data body = form.items.subspan(2);
  const std::string_view value = body.size() == 1 ? headOf(*body.front()) : "";
  if (name != form.items[1]) {
    const Span header = form.items[1]->span;
    const std::string rest = excerpt(Span{header.file, name->span.end, header.end}.text());
    item.detail = printable("(" + rest);
  } else if ((value.starts_with("lambda") || value == "λ") && body.front()->items.size() > 1) {
    item.detail = labelOf(body.front()->items[1]->span.text());
    body = body.front()->items.subspan(2);
  } else if (value != "case-lambda") {
    item.kind = ItemKind::Variable;
  }
  if (head.starts_with("define-syntax") || head.ends_with("macro")) {
    item.kind = ItemKind::Macro;
    return item;
  }
  if (head == "defrel" || head == "defmatche" || head == "define-relation" || value == "lambdae" ||
      (!body.empty() && looksLikeGoal(*body.back()))) {
    item.kind = ItemKind::Relation;
  }
  addDefinitions(body, item.children);
  return item;
}

void addDefinitions(Data forms, std::vector<OutlineItem>& items) {
  for (const Datum* form : forms) {
    const std::string_view head = headOf(*form);
    if (head.empty() || form->items.size() < 2) continue;
    if (head == "begin") {
      addDefinitions(form->items.subspan(1), items);
    } else if (head == "library" || head == "define-library" || head == "module" ||
               head == "module+" || head == "module*") {
      const Span name = form->items[1]->span;
      items.push_back({ItemKind::Module, labelOf(name.text()), {}, form->span, name});
      addDefinitions(form->items.subspan(2), items.back().children);
    } else if (head.starts_with("define") || head == "defrel" || head == "defmatche") {
      if (std::optional<OutlineItem> item = definitionIn(*form)) items.push_back(std::move(*item));
    }
  }
}

void flatten(std::vector<OutlineItem>& items, std::vector<OutlineItem>& flat) {
  for (OutlineItem& item : items) {
    std::vector<OutlineItem> children = std::exchange(item.children, {});
    flat.push_back(std::move(item));
    flatten(children, flat);
  }
}

/// Makes each item a child of the smallest one around it.
std::vector<OutlineItem> nested(std::vector<OutlineItem> flat) {
  std::ranges::stable_sort(flat, {}, [](const OutlineItem& item) { return item.span.begin; });
  std::vector<OutlineItem> roots;
  for (OutlineItem& item : flat) {
    std::vector<OutlineItem>* siblings = &roots;
    while (!siblings->empty() && siblings->back().span.contains(item.span) &&
           siblings->back().span != item.span) {
      siblings = &siblings->back().children;
    }
    siblings->push_back(std::move(item));
  }
  return roots;
}

/// Analysis also knows the relations that a macro defines, and those in a `let`.
void applySubjects(const Snapshot& snapshot, std::vector<OutlineItem>& flat) {
  std::unordered_map<std::uint32_t, std::size_t> byName;
  for (std::size_t index = 0; index < flat.size(); ++index) {
    byName[flat[index].nameSpan.begin] = index;
  }
  for (const analysis::RelationRef& target : analysis::relationsOf(*snapshot.analysis)) {
    if (target.isQuery || !target.span.contains(target.nameSpan)) continue;
    if (const auto found = byName.find(target.nameSpan.begin); found != byName.end()) {
      flat[found->second].kind = ItemKind::Relation;
    } else {
      flat.push_back({ItemKind::Relation, labelOf(target.name),
                      labelOf(format("({})", join(target.parameters, " "))), target.span,
                      target.nameSpan});
    }
  }
}

}  // namespace

std::vector<OutlineItem> writtenDefinitions(const Document& document) {
  std::vector<OutlineItem> items;
  addDefinitions(document.forms, items);
  return items;
}

std::vector<OutlineItem> outlineOf(const Snapshot& snapshot) {
  std::vector<OutlineItem> written = writtenDefinitions(snapshot.document());
  std::vector<OutlineItem> flat;
  flatten(written, flat);
  applySubjects(snapshot, flat);
  for (const core::Test* test : testsOf(*snapshot.program)) {
    flat.push_back({ItemKind::Test, labelOf(titleOf(*test)), {}, test->span, test->span});
  }
  for (const Query& query : queriesOf(*snapshot.program)) {
    if (query.inTest) continue;
    const Span span = query.run->span;
    flat.push_back({ItemKind::Query, labelOf(excerpt(span.text())), {}, span, span});
  }
  return nested(std::move(flat));
}

}  // namespace relata::workspace
