#pragma once

#include <string_view>
#include <vector>

#include "scheme/runtime/runtime.h"

/// Building, taking apart and comparing ordinary data.
namespace relata::scheme {

Value makeString(Heap& heap, std::string_view text);
inline std::string_view textOf(Value string) {
  return {string.asObject().bytes(), string.asObject().length() - string.asObject().detail()};
}
inline bool isByte(Value value) { return value.isFixnum() && value.bits() / 8 < 256; }
Value makeBytevector(Heap& heap, Values bytes);
inline Value makeSymbol(std::string_view name) { return Value::symbol(Symbol(name)); }

/// For a name that evaluated code made up. Symbols are never freed, so it costs memory for good.
Value internSymbol(Runtime& runtime, std::string_view name);

/// Ends the name of a generated symbol, which keeps it apart from all that a program can spell.
/// Programs see the name up to its first such character.
constexpr std::string_view generatedSuffix("\0", 1);
/// A symbol's name as programs see it.
std::string_view nameOfSymbol(Value symbol);

Value makeList(Heap& heap, Values items, Value tail = Value::nil());
/// The elements of a proper list. Anything else is an error that names `who`.
std::vector<Value> itemsOf(Runtime& runtime, Value list, std::string_view who);

/// `term` with new pairs throughout.
Value copyOfPairs(Runtime& runtime, Value term);

/// Whether `list` is a proper list, which a circular one is not.
bool isList(Runtime& runtime, Value list);

bool isProcedure(Value value);
bool areEqv(Value a, Value b);
bool areEqual(Runtime& runtime, Value a, Value b);
/// Hash codes that agree with `areEqv` and `areEqual`, and survive collections.
std::uint32_t eqvHash(Runtime& runtime, Value value);
std::uint32_t equalHash(Runtime& runtime, Value value);

/// Throws the error "WHO expects EXPECTED, but got VALUE".
[[noreturn]] void raiseWrongType(Runtime& runtime, std::string_view who, std::string_view expected,
                                 Value got);

}  // namespace relata::scheme
