#include "solver/logic/term_order.h"

#include <utility>
#include <vector>

#include "scheme/runtime/data.h"
#include "scheme/runtime/number.h"

namespace relata::solver {
namespace {

int rankOf(Value term) {
  if (term.isSymbol()) return 2;
  if (term.isPair()) return 6;
  if (term.isNil()) return 5;
  if (term.isNumber()) return 0;
  if (term.is(Type::String)) return 1;
  if (term.isBoolean()) return term.isTrue() ? 4 : 3;
  return term.isCharacter() ? 7 : 8;
}

std::partial_ordering compareAtoms(Value a, Value b) {
  if (a == b) return std::partial_ordering::equivalent;
  if (rankOf(a) != rankOf(b)) return rankOf(a) <=> rankOf(b);
  if (a.isSymbol()) return nameOfSymbol(a) <=> nameOfSymbol(b);
  if (a.isNumber()) return compareNumbers(a, b);
  if (a.is(Type::String)) return textOf(a) <=> textOf(b);
  return a.isCharacter() ? a.asCharacter() <=> b.asCharacter() : std::strong_ordering::equivalent;
}

}  // namespace

std::partial_ordering compareTerms(Runtime& runtime, Value a, Value b) {
  std::vector<std::pair<Value, Value>> waiting;
  for (;;) {
    runtime.spend();
    if (!a.isPair() || !b.isPair()) {
      const std::partial_ordering order = compareAtoms(a, b);
      if (std::is_neq(order) || waiting.empty()) return order;
      a = waiting.back().first;
      b = waiting.back().second;
      waiting.pop_back();
    } else if (a.car() == b.car()) {
      a = a.cdr();
      b = b.cdr();
    } else {
      waiting.emplace_back(a.cdr(), b.cdr());
      a = a.car();
      b = b.car();
    }
  }
}

}  // namespace relata::solver
