#include "scheme/primitives/primitives.h"

#include "base/text.h"

namespace relata::scheme {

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

std::pair<std::size_t, std::size_t> Invocation::range(std::size_t at, std::size_t length) const {
  const std::size_t end = size() > at + 1 ? index(at + 1, length + 1) : length;
  const std::size_t start = size() > at ? index(at, end + 1) : 0;
  runtime.spend(static_cast<std::int64_t>((end - start) / 4));
  return {start, end};
}

void Invocation::beginChange() const {
  expect(heap().contains(arguments[0]) || runtime.program.host != Host::Racket, arguments[0],
         "something other than a constant");
  runtime.beginEffect();
}

Value Invocation::store(Value& field) const {
  beginChange();
  heap().assign(field, arguments.back());
  return Value::unspecified();
}

Control controlOf(const core::Primitive& primitive) {
  constexpr std::pair<std::string_view, Control> controls[] = {
      {"apply", Control::Apply},         {"call-with-values", Control::CallWithValues},
      {"%call/cc", Control::Capture},    {"%resume", Control::Resume},
      {"%set-timer", Control::SetTimer}, {"%expand", Control::Expand},
      {"%accepts?", Control::Accepts}};
  if (primitive.goal == &builtinGoal(GoalOperator::CallFresh)) return Control::CallFresh;
  for (const auto& [name, control] : controls) {
    if (primitive.name == name) return control;
  }
  return Control::None;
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
    addRecordPrimitives(all);
    addPortPrimitives(all);
    addControlPrimitives(all);
    return all;
  }();
  return table.find(primitive.name);
}

}  // namespace relata::scheme
