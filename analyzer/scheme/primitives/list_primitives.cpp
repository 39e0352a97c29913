#include "scheme/primitives/primitives.h"
#include "scheme/runtime/number.h"

namespace relata::scheme {
namespace {

/// `cadr` and its kin, which read their path from their own name.
Value followPath(const Invocation& call) {
  Value value = call[0];
  const std::string_view name = call.primitive.name;
  for (std::size_t at = name.size() - 2; at > 0; --at) {
    call.expect(value.isPair(), call[0],
                at == name.size() - 2 ? "a pair" : "more deeply nested pairs");
    value = name[at] == 'a' ? value.car() : value.cdr();
  }
  return value;
}

Value tailAfter(const Invocation& call, std::size_t count) {
  Value rest = call[0];
  for (; count > 0; --count) {
    call.expect(rest.isPair(), call[0], "a longer list");
    call.runtime.spend();
    rest = rest.cdr();
  }
  return rest;
}

Value itemAt(const Invocation& call, std::size_t index) {
  const Value rest = tailAfter(call, index);
  call.expect(rest.isPair(), call[0], "a longer list");
  return rest.car();
}

template <std::size_t Index>
Value nthItem(const Invocation& call) {
  return itemAt(call, Index);
}

/// How many items `list` has, which must be a proper list.
std::size_t lengthOf(const Invocation& call, Value list) {
  constexpr std::size_t longerThanMost = 1000;
  std::size_t length = 0;
  Value rest = list;
  for (; rest.isPair(); rest = rest.cdr()) {
    if (++length == longerThanMost) call.expect(isList(call.runtime, rest), list, "a list");
  }
  call.expect(rest.isNil(), list, "a list");
  call.runtime.spend(static_cast<std::int64_t>(length));
  return length;
}

/// The first `count` items of `list`, in new pairs that end in `tail`.
Value copyOnto(Heap& heap, Value list, std::size_t count, Value tail) {
  if (count == 0) return tail;
  // The new pairs hold the items until they are linked, from the last, whose tag is known first.
  Value* const pairs = heap.allocate(2 * count);
  for (std::size_t at = 0; at < count; ++at, list = list.cdr()) pairs[2 * at] = list.car();
  if (tail.isVariable()) tail.asVariable().set(Variable::embeddedFlag);
  for (Value* pair = pairs + 2 * count; pair != pairs;) {
    pair -= 2;
    pair[1] = tail;
    const bool open = pair[0].mayHoldVariables() || tail.mayHoldVariables();
    tail = Value::tagged(pair, open ? Value::PairTag : Value::GroundPairTag);
  }
  return tail;
}

/// A pair that was made with no variable in it is known as such by every word that points to it.
template <std::size_t Field>
Value setField(const Invocation& call) {
  const Value pair = call.pair(call[0]);
  if (call[1].mayHoldVariables() && !pair.mayHoldVariables())
    raiseUnsupported("putting a logic variable into an existing pair");
  if (call[1].isVariable()) call[1].asVariable().set(Variable::embeddedFlag);
  return call.store(pair.address()[Field]);
}

enum class Sameness : std::uint8_t { Eq, Eqv, Equal };

/// `member` and `assoc`, in their three strengths.
template <Sameness Test, bool ByKey>
Value searchList(const Invocation& call) {
  Value rest = call[1];
  for (; rest.isPair(); rest = rest.cdr()) {
    call.runtime.spend();
    const Value candidate = ByKey ? call.pair(rest.car()).car() : rest.car();
    if (candidate == call[0] || (Test == Sameness::Eqv && areEqv(candidate, call[0])) ||
        (Test == Sameness::Equal && areEqual(call.runtime, candidate, call[0]))) {
      return ByKey ? rest.car() : rest;
    }
  }
  call.expect(rest.isNil(), call[1], "a list");
  return Value::boolean(false);
}

Value appendLists(const Invocation& call) {
  if (call.size() == 0) return Value::nil();
  Value joined = call.arguments.back();
  for (std::size_t at = call.size() - 1; at > 0; --at) {
    joined = copyOnto(call.heap(), call[at - 1], lengthOf(call, call[at - 1]), joined);
  }
  return joined;
}

/// A list of `count` items, made from the last to the first.
template <class ItemAt>
Value tabulate(const Invocation& call, std::size_t count, ItemAt itemAtIndex) {
  call.runtime.budget().requireMemory(count * 2 * sizeof(Value));
  Value list = Value::nil();
  for (; count > 0; --count) {
    call.runtime.spend();
    list = call.heap().cons(itemAtIndex(static_cast<std::int64_t>(count - 1)), list);
  }
  return list;
}

Value countUp(const Invocation& call) {
  if (call.size() == 1) return tabulate(call, call.index(0), Value::fixnum);
  const Value step = call.size() > 2 ? call.number(2) : Value::fixnum(1);
  return tabulate(call, call.index(0), [&](std::int64_t at) {
    const Value offset = calculate(call.runtime, Arithmetic::Multiply, Value::fixnum(at), step);
    return calculate(call.runtime, Arithmetic::Add, call.number(1), offset);
  });
}

}  // namespace

void addListPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("cons", [](Call call) { return call.heap().cons(call[0], call[1]); });
  table.add("car", [](Call call) { return call.pair(call[0]).car(); });
  table.add("cdr rest", [](Call call) { return call.pair(call[0]).cdr(); });
  table.add(
      "caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar "
      "caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr",
      followPath);
  table.add("first", nthItem<0>);
  table.add("second", nthItem<1>);
  table.add("third", nthItem<2>);
  table.add("fourth", nthItem<3>);
  table.add("fifth", nthItem<4>);
  table.add("list-ref", [](Call call) { return itemAt(call, call.index(1)); });
  table.add("list-tail", [](Call call) { return tailAfter(call, call.index(1)); });
  table.add("list-head", [](Call call) {
    tailAfter(call, call.index(1));
    return copyOnto(call.heap(), call[0], call.index(1), Value::nil());
  });
  table.add("last-pair", [](Call call) {
    Value last = call.pair(call[0]);
    for (; last.cdr().isPair(); last = last.cdr()) call.runtime.spend();
    return last;
  });
  table.add("set-car!", setField<0>);
  table.add("set-cdr!", setField<1>);

