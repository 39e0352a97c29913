#include "analysis/types/typing.h"

#include <algorithm>

namespace relata::analysis::types {

Typing::Typing(const Patterns& patterns, Reading reading)
    : classes(patterns.variableCount(), reading == Reading::Meetings),
      patterns_(patterns),
      reading_(reading) {}

void Typing::apply(const Statement& statement, const Scheme& callee) {
  switch (statement.kind) {
    case Statement::Kind::Call:
      return applyCall(statement, callee);
    case Statement::Kind::Opaque:
      for (const PatternId term : statement.terms()) classes.require(classOf(term), {}, term);
      return;
    case Statement::Kind::Exclude:
      return;
    case Statement::Kind::Differ:
      if (reading_ == Reading::Types) return;
      [[fallthrough]];
    case Statement::Kind::Unify:
    case Statement::Kind::Sort:
    case Statement::Kind::Answer:
      const bool startsNarrowed = patterns_[statement.first].isNarrowed();
      const PatternId open = statement.first + (startsNarrowed ? 1 : 0);
      const ClassId subject = classOf(open);
      const Pattern& term = patterns_[statement.first + 1];
      // A clause may well be the only one with its case.
      if (statement.isHead && !startsNarrowed && !term.isData && patterns_.startsWithSymbol(term)) {
        const Agreement before = classes.agreement();
        classes.require(subject, taggedKey(term), statement.first + 1);
        classes.agreement() = before;
      }
      return impose(subject, startsNarrowed ? statement.first : statement.first + 1);
  }
}

void Typing::applyCall(const Statement& call, const Scheme& callee) {
  copies_.assign(callee.nodes.size(), none);
  for (std::uint32_t i = 0; i < call.count; ++i) {
    if (callee.isGeneric(i)) {
      imposeScheme(classOf(call.first + i), callee, callee.parameters[i]);
    } else {
      impose(patterns_.variableOf(call.callee, i), call.first + i);
    }
  }
}

void Typing::readData() {
  readsData_ = true;
  for (const auto& [in, id] : waiting_) impose(in, id);
  waiting_.clear();
  readsData_ = false;
}

FormKey Typing::taggedKey(const Pattern& list, std::uint32_t item) const {
  const bool isWhole = reading_ == Reading::Types;
  return {.value = patterns_[list.first + item].value,
          .parts = static_cast<std::uint16_t>(isWhole ? list.count - item - 1 : 1),
          .kind = FormKey::Kind::Tagged,
          .dotted = list.dotted || !isWhole};
}

FormKey Typing::atomKey(const Pattern& atom) {
  return {.value = atom.value, .kind = FormKey::Kind::Atom, .sorts = atom.sorts};
}

FormId Typing::taggedFormFor(ClassId in, const Pattern& list, std::uint32_t item) const {
  const FormKey key = taggedKey(list, item);
  FormId best = none;
  for (FormId id = classes.firstForm(in); id != none; id = classes[id].next) {
    const FormKey& other = classes[id].key;
    if (other == key) return id;
    if (other.kind != key.kind || other.value != key.value) continue;
    const bool isLeftOpen = list.dotted && !other.dotted && other.parts + 1U >= key.parts &&
                            patterns_[list.first + list.count - 1].sorts == sort::any;
    if (isLeftOpen || (other.dotted && other.parts <= list.itemCount() - item)) best = id;
  }
  return best;
}

void Typing::place(PatternId id, const Placement& placement) {
  if (id < placements.size()) placements[id] = placement;
}

ClassId Typing::classOf(PatternId id) {
  const Pattern& pattern = patterns_[id];
  if (pattern.isVariable() && (!pattern.isNarrowed() || reading_ == Reading::Meetings)) {
    place(id, {pattern.first});
    return pattern.first;
  }
  const ClassId made = classes.add();
  impose(made, id);
  return made;
}

bool Typing::staysApart(ClassId one, ClassId other) const {
  if (!keepsTypesApart_ || !classes.isShared(one) || !classes.isShared(other)) return false;
  return classes.isKnown(one) && classes.isKnown(other);
}

void Typing::impose(ClassId in, PatternId id) {
  const Pattern& pattern = patterns_[id];
  place(id, {in});
  if (pattern.isList()) {
    if (pattern.isData && !readsData_ && reading_ == Reading::Types) {
      waiting_.emplace_back(in, id);
    } else {
      imposeList(in, id, 0);
    }
  } else if (pattern.kind == Pattern::Kind::Atom) {
    classes.require(in, atomKey(pattern), id);
  } else if (pattern.isVariable() && (!pattern.isNarrowed() || reading_ == Reading::Meetings)) {
    if (!staysApart(in, pattern.first)) classes.join(in, pattern.first);
  } else if (typeOfSort(pattern.sorts) != anyType) {
    classes.require(in, FormKey::ofSort(pattern.sorts), id);
  } else if (patterns_.statements[pattern.statement].kind != Statement::Kind::Answer) {
    classes.require(in, {}, id);
  }
}

/// Whether a symbol in a list is a tag, though its class does not have it yet. One amid a pattern
/// is, as the arrow of `(,from -> ,to)`.
bool Typing::startsTag(ClassId in, const Pattern& list, std::uint32_t item) const {
  if (reading_ == Reading::Meetings) return item == 0;
  if (!list.isData) return item == 0 || item + 1 < list.count;
  if (item > 0 || classes.lookUp(in, FormKey::pair()) != none) return false;
  return classes.hasSymbols(in) ||
         !patterns_.model[patterns_.statements[list.statement].relation].isQuery();
}

/// The items from `item` on, and the tail.
void Typing::imposeList(ClassId in, PatternId id, std::uint32_t item) {
  const Pattern& list = patterns_[id];
  for (; item < list.itemCount(); ++item) {
    if (patterns_[list.first + item].isSymbol()) {
      const bool isData = list.isData && reading_ == Reading::Types;
      FormId form = isData ? taggedFormFor(in, list, item) : none;
      if (form == none && startsTag(in, list, item)) {
        form = classes.require(in, taggedKey(list, item), id, static_cast<std::uint16_t>(item));
      }
      if (form != none) return imposeTagged(in, id, item, form);
    }
    const FormId pair = classes.require(in, FormKey::pair(), id, static_cast<std::uint16_t>(item));
    const ClassId parts = pair != none ? classes[pair].parts : none;
    impose(pair != none ? parts : classes.add(), list.first + item);
    in = pair != none ? parts + 1 : classes.add();
  }
  if (list.dotted) return impose(in, list.first + list.count - 1);
  classes.require(in, FormKey::emptyList(), id);
}

void Typing::imposeTagged(ClassId in, PatternId id, std::uint32_t item, FormId form) {
  const Pattern& list = patterns_[id];
  const FormKey key = classes[form].key;
  const ClassId parts = classes[form].parts;
  place(list.first + item, {in, true, key.dotted, key.parts});
  const std::uint32_t fields =
      std::min<std::uint32_t>(key.parts - (key.dotted ? 1U : 0U), list.itemCount() - item - 1);
  for (std::uint32_t i = 0; i < fields; ++i) impose(parts + i, list.first + item + 1 + i);
  if (key.dotted) imposeList(parts + fields, id, item + 1 + fields);
}

void Typing::imposeScheme(ClassId in, const Scheme& scheme, std::uint32_t node) {
  if (copies_[node] != none) {
    const std::uint32_t confirmations = classes.agreement().confirmations;
    if (!staysApart(in, copies_[node])) classes.join(in, copies_[node]);
    // That a list's tail is a list again says little.
    if (!scheme.nodes[node].forms.empty()) classes.agreement().confirmations = confirmations;
    return;
  }
  copies_[node] = in;
  const std::vector<Form>& forms = scheme.nodes[node].forms;
  // A scheme lists all that its relation accepts, so it is enough that the type has some of that.
  const bool overlaps =
      std::ranges::any_of(forms, [&](const Form& form) { return classes.covers(in, form.key); });
  for (const Form& form : forms) {
    const Agreement before = classes.agreement();
    const FormId found = classes.require(in, form.key, form.source, form.item);
    if (overlaps && classes.agreement().novelties != before.novelties) classes.agreement() = before;
    for (std::uint16_t i = 0; found != none && i < form.key.parts; ++i) {
      imposeScheme(classes[found].parts + i, scheme, scheme.links[form.parts + i]);
    }
  }
}

}  // namespace relata::analysis::types
