#include "analysis/types/classes.h"

#include <algorithm>

namespace relata::analysis::types {
namespace {

/// These bound each look-up. Past the first an atom becomes its sort, and past the second any form
/// becomes unknown.
constexpr std::uint16_t mostFormsWithAtoms = 64;
constexpr std::uint16_t mostForms = 256;

}  // namespace

Classes::Classes(std::uint32_t count, bool pairsTakeTags) : pairsTakeTags_(pairsTakeTags) {
  nodes_.reserve(std::size_t{3} * count);
  for (std::uint32_t i = 0; i < count; ++i) add();
}

ClassId Classes::add() {
  nodes_.push_back({.parent = size()});
  return size() - 1;
}

Classes::Node& Classes::change(ClassId root) {
  if (remembers_) trail_.emplace_back(root, nodes_[root]);
  return nodes_[root];
}

FormId Classes::lookUp(ClassId id, const FormKey& key) const {
  FormId form = firstForm(id);
  while (form != none && forms_[form].key != key) form = forms_[form].next;
  return form;
}

bool Classes::covers(ClassId id, const FormKey& key) const {
  return lookUp(id, key) != none ||
         (key.kind == FormKey::Kind::Atom && lookUp(id, FormKey::ofSort(key.sorts)) != none);
}

/// Whether a class that lacks a form might as well have it. Constants come in open sets, such as
/// the names in a table of facts, and many a relation on lists never mentions their end.
bool Classes::hasKindred(ClassId id, const FormKey& key) const {
  if (key == FormKey::emptyList()) return lookUp(id, FormKey::pair()) != none;
  if (key.kind != FormKey::Kind::Atom && key.kind != FormKey::Kind::Sort) return false;
  FormId form = firstForm(id);
  while (form != none && forms_[form].key.sorts != key.sorts) form = forms_[form].next;
  return form != none;
}

FormId Classes::link(ClassId root, Form form) {
  const bool isAtom = form.key.kind == FormKey::Kind::Atom && typeOfSort(form.key.sorts) != anyType;
  const bool isFull = nodes_[root].formCount >= (isAtom ? mostFormsWithAtoms : mostForms) &&
                      form.key.kind != FormKey::Kind::Pair;
  if (isFull) {
    form.key = isAtom ? FormKey::ofSort(form.key.sorts) : FormKey();
    if (lookUp(root, form.key) != none) return none;
  }
  Node& node = change(root);
  form.next = node.forms;
  node.forms = formCount();
  ++node.formCount;
  if (form.key.kind != FormKey::Kind::Unknown) node.oldest = std::min(node.oldest, node.forms);
  forms_.push_back(form);
  return isFull ? none : node.forms;
}

FormId Classes::require(ClassId id, const FormKey& key, PatternId source, std::uint16_t item) {
  const ClassId root = find(id);
  if (key.isSymbolic() && !nodes_[root].hasSymbols) change(root).hasSymbols = true;
  if (const FormId found = lookUp(root, key); found != none) {
    agreement_.matches += found < firstNewForm_ && key.isTelling() ? 1 : 0;
    return found;
  }
  if (nodes_[root].declared != none) return none;
  if (isEstablished(root) && key.kind != FormKey::Kind::Unknown) {
    if (covers(root, key)) {
      ++agreement_.matches;
    } else if (!hasKindred(root, key)) {
      ++agreement_.novelties;
      blame(forms_[nodes_[root].oldest].source, none);
    }
  }
  const FormId added = link(root, {.key = key, .parts = size(), .source = source, .item = item});
  if (added == none) return none;
  for (std::uint16_t i = 0; i < key.parts; ++i) {
    const ClassId part = add();
    nodes_[part].isShared = nodes_[root].isShared;
  }
  if (pairsTakeTags_) {
    takeTags(root);
    joinPending();
  }
  return added;
}

void Classes::join(ClassId one, ClassId other) {
  if (find(one) == find(other)) {
    agreement_.confirmations += isEstablished(find(one)) ? 1 : 0;
    return;
  }
  pending_.emplace_back(one, other);
  joinPending();
}

void Classes::joinPending() {
  while (!pending_.empty()) {
    ClassId kept = find(pending_.back().first);
    ClassId gone = find(pending_.back().second);
    pending_.pop_back();
    if (kept == gone) continue;
    if (nodes_[gone].declared != none ||
        (nodes_[kept].declared == none && nodes_[kept].size < nodes_[gone].size)) {
      std::swap(kept, gone);
    }
    if (nodes_[gone].declared != none || nodes_[kept].declared == anyType) continue;
    if (firstNewForm_ > 0 && isKnown(kept) && isKnown(gone)) judge(kept, gone);
    if (nodes_[kept].isShared != nodes_[gone].isShared) share(nodes_[kept].isShared ? gone : kept);
    merge(kept, gone);
  }
}

void Classes::merge(ClassId kept, ClassId gone) {
  const Node old = nodes_[gone];
  change(gone).parent = kept;
  Node& node = change(kept);
  node.size += old.size;
  node.hasSymbols |= old.hasSymbols;
  node.oldest = std::min(node.oldest, old.oldest);
  if (node.forms == none && node.declared == none) {
    node.forms = old.forms;
    node.formCount = old.formCount;
    return;
  }
  for (FormId id = old.forms; id != none; id = forms_[id].next) {
    const Form form = forms_[id];
    const FormId like = lookUp(kept, form.key);
    if (like == none) {
      if (nodes_[kept].declared == none) link(kept, form);
      continue;
    }
    for (std::uint16_t i = 0; i < form.key.parts; ++i) {
      pending_.emplace_back(forms_[like].parts + i, form.parts + i);
    }
  }
  if (pairsTakeTags_) takeTags(kept);
}

void Classes::takeTags(ClassId root) {
  const FormId pair = lookUp(root, FormKey::pair());
  if (pair == none) return;
  for (FormId id = firstForm(root); id != none; id = forms_[id].next) {
    if (forms_[id].key.kind == FormKey::Kind::Tagged) {
      pending_.emplace_back(forms_[pair].parts + 1, forms_[id].parts);
    }
  }
}

void Classes::judge(ClassId one, ClassId other) {
  if (!isEstablished(one)) std::swap(one, other);
  if (!isEstablished(one)) return;
  struct Comparison {
    FormId lacked = none;
    std::uint32_t telling = 0;
    std::uint32_t shared = 0;
    bool sharesTag = false;
  };
  const auto compare = [&](ClassId having, ClassId lacking) {
    Comparison found;
    for (FormId id = firstForm(having); id != none; id = forms_[id].next) {
      const FormKey& key = forms_[id].key;
      const bool isList = key == FormKey::pair() && nodes_[lacking].formCount == 1 &&
                          lookUp(lacking, FormKey::emptyList()) != none &&
                          lookUp(having, FormKey::emptyList()) != none;
      if (key.kind == FormKey::Kind::Unknown || isList) continue;
      const bool isCovered = covers(lacking, key);
      if (!isCovered && !hasKindred(lacking, key)) found.lacked = id;
      found.telling += key.isTelling() ? 1 : 0;
      found.sharesTag |= key.isSymbolic() && lookUp(lacking, key) != none;
      found.shared += key.isTelling() && isCovered ? 1 : 0;
    }
    return found;
  };
  const Comparison ours = compare(one, other);
  const Comparison theirs = compare(other, one);
  const bool isSubset = ours.lacked == none || theirs.lacked == none;
  if ((isSubset && ours.sharesTag) ||
      (theirs.lacked == none && (ours.lacked == none || !isEstablished(other)))) {
    agreement_.matches += theirs.shared > 0 ? 1 : 0;
    return;
  }
  if (!isEstablished(other)) {
    ++agreement_.novelties;
    return blame(forms_[nodes_[one].oldest].source, none);
  }
  // Types with most of their tags in common, as expressions and normal forms, do mix.
  if (ours.shared > 1 && 2 * ours.shared >= std::min(ours.telling, theirs.telling)) return;
  ++(isSubset && ours.shared + theirs.shared == 0 ? agreement_.widenings : agreement_.clashes);
  blame(forms_[ours.lacked != none ? ours.lacked : nodes_[one].oldest].source,
        forms_[theirs.lacked != none ? theirs.lacked : nodes_[other].oldest].source);
}

void Classes::blame(PatternId one, PatternId other) {
  if (agreement_.against[0] != none) return;
  agreement_.against[0] = one;
  agreement_.against[1] = other;
}

void Classes::share(ClassId id) {
  std::vector<ClassId> open = {id};
  while (!open.empty()) {
    const ClassId root = find(open.back());
    open.pop_back();
    if (nodes_[root].isShared) continue;
    change(root).isShared = true;
    for (FormId form = firstForm(root); form != none; form = forms_[form].next) {
      for (std::uint16_t i = 0; i < forms_[form].key.parts; ++i) {
        open.push_back(forms_[form].parts + i);
      }
    }
  }
}

Classes::Mark Classes::mark() {
  remembers_ = true;
  return {nodes_.size(), forms_.size(), trail_.size()};
}

Classes::Mark Classes::markTrial() {
  firstNewForm_ = formCount();
  agreement_ = {};
  return mark();
}

void Classes::undo(const Mark& mark) {
  for (; trail_.size() > mark.trail; trail_.pop_back()) {
    nodes_[trail_.back().first] = trail_.back().second;
  }
  nodes_.resize(mark.nodes);
  forms_.resize(mark.forms);
  firstNewForm_ = 0;
}

}  // namespace relata::analysis::types