  table.add("null? empty?", [](Call call) { return Value::boolean(call[0].isNil()); });
  table.add("pair? cons?", [](Call call) { return Value::boolean(call[0].isPair()); });
  table.add("atom?", [](Call call) { return Value::boolean(!call[0].isPair()); });
  table.add("list?", [](Call call) { return Value::boolean(isList(call.runtime, call[0])); });
  table.add("length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(lengthOf(call, call[0])));
  });

  table.add("list", [](Call call) { return makeList(call.heap(), call.arguments); });
  table.add("cons* list*", [](Call call) {
    return makeList(call.heap(), call.arguments.first(call.size() - 1), call.arguments.back());
  });
  table.add("append", appendLists);
  table.add("list-copy", [](Call call) {
    std::size_t count = 0;
    Value end = call[0];
    for (; end.isPair(); end = end.cdr(), ++count) call.runtime.spend();
    return copyOnto(call.heap(), call[0], count, end);
  });
  table.add("reverse", [](Call call) {
    lengthOf(call, call[0]);
    Value reversed = Value::nil();
    for (Value rest = call[0]; rest.isPair(); rest = rest.cdr())
      reversed = call.heap().cons(rest.car(), reversed);
    return reversed;
  });
  table.add("make-list", [](Call call) {
    const Value fill = call.size() > 1 ? call[1] : Value::unspecified();
    return tabulate(call, call.index(0), [&](std::int64_t) { return fill; });
  });
  table.add("iota", countUp);

  table.add("memq", searchList<Sameness::Eq, false>);
  table.add("memv", searchList<Sameness::Eqv, false>);
  table.add("%member", searchList<Sameness::Equal, false>);
  table.add("assq", searchList<Sameness::Eq, true>);
  table.add("assv", searchList<Sameness::Eqv, true>);
  table.add("%assoc", searchList<Sameness::Equal, true>);
}

}  // namespace relata::scheme
