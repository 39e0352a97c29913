#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/symbol.h"

namespace relata::scheme {

struct Variable;
struct Object;

/// The kinds of heap object that carry a header.
enum class Type : std::uint8_t {
  String,        ///< UTF-8, then `detail` spare bytes
  Bytevector,    ///< the bytes
  Flonum,        ///< a double
  Bignum,        ///< a sign byte, then the magnitude
  Ratio,         ///< numerator, denominator
  Vector,        ///< the elements
  Box,           ///< the contents
  Parameter,     ///< the value outside any `parameterize`, then the converter or `#f`
  Closure,       ///< a `Procedure`, then the captured values
  Primitive,     ///< a `PrimitiveEntry`
  Goal,          ///< a `GoalForm`, then the captured values
  Record,        ///< the type, then the fields
  RecordType,    ///< see record.h
  Values,        ///< the results of `values`
  Condition,     ///< message, irritants, who, kind
  Port,          ///< what was written to it, the last first; whether it is open; its kind
  Continuation,  ///< see scheme/control.cpp
  Syntax,        ///< whatever the macro expander keeps there
  Constraints,   ///< see logic/store.h
  MapNode,       ///< see logic/binding_map.h
  Frame,         ///< see search/explorer.h
};

/// Otherwise it holds values.
constexpr bool holdsBytes(Type type) {
  return type == Type::String || type == Type::Bytevector || type == Type::Flonum ||
         type == Type::Bignum;
}

/// A Scheme value or a term, in one word whose low three bits say which kind.
///
/// A pair that is known to hold no variable at any depth has a tag of its own, so the occurs check
/// and `project` pass over it without touching memory. `set-car!` refuses to break that.
class Value {
 public:
  enum Tag : std::uint8_t {
    FixnumTag,
    PairTag,
    VariableTag,
    GroundPairTag,
    ObjectTag,
    SymbolTag,
    ImmediateTag,
    /// Only ever inside a variable: it is unbound, and the address is its constraints, or null.
    UnboundTag,
  };
  static constexpr std::int64_t maxFixnum = (std::int64_t{1} << 60) - 1;

  Value() = default;
  static constexpr Value fromBits(std::uint64_t bits) { return Value(bits); }
  static Value tagged(const void* address, Tag tag) {
    return Value(std::bit_cast<std::uint64_t>(address) | tag);
  }
  static constexpr Value fixnum(std::int64_t n) {
    return Value(static_cast<std::uint64_t>(n) << 3U);
  }
  static constexpr bool fitsFixnum(std::int64_t n) { return n >= -maxFixnum - 1 && n <= maxFixnum; }
  static Value symbol(Symbol name) { return Value(std::bit_cast<std::uint64_t>(name) | SymbolTag); }
  static constexpr Value character(char32_t code) {
    return Value(std::uint64_t{code} << 8U | characterByte);
  }
  /// `name` is without the `#:`.
  static Value keyword(Symbol name) {
    return Value(std::bit_cast<std::uint64_t>(name) << 8U | keywordByte);
  }
  static constexpr Value boolean(bool truth) { return special(truth ? 1 : 0); }
  static constexpr Value nil() { return special(2); }
  static constexpr Value unspecified() { return special(3); }
  static constexpr Value eof() { return special(4); }
  static constexpr Value port() { return special(5); }
  /// No value at all: an undefined name, an empty slot. Evaluated code never holds it.
  static constexpr Value absent() { return special(6); }
  /// The collector's mark on an object that has moved.
  static constexpr Value forwarded() { return special(7); }
  static constexpr Value unbound() { return Value(UnboundTag); }
  /// Carries an aligned C++ pointer, which the collector takes for a fixnum.
  static Value native(const void* pointer) { return tagged(pointer, FixnumTag); }

  constexpr std::uint64_t bits() const { return bits_; }
  constexpr Tag tag() const { return static_cast<Tag>(bits_ & 7U); }
  /// `eq?`
  constexpr bool operator==(const Value&) const = default;

  bool isFixnum() const { return tag() == FixnumTag; }
  bool isPair() const { return (bits_ & 5U) == 1; }
  bool isVariable() const { return tag() == VariableTag; }
  bool isObject() const { return tag() == ObjectTag; }
  bool isSymbol() const { return tag() == SymbolTag; }
  bool isCharacter() const { return (bits_ & 0xFFU) == characterByte; }
  bool isKeyword() const { return (bits_ & 0xFFU) == keywordByte; }
  bool isBoolean() const { return *this == boolean(false) || *this == boolean(true); }
  bool isNil() const { return *this == nil(); }
  bool isTrue() const { return *this != boolean(false); }
  bool isUnbound() const { return tag() == UnboundTag; }
  bool mayHoldVariables() const { return (bits_ & 7U) - 1U < 2U; }
  inline bool is(Type type) const;
  bool isNumber() const {
    return isFixnum() || is(Type::Flonum) || is(Type::Bignum) || is(Type::Ratio);
  }

