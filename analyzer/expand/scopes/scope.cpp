#include "expand/scopes/scope.h"

namespace relata::expand {

Entry& Scopes::bind(Scope& scope, Scope::Key key, Meaning& meaning) {
  constexpr std::uint32_t mostUnindexed = 12;
  Entry& entry = *scratch_.make(
      Entry{.name = key.name, .mark = key.mark, .meaning = &meaning, .next = scope.entries});
  if (scope.kind != Scope::Kind::Local) entry.earlierVersion = findIn(scope, key);
  scope.entries = &entry;
  if (scope.index != nullptr) {
    (*scope.index)[key] = &entry;
  } else if (++scope.size > mostUnindexed) {
    scope.index = &indexes_.emplace_back();
    for (Entry* each = scope.entries; each != nullptr; each = each->next) {
      scope.index->emplace(Scope::Key{each->name, each->mark}, each);
    }
  }
  return entry;
}

Entry* Scopes::findIn(const Scope& scope, Scope::Key key) {
  if (scope.index != nullptr) {
    const auto found = scope.index->find(key);
    return found != scope.index->end() ? found->second : nullptr;
  }
  Entry* entry = scope.entries;
  while (entry != nullptr && (entry->name != key.name || entry->mark != key.mark)) {
    entry = entry->next;
  }
  return entry;
}

Scopes::Found Scopes::find(const Datum& name, Scope& from) const {
  Scope::Key key = {name.name, name.mark};
  for (Scope* scope = &from;;) {
    if (Entry* entry = findIn(*scope, key)) return {entry, scope};
    if (scope->parent != nullptr) {
      scope = scope->parent;
    } else if (key.mark != 0) {
      const Mark& mark = data_.mark(key.mark);
      scope = mark.scope;
      key.mark = mark.previous;
    } else {
      return {nullptr, scope};
    }
  }
}

}  // namespace relata::expand
