#include "solver/runtime/data.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/text.h"
#include "solver/runtime/print.h"

namespace relata::solver {
namespace {

bool isTransparentRecord(Value value) {
  return value.is(Type::Record) && value.asObject()[0].cdr().isTrue();
}

/// Whether `equal?` looks at the fields of two objects of one type.
bool comparesByFields(Value a, Value b) {
  if (a.asObject().length() != b.asObject().length()) return false;
  if (isTransparentRecord(a)) return a.asObject()[0] == b.asObject()[0];
  return a.is(Type::Vector) || a.is(Type::Box);
}

}  // namespace

Value makeString(Heap& heap, std::string_view text) {
  const Value string = heap.object(Type::String, text.size());
  std::copy(text.begin(), text.end(), string.asObject().bytes());
  return string;
}

Value internSymbol(Runtime& runtime, std::string_view name) {
  constexpr std::size_t bytesPerEntry = 96;
  const std::size_t known = Symbol::count();
  const Value symbol = makeSymbol(name);
  if (Symbol::count() > known) runtime.keepForGood(bytesPerEntry + name.size());
  return symbol;
}

std::string_view nameOfSymbol(Value symbol) {
  std::string_view name = symbol.asSymbol().text();
  if (name.ends_with(generatedSuffix)) name.remove_suffix(generatedSuffix.size());
  return name;
}

Value makeList(Heap& heap, Values items, Value tail) {
  for (std::size_t at = items.size(); at > 0; --at) tail = heap.cons(items[at - 1], tail);
  return tail;
}

std::vector<Value> itemsOf(Runtime& runtime, Value list, std::string_view who) {
  if (!isList(runtime, list)) raiseWrongType(runtime, who, "a list", list);
  std::vector<Value> items;
  for (; list.isPair(); list = list.cdr()) items.push_back(list.car());
  runtime.spend(static_cast<std::int64_t>(items.size() / 2));
  return items;
}

bool isList(Runtime& runtime, Value list) {
  for (Value slow = list; list.isPair() && list.cdr().isPair();) {
    runtime.spend();
    list = list.cdr().cdr();
    slow = slow.cdr();
    if (list == slow) return false;
  }
  return (list.isPair() ? list.cdr() : list).isNil();
}

bool isProcedure(Value value) {
  return value.is(Type::Closure) || value.is(Type::Primitive) || value.is(Type::Parameter) ||
         value.is(Type::Goal);
}

bool areEqv(Value a, Value b) {
  if (a == b) return true;
  if (!a.isObject() || !b.is(a.asObject().type())) return false;
  if (a.is(Type::Ratio)) {
    return areEqv(a.asObject()[0], b.asObject()[0]) && areEqv(a.asObject()[1], b.asObject()[1]);
  }
  return a.isNumber() && textOf(a) == textOf(b);
}

bool areEqual(Runtime& runtime, Value a, Value b) {
  std::vector<std::pair<Value, Value>> waiting;
  for (;;) {
    runtime.spend();
    if (a != b && a.isPair() && b.isPair()) {
      if (a.cdr() != b.cdr()) waiting.emplace_back(a.cdr(), b.cdr());
      a = a.car();
      b = b.car();
      continue;
    }
    if (!areEqv(a, b)) {
      if (!a.isObject() || !b.is(a.asObject().type())) return false;
      if (a.is(Type::String)) {
        runtime.spend(static_cast<std::int64_t>(textOf(a).size() / 64));
        if (textOf(a) != textOf(b)) return false;
      } else {
        if (!comparesByFields(a, b)) return false;
        for (std::size_t at = 0; at < a.asObject().length(); ++at) {
          waiting.emplace_back(a.asObject()[at], b.asObject()[at]);
        }
        runtime.budget().requireMemory(4 * waiting.size() * sizeof(Value));
      }
    }
    if (waiting.empty()) return true;
    std::tie(a, b) = waiting.back();
    waiting.pop_back();
  }
}

void raiseWrongType(Runtime& runtime, std::string_view who, std::string_view expected, Value got) {
  raiseError(format("`{}` expects {}, but got {}", who, expected, describe(runtime, got)));
}

}  // namespace relata::solver
