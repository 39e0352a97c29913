#include "analysis/types/grammar.h"

namespace relata::analysis::types {

Grammar builtinGrammar() {
  return {{.name = "any"}, {.name = "symbol"}, {.name = "number"}, {.name = "string"}};
}

Type listType(TypeId item, TypeId self) {
  return {.constructors = {{.sorts = sort::empty, .text = "()"},
                           {.kind = Constructor::Kind::List, .fields = {item}, .tail = self}},
          .item = item};
}

TypeId typeOfSort(Sorts sorts) {
  if (sorts == sort::symbol) return symbolType;
  if (sorts == sort::number) return numberType;
  return sorts == sort::string ? stringType : anyType;
}

Sorts sortsOfBuiltin(TypeId type) {
  constexpr Sorts sorts[] = {sort::any, sort::symbol, sort::number, sort::string};
  return sorts[type];
}

}  // namespace relata::analysis::types
