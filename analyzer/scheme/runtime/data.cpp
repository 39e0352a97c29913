#include "scheme/runtime/data.h"

#include <algorithm>

#include "base/text.h"
#include "scheme/runtime/print.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {

Value makeString(Heap& heap, std::string_view text) {
  const Value string = heap.object(Type::String, text.size());
  std::copy(text.begin(), text.end(), string.asObject().bytes());
  return string;
}

Value makeBytevector(Heap& heap, Values bytes) {
  const Value made = heap.object(Type::Bytevector, bytes.size());
  std::ranges::transform(bytes, made.asObject().bytes(),
                         [](Value byte) { return static_cast<char>(byte.asFixnum()); });
  return made;
}

Value internSymbol(Runtime& runtime, std::string_view name) {
  constexpr std::size_t bytesPerEntry = 96;
  const std::size_t known = Symbol::count();
  const Value symbol = makeSymbol(name);
  if (Symbol::count() > known) runtime.keepForGood(bytesPerEntry + name.size());
  return symbol;
}

std::string_view nameOfSymbol(Value symbol) {
  const std::string_view name = symbol.asSymbol().text();
  return name.ends_with(generatedSuffix) ? name.substr(0, name.find(generatedSuffix)) : name;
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

Value copyOfPairs(Runtime& runtime, Value term) {
  // An absent value stands for joining the last two copies.
  std::vector<Value> waiting = {term};
  std::vector<Value> copies;
  while (!waiting.empty()) {
    const Value next = waiting.back();
    waiting.pop_back();
    runtime.spend();
    if (next.isPair()) {
      waiting.insert(waiting.end(), {Value::absent(), next.cdr(), next.car()});
    } else if (next != Value::absent()) {
      copies.push_back(next);
    } else {
      const Value rest = copies.back();
      copies.pop_back();
      copies.back() = runtime.heap.cons(copies.back(), rest);
    }
  }
  return copies.back();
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
         value.is(Type::Goal) || procedureOfRecord(value).isTrue();
}

void raiseWrongType(Runtime& runtime, std::string_view who, std::string_view expected, Value got) {
  raiseError(format("`{}` expects {}, but got {}", who, expected, describe(runtime, got)));
}

}  // namespace relata::scheme
