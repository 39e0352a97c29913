#include "scheme/macros/conversion.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/limits.h"
#include "base/text.h"
#include "expand/core/evaluation.h"
#include "scheme/runtime/constants.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/number.h"
#include "scheme/runtime/print.h"

namespace relata::scheme {
namespace {

class DatumMaker {
 public:
  DatumMaker(Runtime& runtime, Arena& arena) : runtime_(runtime), arena_(arena) {}

  const Datum* make(Value value, std::size_t depth) {
    runtime_.spend();
    if (depth > limits::nesting || ++size_ > limits::macroOutput) {
      raiseUnsupported("code that is circular, or as large or deep as this,");
    }
    if (!value.isPair() && !value.isNil() && !value.is(Type::Vector)) {
      return arena_.make(atomOf(value));
    }
    Datum datum = {.kind = value.is(Type::Vector) ? DatumKind::Vector : DatumKind::List};
    std::vector<const Datum*> items;
    if (value.is(Type::Vector)) {
      for (const Value item : value.asObject().values()) items.push_back(make(item, depth + 1));
    } else {
      for (; value.isPair(); value = value.cdr()) items.push_back(make(value.car(), depth + 1));
      if (!value.isNil()) datum.tail = make(value, depth + 1);
    }
    datum.items = arena_.copy(items);
    return arena_.make(datum);
  }

 private:
  Datum atomOf(Value value) {
    if (value.is(Type::Syntax)) return syntaxObjectOf(*value.asObject()[0].asNative<const Datum>());
    if (value.isSymbol()) return {.kind = DatumKind::Symbol, .name = value.asSymbol()};
    if (value.isKeyword()) return {.kind = DatumKind::Keyword, .name = value.asKeyword()};
    if (value.isBoolean()) return {.kind = DatumKind::Boolean, .integer = value.isTrue() ? 1 : 0};
    if (value.isFixnum()) return {.kind = DatumKind::Integer, .integer = value.asFixnum()};
    if (value.isCharacter()) return {.kind = DatumKind::Character, .integer = value.asCharacter()};
    if (value.is(Type::String)) return {.kind = DatumKind::String, .text = textOf(value)};
    if (value.isNumber()) {
      return {.kind = DatumKind::Number, .text = arena_.copyText(numberText(runtime_, value))};
    }
    if (value.is(Type::Bytevector)) {
      return {.kind = DatumKind::Foreign, .text = arena_.copyText(print(runtime_, value))};
    }
    raiseUnsupported(format("{} as a part of code", describe(runtime_, value)));
  }

  Runtime& runtime_;
  Arena& arena_;
  std::size_t size_ = 0;
};

}  // namespace

const Datum& datumOfValue(Runtime& runtime, Value value, Arena& arena) {
  return *DatumMaker(runtime, arena).make(value, 0);
}

Value valueOfDatum(Runtime& runtime, const Datum& datum) {
  runtime.spend();
  switch (datum.kind) {
    case DatumKind::Symbol:
      return Value::symbol(datum.name);
    case DatumKind::Keyword:
      return Value::keyword(datum.name);
    case DatumKind::Boolean:
      return Value::boolean(datum.integer != 0);
    case DatumKind::Integer:
      return makeInteger(runtime, datum.integer);
    case DatumKind::Number:
      if (const std::optional<Value> number = parseNumber(runtime, datum.text)) return *number;
      break;
    case DatumKind::Character:
      return Value::character(static_cast<char32_t>(datum.integer));
    case DatumKind::String:
      return makeString(runtime.heap, datum.text);
    case DatumKind::List:
    case DatumKind::Vector: {
      std::vector<Value> items;
      items.reserve(datum.items.size());
      for (const Datum* item : datum.items) items.push_back(valueOfDatum(runtime, *item));
      if (datum.kind == DatumKind::Vector) return runtime.heap.object(Type::Vector, items);
      return makeList(runtime.heap, items,
                      datum.tail != nullptr ? valueOfDatum(runtime, *datum.tail) : Value::nil());
    }
    case DatumKind::Foreign: {
      core::Constant literal;
      literal.datum = &datum;
      const std::optional<Value> value = Constants(runtime).valueOf(literal);
      if (value && value->is(Type::Bytevector)) return *value;
      break;
    }
    case DatumKind::Invalid:
      break;
  }
  // Any other such literal stays syntax, so that it can go back as it came.
  const Datum* syntax = syntaxIn(datum);
  return runtime.heap.object(Type::Syntax,
                             std::array{Value::native(syntax != nullptr ? syntax : &datum)});
}

}  // namespace relata::scheme
