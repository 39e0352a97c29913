#include "solver/scheme/constants.h"

#include <array>
#include <vector>

#include "solver/runtime/data.h"
#include "solver/runtime/number.h"

namespace relata::solver {

std::optional<Value> Constants::valueOf(const core::Constant& constant) {
  if (constant.datum == nullptr) return Value::unspecified();
  if (const auto known = known_.find(&constant); known != known_.end()) return known->second;
  return known_[&constant] = convert(*constant.datum);
}

Value Constants::object(Type type, Values fields) {
  std::vector<Value> words = {Object::headerOf(type, fields.size())};
  words.insert(words.end(), fields.begin(), fields.end());
  return Value::tagged(arena_.copy(words).data(), Value::ObjectTag);
}

std::optional<Value> Constants::convert(const Datum& datum) {
  switch (datum.kind) {
    case DatumKind::Symbol:
      return Value::symbol(datum.name);
    case DatumKind::Keyword:
      return makeSymbol("#:" + std::string(datum.name.text()));
    case DatumKind::Boolean:
      return Value::boolean(datum.integer != 0);
    case DatumKind::Integer:
      return copyOfAtom(makeInteger(runtime_, datum.integer));
    case DatumKind::Number: {
      const std::optional<Value> number = parseNumber(runtime_, datum.text);
      return number ? copyOfAtom(*number) : number;
    }
    case DatumKind::Character:
      return Value::character(static_cast<char32_t>(datum.integer));
    case DatumKind::String:
      return convertString(datum.text);
    case DatumKind::List:
    case DatumKind::Vector:
      return convertSequence(datum);
    default:
      return std::nullopt;
  }
}

std::optional<Value> Constants::convertSequence(const Datum& datum) {
  std::vector<Value> items;
  for (const Datum* item : datum.items) {
    runtime_.spend();
    const std::optional<Value> value = convert(*item);
    if (!value) return std::nullopt;
    items.push_back(*value);
  }
  runtime_.keepForGood(items.size() * 2 * sizeof(Value));
  if (datum.kind == DatumKind::Vector) return object(Type::Vector, items);
  std::optional<Value> list = datum.tail != nullptr ? convert(*datum.tail) : Value::nil();
  for (auto item = items.rbegin(); list && item != items.rend(); ++item) {
    list = Value::tagged(arena_.make(std::array{*item, *list}), Value::GroundPairTag);
  }
  return list;
}

Value Constants::convertString(std::string_view text) {
  // The second edition unifies strings by identity, and Racket makes equal literals identical.
  if (runtime_.program.host == Host::Racket || text.empty()) {
    const auto [entry, added] = strings_.try_emplace(text);
    if (added) entry->second = copyOfAtom(makeString(runtime_.heap, text));
    return entry->second;
  }
  return copyOfAtom(makeString(runtime_.heap, text));
}

Value Constants::copyOfAtom(Value atom) {
  if (!atom.isObject()) return atom;
  Object& original = atom.asObject();
  if (atom.is(Type::Ratio)) {
    return object(Type::Ratio, std::array{copyOfAtom(original[0]), copyOfAtom(original[1])});
  }
  runtime_.keepForGood(original.words() * sizeof(Value));
  return Value::tagged(arena_.copy(Values(atom.address(), original.words())).data(),
                       Value::ObjectTag);
}

}  // namespace relata::solver
