#include "expand/scopes/definers.h"

#include <algorithm>
#include <vector>

#include "expand/builtins/form.h"
#include "expand/builtins/prelude.h"
#include "expand/scopes/definition.h"

namespace relata::expand {
namespace {

/// `open` holds the macros whose templates are being looked at, since one may use itself.
bool headDefines(std::string_view name, std::vector<std::string_view>& open);

bool templateDefines(const Datum& output, std::vector<std::string_view>& open) {
  if (!output.startsWith("begin")) return headDefines(headOf(output), open);
  return std::ranges::any_of(output.items,
                             [&](const Datum* item) { return templateDefines(*item, open); });
}

bool headDefines(std::string_view name, std::vector<std::string_view>& open) {
  using Role = Form::Role;
  if (const Form* form = findForm(name)) {
    return form->role == Role::Definition || form->role == Role::Definitions ||
           form->role == Role::DefineSyntax || form->role == Role::Declaration;
  }
  if (std::ranges::find(open, name) != open.end()) return false;
  open.push_back(name);
  const auto first = std::ranges::lower_bound(preludeEntries(), name, {}, &PreludeEntry::name);
  const auto last = std::ranges::upper_bound(preludeEntries(), name, {}, &PreludeEntry::name);
  return std::any_of(first, last, [&](const PreludeEntry& entry) {
    if (!entry.isMacro) return false;
    const Items rules = documentOf(entry)->forms.front()->items.back()->items;
    return std::ranges::any_of(rules, [&](const Datum* rule) {
      return rule->items.size() == 2 && templateDefines(*rule->items[1], open);
    });
  });
}

void addDefinitionsAmong(Items forms, std::unordered_map<Symbol, const Datum*>& definitions) {
  for (const Datum* form : forms) {
    const std::string_view head = headOf(*form);
    const Form* builtin = findForm(head);
    if (isAmong(head, "begin module library define-library")) {
      addDefinitionsAmong(form->items, definitions);
    } else if (builtin != nullptr && builtin->role == Form::Role::Declaration) {
      continue;
    } else if (const Datum* name = definedName(*form); name != nullptr && isBuiltinDefiner(head)) {
      definitions[name->name] = form;
    }
  }
}

}  // namespace

bool isBuiltinDefiner(std::string_view name) {
  std::vector<std::string_view> open;
  return headDefines(name, open);
}

std::unordered_map<Symbol, const Datum*> definitionsAmong(Items forms) {
  std::unordered_map<Symbol, const Datum*> definitions;
  addDefinitionsAmong(forms, definitions);
  return definitions;
}

}  // namespace relata::expand
