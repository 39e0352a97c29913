#include "expand/implementation/form_graph.h"

#include "expand/builtins/prelude.h"

namespace relata::expand {

FormGraph::FormGraph(const std::vector<ScannedForm>& scanned, Host host)
    : scanned_(scanned), host_(host) {
  for (std::size_t index = 0; index < scanned.size(); ++index) {
    const ScannedForm& each = scanned[index];
    if (each.name) byName_[each.name].push_back(index);
    if (!each.name && each.isImplementation && !mentionsAny(*each.form, "run run*")) {
      statements_.push_back(index);
    }
  }
}

const ScannedForm* FormGraph::definitionOf(Symbol name) const {
  const ScannedForm* last = nullptr;
  for (const std::size_t index : all(name)) {
    if (last == nullptr || scanned_[index].isImplementation || !last->isImplementation) {
      last = &scanned_[index];
    }
  }
  return last;
}

FormIndices FormGraph::reach(Symbol name, const ScannedForm& user, std::string_view stopsAt) {
  FormIndices reached = meaningsOf(name, user);
  if (stopsAt.empty()) reached.insert(reached.end(), statements_.begin(), statements_.end());
  std::vector<bool> isReached(scanned_.size());
  for (const std::size_t index : reached) isReached[index] = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const std::size_t from = reached[next];
    for (const std::size_t index : needsOf(from)) {
      if (isReached[index] || (!stopsAt.empty() && isAmong(scanned_[index].name.text(), stopsAt)))
        continue;
      isReached[index] = true;
      reached.push_back(index);
    }
  }
  return reached;
}

const FormDigest& FormGraph::digestAt(std::size_t index) {
  const auto [known, isNew] = digests_.try_emplace(scanned_[index].form);
  if (isNew) known->second = digestOf(*scanned_[index].form);
  return known->second;
}

const FormIndices& FormGraph::all(Symbol name) const {
  static const FormIndices none;
  const auto found = byName_.find(name);
  return found != byName_.end() ? found->second : none;
}

const FormIndices& FormGraph::needsOf(std::size_t index) {
  const auto [known, isNew] = needs_.try_emplace(index);
  if (!isNew) return known->second;
  for (const Symbol name : digestAt(index).freeNames) {
    const FormIndices meanings = meaningsOf(name, scanned_[index]);
    known->second.insert(known->second.end(), meanings.begin(), meanings.end());
  }
  return known->second;
}

/// The definitions that `name` may stand for in `user`, at any time after `user` has been made.
FormIndices FormGraph::meaningsOf(Symbol name, const ScannedForm& user) const {
  const auto position = static_cast<std::size_t>(&user - scanned_.data());
  for (const Scope* scope = user.scope; scope != nullptr; scope = scope->parent) {
    FormIndices found;
    for (const std::size_t index : all(name)) {
      if (scanned_[index].scope != scope) continue;
      if (index <= position) found.clear();
      // The host links its own names at once, so another file's later definition is too late. Any
      // other name that a known version leaves undefined is a local that one of its macros binds.
      const bool mayComeLater =
          scanned_[index].isImplementation ||
          (!user.isImplementation && foreignKindIn(host_, name.text()) == ForeignKind::None);
      if (index <= position || !found.empty() || mayComeLater) {
        found.push_back(index);
      }
    }
    if (!found.empty()) return found;
    const Entry* entry = Scopes::findIn(*scope, {name});
    if (entry != nullptr && entry->imported) return exporting(*entry->meaning);
  }
  return {};
}

FormIndices FormGraph::exporting(const Meaning& meaning) const {
  const core::Binding& binding = *meaning.binding;
  FormIndices found = all(binding.name);
  std::erase_if(found, [&](std::size_t index) {
    return binding.span && !binding.span.isBundled()
               ? !scanned_[index].form->span.contains(binding.span)
               : !scanned_[index].isImplementation;
  });
  return found;
}

}  // namespace relata::expand
