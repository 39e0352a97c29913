#pragma once

#include <cstdint>

#include "scheme/runtime/runtime.h"

namespace relata::scheme {

enum class RecordKind : std::uint8_t {
  Opaque,
  /// `equal?` looks at the fields, but printing does not.
  Structural,
  Transparent,
  /// Transparent, and the same type as any other of its name, parent and size.
  Prefab,
};

/// The fields of a record type. Types live outside the heap, so that code can embed them.
struct RecordType {
  Value header;
  Value name;
  /// Or `#f`.
  Value parent;
  Value kindNumber;
  /// A list of those that the parent does not have.
  Value fieldNames;
  /// With the parent's.
  Value fieldCount;
  /// What calling a record does: a procedure, the index of a field that holds one, or `#f`.
  Value procedure;
  /// An association list.
  Value properties;

  static RecordType& from(Value type) { return *std::bit_cast<RecordType*>(type.address()); }
  static RecordType& of(Value record) { return from(record.asObject()[0]); }
  RecordKind kind() const { return static_cast<RecordKind>(kindNumber.asFixnum()); }
};

/// `name` and `fieldNames` are symbols.
Value makeRecordType(Runtime& runtime, Value name, RecordKind kind, Value parent,
                     Values fieldNames);

/// Whether `value` is a record of `type` or of one that extends it.
[[gnu::always_inline]] inline bool isRecordOf(Value value, Value type) {
  if (!value.is(Type::Record)) return false;
  Value own = value.asObject()[0];
  while (own != type && own.isTrue()) own = RecordType::from(own).parent;
  return own.isTrue();
}

/// The pair of `key` and its value in the type or its nearest ancestor, or `#f`.
Value propertyOf(Value type, Value key);
/// The `procedure` of a record's type or of its nearest ancestor; `#f` for any other value.
Value procedureOfRecord(Value value);
Value& fieldOfRecord(Runtime& runtime, Value record, Value index);

}  // namespace relata::scheme
