#include "expand/forms/record_shapes.h"

#include <string>
#include <utility>

namespace relata::expand {

void RecordShapes::add(const Datum& name, Scope& scope, RecordShape shape) {
  declarations_[name.name].push_back({&name, &scope, std::move(shape)});
}

std::optional<RecordShape> RecordShapes::find(Names& names, DatumFactory& data, const Datum& name,
                                              Scope& scope) const {
  if (!name.isSymbol()) return std::nullopt;
  const Meaning& meaning = names.resolve(name, scope);
  if (meaning.bundled && isAmong(meaning.binding->name.text(), "exn exn:fail exn:fail:contract")) {
    Builder build(data, names.builtinScope(), name);
    return RecordShape{.type = build.name("struct:" + std::string(meaning.binding->name.text())),
                       .fields = {Symbol("message"), Symbol("continuation-marks")}};
  }
  const auto candidates = declarations_.find(meaning.binding->name);
  if (candidates == declarations_.end()) return std::nullopt;
  data.spend(candidates->second.size());
  for (auto each = candidates->second.rbegin(); each != candidates->second.rend(); ++each) {
    if (&names.resolve(*each->name, *each->scope) != &meaning) continue;
    RecordShape shape = each->shape;
    for (const Datum** variable : {&shape.type, &shape.descriptor}) {
      if (*variable == nullptr) continue;
      Datum alias = **variable;
      alias.mark = data.newMark(alias.mark, *each->scope, name);
      *variable = &data.atom(alias);
    }
    names.note(name, meaning);
    return shape;
  }
  return std::nullopt;
}

}  // namespace relata::expand
