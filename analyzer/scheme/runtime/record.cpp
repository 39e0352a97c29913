#include "scheme/runtime/record.h"

#include <array>

#include "scheme/runtime/data.h"

namespace relata::scheme {

Value makeRecordType(Runtime& runtime, Value name, RecordKind kind, Value parent,
                     Values fieldNames) {
  const std::int64_t inherited =
      parent.isTrue() ? RecordType::from(parent).fieldCount.asFixnum() : 0;
  const Value count = Value::fixnum(inherited + std::ssize(fieldNames));
  if (kind == RecordKind::Prefab) {
    for (const Value known : runtime.prefabTypes) {
      runtime.spend();
      const RecordType& type = RecordType::from(known);
      if (type.name == name && type.parent == parent && type.fieldCount == count) return known;
    }
  }
  Value names = Value::nil();
  for (std::size_t at = fieldNames.size(); at > 0; --at)
    names = runtime.constantPair(fieldNames[at - 1], names);
  const Value type = runtime.constantObject(
      Type::RecordType, std::array{name, parent, Value::fixnum(static_cast<std::int64_t>(kind)),
                                   names, count, Value::boolean(false), Value::nil()});
  if (kind == RecordKind::Prefab) runtime.prefabTypes.push_back(type);
  return type;
}

Value propertyOf(Value type, Value key) {
  for (; type.isTrue(); type = RecordType::from(type).parent) {
    for (Value rest = RecordType::from(type).properties; rest.isPair(); rest = rest.cdr()) {
      if (rest.car().car() == key) return rest.car();
    }
  }
  return Value::boolean(false);
}

Value procedureOfRecord(Value value) {
  if (!value.is(Type::Record)) return Value::boolean(false);
  const RecordType* type = &RecordType::of(value);
  while (!type->procedure.isTrue() && type->parent.isTrue()) type = &RecordType::from(type->parent);
  return type->procedure;
}

Value& fieldOfRecord(Runtime& runtime, Value record, Value index) {
  if (!index.isFixnum() || index.bits() / 8 >= record.asObject().length() - 1)
    raiseWrongType(runtime, nameOfSymbol(RecordType::of(record).name), "the index of a field",
                   index);
  return record.asObject()[1 + index.bits() / 8];
}

}  // namespace relata::scheme
