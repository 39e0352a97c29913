#include "scheme/primitives/primitives.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {
namespace {

RecordType& recordTypeAt(const Invocation& call, std::size_t at) {
  call.object(at, Type::RecordType, "a record type");
  return RecordType::from(call[at]);
}

/// `(%record-type name kind [parent [field-names]])`
Value defineRecordType(const Invocation& call) {
  call.expect(call[0].isSymbol(), call[0], "a symbol");
  const RecordKind kind = call[1] == makeSymbol("prefab")       ? RecordKind::Prefab
                          : call[1] == makeSymbol("structural") ? RecordKind::Structural
                          : call[1].isTrue()                    ? RecordKind::Transparent
                                                                : RecordKind::Opaque;
  const Value parent = call.size() > 2 ? call[2] : Value::boolean(false);
  if (parent.isTrue()) recordTypeAt(call, 2);
  const std::vector<Value> names = call.size() > 3 ? call.list(3) : std::vector<Value>();
  for (const Value name : names) call.expect(name.isSymbol(), name, "a symbol");
  return makeRecordType(call.runtime, call[0], kind, parent, names);
}

Value& recordField(const Invocation& call) {
  const Value name = recordTypeAt(call, 1).name;
  if (!isRecordOf(call[0], call[1]))
    raiseWrongType(call.runtime, nameOfSymbol(name), "a record of its own type", call[0]);
  return fieldOfRecord(call.runtime, call[0], call[2]);
}

Value setTypeProperty(const Invocation& call) {
  RecordType& type = recordTypeAt(call, 0);
  Heap& heap = call.heap();
  call.runtime.beginEffect();
  if (call[1] == makeSymbol("procedure")) heap.assign(type.procedure, call[2]);
  heap.assign(type.properties, heap.cons(heap.cons(call[1], call[2]), type.properties));
  return Value::unspecified();
}

}  // namespace

void addRecordPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("%record-type", defineRecordType);
  table.add("%record-type?",
            [](Call call) { return Value::boolean(call[0].is(Type::RecordType)); });
  table.add("%record-type-of", [](Call call) {
    return call[0].is(Type::Record) ? call[0].asObject()[0] : Value::boolean(false);
  });
  table.add("%record-type-name", [](Call call) { return recordTypeAt(call, 0).name; });
  table.add("%record-type-parent", [](Call call) { return recordTypeAt(call, 0).parent; });
  table.add("%record-type-fields", [](Call call) { return recordTypeAt(call, 0).fieldNames; });
  table.add("%record-type-size", [](Call call) { return recordTypeAt(call, 0).fieldCount; });
  table.add("%record-type-kind", [](Call call) {
    const RecordKind kind = recordTypeAt(call, 0).kind();
    return kind == RecordKind::Prefab ? makeSymbol("prefab")
                                      : Value::boolean(kind == RecordKind::Transparent);
  });
  table.add("%record-type-property", [](Call call) {
    recordTypeAt(call, 0);
    return propertyOf(call[0], call[1]);
  });
  table.add("%record-type-property!", setTypeProperty);

  table.add("%make-record", [](Call call) {
    recordTypeAt(call, 0);
    return call.heap().object(Type::Record, call.arguments);
  });
  table.add("%record?", [](Call call) { return Value::boolean(isRecordOf(call[0], call[1])); });
  table.add("%record-ref", [](Call call) { return recordField(call); });
  table.add("%record-set!", [](Call call) { return call.store(recordField(call)); });
  table.add("%record-fields", [](Call call) {
    return makeList(call.heap(), call.object(0, Type::Record, "a record").values().subspan(1));
  });
}

}  // namespace relata::scheme
