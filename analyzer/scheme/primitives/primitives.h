#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "expand/core/primitive.h"
#include "scheme/runtime/data.h"

namespace relata::scheme {

/// One call of a primitive, with the right number of arguments. The accessors raise the error
/// that names the primitive when an argument has the wrong type.
struct Invocation {
  Runtime& runtime;
  const core::Primitive& primitive;
  Values arguments;

  Value operator[](std::size_t index) const { return arguments[index]; }
  std::size_t size() const { return arguments.size(); }
  Heap& heap() const { return runtime.heap; }

  Value expect(bool holds, Value value, std::string_view expected) const {
    if (!holds) [[unlikely]] {
      raiseWrongType(runtime, primitive.name, expected, value);
    }
    return value;
  }
  Value pair(Value value) const { return expect(value.isPair(), value, "a pair"); }
  Value number(std::size_t at) const {
    return expect(arguments[at].isNumber(), arguments[at], "a number");
  }
  Object& object(std::size_t at, Type type, std::string_view expected) const {
    return expect(arguments[at].is(type), arguments[at], expected).asObject();
  }
  std::vector<Value> list(std::size_t at) const {
    return itemsOf(runtime, arguments[at], primitive.name);
  }
  std::string_view string(std::size_t at) const;
  char32_t character(std::size_t at) const;
  /// An exact integer from 0 up to, and not including, `bound`.
  std::size_t index(std::size_t at, std::size_t bound = std::size_t{1} << 32U) const;
  /// The optional start and end at `at` and after it, within a sequence of `length` items.
  std::pair<std::size_t, std::size_t> range(std::size_t at, std::size_t length) const;
  /// Comes before a change to the first argument. Racket's literals cannot be changed.
  void beginChange() const;
  /// Stores the last argument in `field`, which belongs to the first.
  Value store(Value& field) const;
};

/// Never collects and never calls evaluated code, so the caller's values stay where they are.
using PrimitiveFunction = Value (*)(const Invocation&);

/// Null for goals, and for the primitives that have a `Control`.
PrimitiveFunction functionOf(const core::Primitive& primitive);

/// The primitives that call or look into procedures, or change the flow of control, which the
/// interpreter carries out itself.
enum class Control : std::uint8_t {
  None,
  Apply,
  CallFresh,
  CallWithValues,
  Capture,   ///< `(%call/cc receiver)`, which passes a continuation as data
  Resume,    ///< `(%resume continuation value)`, with no regard to the dynamic state
  SetTimer,  ///< `(%set-timer ticks handler)`; the handler gets the interrupted call, as a list
  Accepts,   ///< `(%accepts? procedure count)`
  Expand,    ///< `(%expand datum)`, which gives a thunk for each top-level form
};
Control controlOf(const core::Primitive& primitive);

/// Where each file of primitives enters its own.
class PrimitiveTable {
 public:
  /// `names` has spaces between its names.
  void add(std::string_view names, PrimitiveFunction function);
  PrimitiveFunction find(std::string_view name) const;

 private:
  std::unordered_map<std::string_view, PrimitiveFunction> functions_;
};

void addListPrimitives(PrimitiveTable& table);
void addNumberPrimitives(PrimitiveTable& table);
void addTextPrimitives(PrimitiveTable& table);
void addObjectPrimitives(PrimitiveTable& table);
void addRecordPrimitives(PrimitiveTable& table);
void addPortPrimitives(PrimitiveTable& table);
void addControlPrimitives(PrimitiveTable& table);

}  // namespace relata::scheme
