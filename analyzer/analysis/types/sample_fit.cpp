#include "analysis/types/sample_fit.h"

namespace relata::analysis::types {

bool SampleFit::fitsTerm(PatternId sample, std::uint32_t item, const Pattern& term) const {
  if (isOpen(sample) || term.kind == Pattern::Kind::Unknown) return true;
  const Pattern& data = patterns_[sample];
  if (data.isList() && data.dotted && item == data.itemCount()) {
    return fitsTerm(data.first + item, 0, term);
  }
  if (term.isVariable() && !term.isNarrowed()) return fitsClass(sample, item, term.first, 0);
  if (!term.isList()) {
    const Sorts sorts = !data.isList() ? data.sorts : item == data.count ? sort::empty : sort::pair;
    return sorts == term.sorts && (term.isVariable() || data.isList() || data.value == term.value);
  }
  if (!data.isList()) return false;
  for (std::uint32_t i = 0; i < term.itemCount(); ++i, ++item) {
    if (item == data.itemCount()) return data.dotted;
    if (!fitsTerm(data.first + item, 0, patterns_[term.first + i])) return false;
  }
  return term.dotted ? fitsTerm(sample, item, patterns_[term.first + term.count - 1])
                     : item == data.itemCount();
}

bool SampleFit::isOpen(PatternId sample) const {
  return patterns_[sample].isVariable() || patterns_[sample].kind == Pattern::Kind::Unknown;
}

bool SampleFit::fitsClass(PatternId sample, std::uint32_t item, ClassId in, int depth) const {
  constexpr int deepest = 4;
  const Pattern& data = patterns_[sample];
  if (isOpen(sample) || depth > deepest) return true;
  if (data.isList() && data.dotted && item == data.itemCount()) {
    return fitsClass(data.first + item, 0, in, depth);
  }
  const Classes& classes = sites_.typing.classes;
  bool isClosed = false;
  for (FormId id = classes.firstForm(in); id != none; id = classes[id].next) {
    if (sites_.ownForm(in, classes[id].key) == none) continue;
    if (fitsForm(sample, item, classes[id], depth)) return true;
    isClosed = true;
  }
  return !isClosed;
}

bool SampleFit::fitsForm(PatternId sample, std::uint32_t item, const Form& form, int depth) const {
  const Pattern& data = patterns_[sample];
  if (form.key.kind == FormKey::Kind::Unknown) return true;
  if (!data.isList()) {
    return form.key == Typing::atomKey(data) || form.key == FormKey::ofSort(data.sorts);
  }
  if (item == data.count) return form.key == FormKey::emptyList();
  if (form.key.kind == FormKey::Kind::Tagged) {
    return patterns_[data.first + item].isSymbol() &&
           patterns_[data.first + item].value == form.key.value;
  }
  return form.key.kind == FormKey::Kind::Pair &&
         fitsClass(data.first + item, 0, form.parts, depth + 1) &&
         fitsClass(sample, item + 1, form.parts + 1, depth + 1);
}

}  // namespace relata::analysis::types