  std::int64_t asFixnum() const { return static_cast<std::int64_t>(bits_) >> 3; }
  char32_t asCharacter() const { return static_cast<char32_t>(bits_ >> 8U); }
  Symbol asSymbol() const { return std::bit_cast<Symbol>(bits_ - SymbolTag); }
  Symbol asKeyword() const { return std::bit_cast<Symbol>(bits_ >> 8U); }
  Value* address() const { return std::bit_cast<Value*>(bits_ & ~std::uint64_t{7}); }
  /// Whether it leads to an object, a pair or a variable.
  bool isPointer() const {
    constexpr unsigned pointerTags = 1U << PairTag | 1U << VariableTag | 1U << GroundPairTag |
                                     1U << ObjectTag | 1U << UnboundTag;
    return (pointerTags >> tag() & 1U) != 0;
  }
  Value car() const { return address()[0]; }
  Value cdr() const { return address()[1]; }
  Variable& asVariable() const { return *std::bit_cast<Variable*>(bits_ - VariableTag); }
  Object& asObject() const { return *std::bit_cast<Object*>(bits_ - ObjectTag); }
  template <class Native>
  Native* asNative() const {
    return std::bit_cast<Native*>(bits_);
  }

 private:
  static constexpr std::uint64_t characterByte = 0x16;
  static constexpr std::uint64_t keywordByte = 0x26;
  constexpr explicit Value(std::uint64_t bits) : bits_(bits) {}
  static constexpr Value special(std::uint64_t index) { return Value(index << 8U | ImmediateTag); }

  std::uint64_t bits_;
};

using Values = std::span<const Value>;

/// A logic variable: two words, the second of which reads as a fixnum to the collector.
struct Variable {
  /// Some branch keeps a binding for it in a `BindingMap`.
  static constexpr std::uint64_t mappedFlag = 8;
  /// A pair or another variable may lead to it. Until then it can occur in no term.
  static constexpr std::uint64_t embeddedFlag = 16;
  static constexpr unsigned ageShift = 5;

  /// A term, or a value with `UnboundTag`.
  Value content;
  Value details;

  /// The order of creation within a branch, and the variable's key in a `BindingMap`.
  std::uint64_t age() const { return details.bits() >> ageShift; }
  bool has(std::uint64_t flag) const { return (details.bits() & flag) != 0; }
  void set(std::uint64_t flag) { details = Value::fromBits(details.bits() | flag); }
  void clear(std::uint64_t flag) { details = Value::fromBits(details.bits() & ~flag); }
};

/// A header word, followed by `length()` values or bytes.
struct Object {
  /// The low five bits of a header, which no value has. The next seven are the type.
  static constexpr std::uint64_t headerMark = 0x0E;
  static constexpr std::uint32_t maxDetail = (1U << 20U) - 1;

  Value header;

  /// `detail` is 20 bits that the type may use as it likes.
  static constexpr Value headerOf(Type type, std::size_t length, std::uint32_t detail = 0) {
    return Value::fromBits(length << 32U | std::uint64_t{detail} << 12U |
                           std::uint64_t{static_cast<std::uint8_t>(type)} << 5U | headerMark);
  }
  static bool isHeader(Value word) { return (word.bits() & 0x1FU) == headerMark; }
  /// Never under two, so that a forwarding address fits.
  static constexpr std::size_t wordsFor(Type type, std::size_t length) {
    const std::size_t payload = holdsBytes(type) ? (length + 7) / 8 : length;
    return 1 + (payload == 0 ? 1 : payload);
  }

  Type type() const { return static_cast<Type>(header.bits() >> 5U & 0x7FU); }
  std::uint32_t detail() const { return static_cast<std::uint32_t>(header.bits()) >> 12U; }
  void setDetail(std::uint32_t detail) { header = headerOf(type(), length(), detail); }
  std::size_t length() const { return header.bits() >> 32U; }
  std::size_t words() const { return wordsFor(type(), length()); }
  Value* fields() { return &header + 1; }
  std::span<Value> values() { return {fields(), length()}; }
  char* bytes() { return reinterpret_cast<char*>(fields()); }
  Value& operator[](std::size_t index) { return fields()[index]; }
};

bool Value::is(Type type) const {
  return isObject() && (asObject().header.bits() & 0xFFFU) == Object::headerOf(type, 0).bits();
}

}  // namespace relata::scheme
