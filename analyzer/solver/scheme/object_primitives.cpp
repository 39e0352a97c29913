#include <algorithm>

#include "solver/scheme/primitives.h"

namespace relata::solver {
namespace {

template <Type Wanted>
Value hasType(const Invocation& call) {
  return Value::boolean(call[0].is(Wanted));
}

template <Type Made>
Value wrapArguments(const Invocation& call) {
  return call.heap().object(Made, call.arguments);
}

Object& vectorOf(const Invocation& call) { return call.object(0, Type::Vector, "a vector"); }

Value& vectorElement(const Invocation& call) {
  Object& vector = vectorOf(call);
  return vector[call.index(1, vector.length())];
}

bool isRecordOf(Value value, Value type) {
  return value.is(Type::Record) && value.asObject()[0] == type;
}

Value& recordField(const Invocation& call) {
  if (!isRecordOf(call[0], call[1])) {
    const bool named = call[1].isPair() && call[1].car().isSymbol();
    raiseWrongType(call.runtime, named ? nameOfSymbol(call[1].car()) : "record",
                   "a record of its own type", call[0]);
  }
  Object& record = call[0].asObject();
  return record[1 + call.index(2, record.length() - 1)];
}

/// Stores the last argument in `field`, which belongs to the first.
Value mutate(const Invocation& call, Value& field) {
  call.expect(call.heap().contains(call[0]), call[0], "something other than a constant");
  call.runtime.beginEffect();
  call.heap().assign(field, call.arguments.back());
  return Value::unspecified();
}

}  // namespace

void addObjectPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("eq?", [](Call call) { return Value::boolean(call[0] == call[1]); });
  table.add("eqv?", [](Call call) { return Value::boolean(areEqv(call[0], call[1])); });
  table.add("equal?",
            [](Call call) { return Value::boolean(areEqual(call.runtime, call[0], call[1])); });
  table.add("not", [](Call call) { return Value::boolean(!call[0].isTrue()); });
  table.add("boolean?", [](Call call) { return Value::boolean(call[0].isBoolean()); });
  table.add("procedure?", [](Call call) { return Value::boolean(isProcedure(call[0])); });
  table.add("void", [](Call) { return Value::unspecified(); });
  table.add("void?", [](Call call) { return Value::boolean(call[0] == Value::unspecified()); });
  table.add("eof-object", [](Call) { return Value::eof(); });
  table.add("eof-object?", [](Call call) { return Value::boolean(call[0] == Value::eof()); });
  table.add("var", [](Call call) { return call.runtime.newVariable(); });
  table.add("var?", [](Call call) { return Value::boolean(call[0].isVariable()); });
  table.add("make-parameter", [](Call call) {
    if (call.size() > 1) raiseUnsupported("a parameter with a converter");
    return wrapArguments<Type::Parameter>(call);
  });
  table.add("values", [](Call call) {
    return call.size() == 1 ? call[0] : wrapArguments<Type::Values>(call);
  });

  // Every reference implementation makes its variables of vectors, and programs test for that.
  table.add("vector?", [](Call call) {
    return Value::boolean(call[0].is(Type::Vector) || call[0].isVariable());
  });
  table.add("vector", wrapArguments<Type::Vector>);
  table.add("make-vector", [](Call call) {
    const Value vector = call.heap().object(Type::Vector, call.index(0));
    call.runtime.spend(call[0].asFixnum());
    std::ranges::fill(vector.asObject().values(), call.size() > 1 ? call[1] : Value::fixnum(0));
    return vector;
  });
  table.add("list->vector",
            [](Call call) { return call.heap().object(Type::Vector, call.list(0)); });
  table.add("vector->list", [](Call call) {
    call.runtime.spend(static_cast<std::int64_t>(vectorOf(call).length()));
    return makeList(call.heap(), vectorOf(call).values());
  });
  table.add("vector-length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(vectorOf(call).length()));
  });
  table.add("vector-ref", [](Call call) { return vectorElement(call); });
  table.add("vector-set!", [](Call call) { return mutate(call, vectorElement(call)); });

  table.add("box", wrapArguments<Type::Box>);
  table.add("box?", hasType<Type::Box>);
  table.add("unbox", [](Call call) { return call.object(0, Type::Box, "a box")[0]; });
  table.add("set-box!",
            [](Call call) { return mutate(call, call.object(0, Type::Box, "a box")[0]); });

  table.add("%record-type", [](Call call) { return call.heap().cons(call[0], call[1]); });
  table.add("%make-record", [](Call call) {
    call.pair(call[0]);
    return wrapArguments<Type::Record>(call);
  });
  table.add("%record?", [](Call call) { return Value::boolean(isRecordOf(call[0], call[1])); });
  table.add("%record-ref", [](Call call) { return recordField(call); });
  table.add("%record-set!", [](Call call) { return mutate(call, recordField(call)); });

  table.add("error-object? condition? error? message-condition? exn? exn:fail?",
            hasType<Type::Condition>);
  table.add("error-object-message",
            [](Call call) { return call.object(0, Type::Condition, "an error")[0]; });
  table.add("error-object-irritants",
            [](Call call) { return call.object(0, Type::Condition, "an error")[1]; });
}

}  // namespace relata::solver
