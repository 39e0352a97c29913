#include "analysis/types/drafts.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace relata::analysis::types {
namespace {

using FormKind = FormKey::Kind;

/// Replaces the forms that only queries have with what they are samples of. A few odd ones beside a
/// relation's own stay as they are.
void generalizeSamples(std::vector<Form>& forms, const Patterns& patterns) {
  constexpr std::ptrdiff_t mostOddForms = 3;
  const auto isSample = [&](const Form& form) {
    return form.source != none &&
           patterns.model[patterns.statementOf(form.source).relation].isQuery();
  };
  const auto isList = [](const Form& form) { return form.key.parts > 0 || form.key.sorts == 0; };
  const bool isOpen = std::ranges::all_of(forms, isSample);
  const auto count = [&](bool isOfSamples, auto&& belongs) {
    return std::ranges::count_if(
        forms, [&](const Form& form) { return isSample(form) == isOfSamples && belongs(form); });
  };
  if (count(true, isList) > (isOpen ? 0 : mostOddForms)) {
    std::erase_if(forms, isSample);
    forms.push_back({.key = FormKey::ofSort(sort::any)});
    return;
  }
  for (const Sorts sorts : {sort::symbol, sort::number, sort::string}) {
    const auto isOfSort = [&](const Form& form) { return form.key.sorts == sorts; };
    const bool isEnumerated = count(false, isOfSort) > 0 || (sorts == sort::symbol && !isOpen);
    if (count(true, isOfSort) <= (isEnumerated ? mostOddForms : 0)) continue;
    const Form first = *std::ranges::find_if(forms, isOfSort);
    std::erase_if(forms, isOfSort);
    forms.push_back({.key = FormKey::ofSort(sorts), .source = first.source});
  }
  const auto isBuiltin = [](const Form& form) { return form.key.kind == FormKind::Sort; };
  if (isOpen && (forms.size() > 1 || !std::ranges::all_of(forms, isBuiltin))) forms.clear();
}

Draft draftOfClass(ClassId root, const Patterns& patterns, const Classes& classes) {
  if (classes.declaredType(root) != none) return {classes.declaredType(root)};
  std::vector<Form> forms;
  for (FormId id = classes.firstForm(root); id != none; id = classes[id].next) {
    const FormKey& key = classes[id].key;
    const bool isCovered =
        key.kind == FormKind::Atom && classes.lookUp(root, FormKey::ofSort(key.sorts)) != none;
    if (key.kind != FormKind::Unknown && !isCovered) forms.push_back(classes[id]);
  }
  // A relation that fails at the end of a list never mentions it.
  const FormId pair = classes.lookUp(root, FormKey::pair());
  if (pair != none && classes.find(classes[pair].parts + 1) == root &&
      !classes.covers(root, FormKey::emptyList())) {
    forms.push_back({.key = FormKey::emptyList(), .source = classes[pair].source});
  }
  generalizeSamples(forms, patterns);
  const bool holdsAll =
      std::ranges::any_of(forms, [](const Form& form) { return form.key.sorts == sort::any; });
  if (forms.empty() || (holdsAll && !classes.isShared(root))) return {anyType};
  if (forms.size() == 1 && forms[0].key.kind == FormKind::Sort) {
    return {typeOfSort(forms[0].key.sorts)};
  }
  std::ranges::stable_sort(forms, {}, [](const Form& form) {
    return std::pair(form.key.sorts != sort::empty, form.source);
  });
  Draft draft{.isShared = classes.isShared(root)};
  for (const Form& form : forms) draft.alternatives.push_back({form});
  return draft;
}

/// Numbers the drafts so that those with the same terms have the same number, by Moore's algorithm.
/// If that does not settle soon, each keeps a number of its own.
std::vector<std::uint32_t> findEqualDrafts(const std::vector<Draft>& drafts) {
  constexpr int mostRounds = 64;
  std::vector<std::uint32_t> numbers(drafts.size());
  std::size_t count = 1;
  for (int round = 0; round < mostRounds; ++round) {
    std::unordered_map<std::uint64_t, std::uint32_t> byHash;
    std::vector<std::uint32_t> next(drafts.size());
    for (std::size_t i = 0; i < drafts.size(); ++i) {
      std::uint64_t hash = relations::mixHash(relations::mixHash(1, numbers[i]), drafts[i].known);
      for (const auto& [form, parts] : drafts[i].alternatives) {
        std::uint64_t own = relations::mixHash(2, static_cast<std::uint64_t>(form.key.value));
        own = relations::mixHash(own, form.key.sorts * 16U + (form.key.dotted ? 8U : 0U) +
                                          static_cast<unsigned>(form.key.kind));
        for (const std::uint32_t part : parts) own = relations::mixHash(own, numbers[part]);
        hash += own;
      }
      next[i] = byHash.try_emplace(hash, byHash.size()).first->second;
    }
    numbers = std::move(next);
    if (std::exchange(count, byHash.size()) == byHash.size()) return numbers;
  }
  for (std::uint32_t i = 0; i < numbers.size(); ++i) numbers[i] = i;
  return numbers;
}

}  // namespace

Drafts::Drafts(const Patterns& patterns, const Classes& classes) : draftOf(classes.size(), none) {
  std::vector<Draft> all;
  std::unordered_map<TypeId, std::uint32_t> byType;
  for (ClassId id = 0; id < classes.size(); ++id) {
    if (classes.find(id) != id) continue;
    Draft draft = draftOfClass(id, patterns, classes);
    draftOf[id] = static_cast<std::uint32_t>(all.size());
    if (draft.known != none)
      draftOf[id] = byType.try_emplace(draft.known, all.size()).first->second;
    if (draftOf[id] == all.size()) all.push_back(std::move(draft));
  }
  for (ClassId id = 0; id < classes.size(); ++id) draftOf[id] = draftOf[classes.find(id)];
  for (Draft& draft : all) {
    for (auto& [form, parts] : draft.alternatives) {
      for (std::uint16_t i = 0; i < form.key.parts; ++i) parts.push_back(draftOf[form.parts + i]);
    }
  }

  const std::vector<std::uint32_t> numbers = findEqualDrafts(all);
  for (std::uint32_t& draft : draftOf) draft = numbers[draft];
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (numbers[i] < drafts.size()) {
      drafts[numbers[i]].isShared |= all[i].isShared;
      continue;
    }
    for (Draft::Alternative& alternative : all[i].alternatives) {
      for (std::uint32_t& part : alternative.parts) part = numbers[part];
    }
    drafts.push_back(std::move(all[i]));
  }
}

}  // namespace relata::analysis::types
