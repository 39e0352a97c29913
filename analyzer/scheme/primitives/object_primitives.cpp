#include <algorithm>

#include "scheme/primitives/primitives.h"

namespace relata::scheme {
namespace {

template <Type Wanted>
Value isObjectOf(const Invocation& call) {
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

Object& bytevectorOf(const Invocation& call) {
  return call.object(0, Type::Bytevector, "a bytevector");
}

Values sliceOfVector(const Invocation& call) {
  const auto [start, end] = call.range(1, vectorOf(call).length());
  return vectorOf(call).values().subspan(start, end - start);
}

/// R6RS fills a bytevector with signed bytes too.
Value byteAt(const Invocation& call, std::size_t at) {
  const Value item = call[at];
  const bool isSigned = item.isFixnum() && item.asFixnum() < 0 && item.asFixnum() >= -128;
  return isSigned ? Value::fixnum(item.asFixnum() + 256)
                  : call.expect(isByte(item), item, "a byte");
}

Value bytevectorFrom(const Invocation& call) {
  std::vector<Value> bytes(call.size());
  for (std::size_t at = 0; at < call.size(); ++at) bytes[at] = byteAt(call, at);
  return makeBytevector(call.heap(), bytes);
}

void addBytevectorPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("bytevector?", isObjectOf<Type::Bytevector>);
  table.add("bytevector", bytevectorFrom);
  table.add("make-bytevector", [](Call call) {
    const Value fill = call.size() > 1 ? byteAt(call, 1) : Value::fixnum(0);
    const Value made = call.heap().object(Type::Bytevector, call.index(0));
    call.runtime.spend(call[0].asFixnum() / 8);
    std::fill_n(made.asObject().bytes(), call.index(0), static_cast<char>(fill.asFixnum()));
    return made;
  });
  table.add("bytevector-length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(bytevectorOf(call).length()));
  });
  table.add("bytevector-u8-ref", [](Call call) {
    Object& bytes = bytevectorOf(call);
    return Value::fixnum(static_cast<unsigned char>(bytes.bytes()[call.index(1, bytes.length())]));
  });
  table.add("bytevector-u8-set!", [](Call call) {
    char& byte = bytevectorOf(call).bytes()[call.index(1, bytevectorOf(call).length())];
    call.expect(isByte(call[2]), call[2], "a byte");
    call.beginChange();
    byte = static_cast<char>(call[2].asFixnum());
    return Value::unspecified();
  });
}

}  // namespace

void addObjectPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  addBytevectorPrimitives(table);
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
  table.add("%eqv-hash", [](Call call) { return Value::fixnum(eqvHash(call.runtime, call[0])); });
  table.add("%equal-hash",
            [](Call call) { return Value::fixnum(equalHash(call.runtime, call[0])); });
  table.add("%syntax?", isObjectOf<Type::Syntax>);
  table.add("%host", [](Call call) {
    if (!call.runtime.host) raiseUnsupported("a syntax object here");
    return call.runtime.host(call.arguments);
  });
  table.add("values", [](Call call) {
    return call.size() == 1 ? call[0] : wrapArguments<Type::Values>(call);
  });

  // Every reference implementation makes its variables of vectors, and programs test for that.
  table.add("vector?", [](Call call) {
    return Value::boolean(call[0].is(Type::Vector) || call[0].isVariable());
  });
  table.add("vector %fixed-vector", wrapArguments<Type::Vector>);
  table.add("make-vector", [](Call call) {
    const Value vector = call.heap().object(Type::Vector, call.index(0));
    call.runtime.spend(call[0].asFixnum() / 4);
    std::ranges::fill(vector.asObject().values(), call.size() > 1 ? call[1] : Value::fixnum(0));
    return vector;
  });
  table.add("list->vector",
            [](Call call) { return call.heap().object(Type::Vector, call.list(0)); });
  table.add("vector->list", [](Call call) { return makeList(call.heap(), sliceOfVector(call)); });
  table.add("vector-copy",
            [](Call call) { return call.heap().object(Type::Vector, sliceOfVector(call)); });
  table.add("vector-length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(vectorOf(call).length()));
  });
  table.add("vector-ref", [](Call call) { return vectorElement(call); });
  table.add("vector-set!", [](Call call) { return call.store(vectorElement(call)); });

  table.add("box", wrapArguments<Type::Box>);
  table.add("box?", isObjectOf<Type::Box>);
  table.add("unbox", [](Call call) { return call.object(0, Type::Box, "a box")[0]; });
  table.add("set-box!",
            [](Call call) { return call.store(call.object(0, Type::Box, "a box")[0]); });
}

}  // namespace relata::scheme
