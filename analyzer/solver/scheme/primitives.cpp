#include "solver/scheme/primitives.h"

#include "base/text.h"

namespace relata::solver {

std::string_view Invocation::string(std::size_t at) const {
  const std::string_view text =
      textOf(expect(arguments[at].is(Type::String), arguments[at], "a string"));
  runtime.spend(static_cast<std::int64_t>(text.size() / 8));
  return text;
}

char32_t Invocation::character(std::size_t at) const {
  return expect(arguments[at].isCharacter(), arguments[at], "a character").asCharacter();
}

std::size_t Invocation::index(std::size_t at, std::size_t bound) const {
  const Value value = arguments[at];
  expect(value.isFixnum() && value.asFixnum() >= 0, value, "a natural number");
  const auto chosen = static_cast<std::size_t>(value.asFixnum());
  if (chosen >= bound)
    raiseWrongType(runtime, primitive.name, format("a number below {}", bound), value);
  return chosen;
}

void PrimitiveTable::add(std::string_view names, PrimitiveFunction function) {
  forEachWord(names, [&](std::string_view name) { functions_.emplace(name, function); });
}

PrimitiveFunction PrimitiveTable::find(std::string_view name) const {
  const auto found = functions_.find(name);
  return found != functions_.end() ? found->second : nullptr;
}

PrimitiveFunction functionOf(const core::Primitive& primitive) {
  static const PrimitiveTable table = [] {
    PrimitiveTable all;
    addListPrimitives(all);
    addNumberPrimitives(all);
    addTextPrimitives(all);
    addObjectPrimitives(all);
    addEffectPrimitives(all);
    return all;
  }();
  return table.find(primitive.name);
}

}  // namespace relata::solver
