// The half of data.h that compares and hashes.

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "scheme/runtime/data.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {
namespace {

bool holdsBytes(Value value) { return value.is(Type::String) || value.is(Type::Bytevector); }

/// Whether `equal?` looks at the object's fields.
bool comparesByFields(Value object) {
  if (!object.is(Type::Record)) return object.is(Type::Vector) || object.is(Type::Box);
  static const Value ownEquality = makeSymbol("equal");
  if (propertyOf(object.asObject()[0], ownEquality).isTrue())
    raiseUnsupported("comparing records that define their own equality");
  return RecordType::of(object).kind() != RecordKind::Opaque;
}

std::string_view bytesOf(Value object) {
  return object.is(Type::String)
             ? textOf(object)
             : std::string_view(object.asObject().bytes(), object.asObject().length());
}

/// Takes for equal what it is already comparing, so that a comparison of circular data ends.
class CycleGuard {
 public:
  bool hasSeen(Value a, Value b) {
    constexpr std::size_t stepsUnguarded = 1U << 18U;
    constexpr std::size_t stepsPerNote = 61;
    if (++steps_ < stepsUnguarded) return false;
    const std::pair key(a.bits(), b.bits());
    return steps_ % stepsPerNote == 0 ? !seen_.insert(key).second : seen_.contains(key);
  }

 private:
  std::size_t steps_ = 0;
  std::set<std::pair<std::uint64_t, std::uint64_t>> seen_;
};

/// FNV-1a, so that a table has the same order on every platform.
std::uint32_t mixedInto(std::uint32_t hash, std::uint64_t part) {
  return (hash ^ static_cast<std::uint32_t>(part ^ part >> 32U)) * 16'777'619U;
}

std::uint32_t hashOfBytes(std::string_view bytes) {
  constexpr std::size_t mostBytes = 128;
  std::uint32_t hash = 2'166'136'261U;
  for (const char byte : bytes.substr(0, mostBytes))
    hash = mixedInto(hash, static_cast<unsigned char>(byte));
  return hash;
}

/// Looks at no more than `fuel` parts.
std::uint32_t hashOfParts(Runtime& runtime, Value value, int& fuel) {
  if (--fuel < 0) return 0;
  if (holdsBytes(value)) return hashOfBytes(bytesOf(value));
  if (!value.isPair() && !(value.isObject() && comparesByFields(value)))
    return eqvHash(runtime, value);
  std::uint32_t hash = 1;
  for (const Value part : value.isPair() ? Values(value.address(), 2) : value.asObject().values()) {
    if (fuel > 0) hash = mixedInto(hash, hashOfParts(runtime, part, fuel));
  }
  return hash;
}

}  // namespace

bool areEqv(Value a, Value b) {
  if (a == b) return true;
  if (!a.isObject() || !b.is(a.asObject().type())) return false;
  if (a.is(Type::Ratio)) {
    return areEqv(a.asObject()[0], b.asObject()[0]) && areEqv(a.asObject()[1], b.asObject()[1]);
  }
  return a.isNumber() && bytesOf(a) == bytesOf(b);
}

bool areEqual(Runtime& runtime, Value a, Value b) {
  std::vector<std::pair<Value, Value>> waiting;
  for (CycleGuard guard;;) {
    runtime.spend();
    const bool areAlike = a.isObject() && b.is(a.asObject().type());
    if (a == b || guard.hasSeen(a, b)) {
      // There is nothing to look into.
    } else if (a.isPair() && b.isPair()) {
      const bool descends = a.car() != b.car();
      if (descends && a.cdr() != b.cdr()) waiting.emplace_back(a.cdr(), b.cdr());
      a = descends ? a.car() : a.cdr();
      b = descends ? b.car() : b.cdr();
      continue;
    } else if (areAlike && holdsBytes(a)) {
      runtime.spend(static_cast<std::int64_t>(a.asObject().length() / 64));
      if (bytesOf(a) != bytesOf(b)) return false;
    } else if (areAlike && comparesByFields(a)) {
      if (a.asObject().length() != b.asObject().length()) return false;
      for (std::size_t at = a.asObject().length(); at > 0; --at)
        waiting.emplace_back(a.asObject()[at - 1], b.asObject()[at - 1]);
      runtime.budget().requireMemory(4 * waiting.size() * sizeof(Value));
    } else if (!areEqv(a, b)) {
      return false;
    }
    if (waiting.empty()) return true;
    std::tie(a, b) = waiting.back();
    waiting.pop_back();
  }
}

std::uint32_t eqvHash(Runtime& runtime, Value value) {
  if (value.isFixnum()) return static_cast<std::uint32_t>(value.asFixnum());
  if (value.isSymbol()) return hashOfBytes(value.asSymbol().text());
  if (value.isVariable()) return static_cast<std::uint32_t>(value.asVariable().age());
  if (value.isKeyword()) return hashOfBytes(value.asKeyword().text());
  if (value.isPair() || value.is(Type::String)) return runtime.heap.identityOf(value);
  if (!value.isObject()) return static_cast<std::uint32_t>(value.bits() >> 8U);
  Object& object = value.asObject();
  if (value.is(Type::Ratio))
    return mixedInto(eqvHash(runtime, object[0]), eqvHash(runtime, object[1]));
  if (value.isNumber()) return hashOfBytes(bytesOf(value));
  if (object.detail() == 0) object.setDetail(runtime.lastIdentityHash++ % Object::maxDetail + 1);
  return object.detail();
}

std::uint32_t equalHash(Runtime& runtime, Value value) {
  int fuel = 256;
  return hashOfParts(runtime, value, fuel);
}

}  // namespace relata::scheme
