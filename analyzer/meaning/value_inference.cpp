#include "meaning/value_inference.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace relata::meaning {
namespace {

using Sort = KnownValue::Sort;

/// Chains of definitions are as long as the file, so the stack needs a bound of its own.
constexpr std::uint32_t maxInferenceDepth = 500;
constexpr std::size_t maxRivalDefinitions = 16;

KnownValue eitherValue(const KnownValue& first, const KnownValue& second) {
  if (second.is(Sort::Never)) return first;
  if (first.is(Sort::Never)) return second;
  KnownValue either = first;
  const auto identity = [](const KnownValue& value) {
    return std::tuple(value.sort, value.procedure, value.primitive);
  };
  if (identity(first) != identity(second))
    either = {first.sort == second.sort ? first.sort : Sort::Unknown};
  either.mayBeGoal = first.mayBeGoal || second.mayBeGoal;
  either.terms = first.terms | second.terms;
  return either;
}

KnownValue dataOf(Sorts terms) { return {.sort = Sort::Data, .terms = terms}; }

KnownValue constantValue(const Datum* datum) {
  if (datum == nullptr) return dataOf(sort::other);
  if (datum->kind == DatumKind::Invalid) return {};
  if (datum->isList()) return dataOf(datum->items.empty() ? sort::empty : sort::pair);
  return dataOf(datum->isSymbol() ? sort::symbol : sort::any);
}

bool neverReturns(const core::Primitive& primitive) {
  const std::string_view name = primitive.name;
  return name == "error" || name == "errorf" || name == "raise" || name == "assertion-violation";
}

KnownValue primitiveResult(const core::Primitive& primitive) {
  if (primitive.goal != nullptr && primitive.goal->isApplied()) return {Sort::Goal};
  if (neverReturns(primitive)) return {Sort::Never};
  KnownValue result{primitive.mayReturnGoal ? Sort::Unknown : Sort::Data};
  if (primitive.intrinsic == core::Intrinsic::Cons) result.terms = sort::pair;
  if (primitive.intrinsic == core::Intrinsic::List) result.terms = sort::pair | sort::empty;
  return result;
}

KnownValue primitiveValue(const core::Primitive& primitive) {
  return primitive.isGoalValue() ? KnownValue{Sort::Goal}
                                 : KnownValue{Sort::Procedure, nullptr, &primitive};
}

}  // namespace

bool KnownValue::isBundled() const { return procedure != nullptr && procedure->span.isBundled(); }

bool KnownValue::accepts(std::size_t count) const {
  const auto takes = [count](const core::Lambda* lambda) {
    const std::size_t required = lambda->parameters.size();
    return lambda->rest != nullptr ? count >= required : count == required;
  };
  if (primitive != nullptr) {
    const std::size_t most = primitive->maxArguments;
    return count >= primitive->minArguments && (most == core::Primitive::anyCount || count <= most);
  }
  if (procedure == nullptr) return true;
  if (lambda() != nullptr) return takes(lambda());
  const auto cases = procedure->as<core::CaseLambda>()->cases;
  return std::any_of(cases.begin(), cases.end(), takes);
}

ValueInference::ValueInference(const Program& program) : slots_(program.bindingCount) {}

void ValueInference::enter(const core::Let& let) {
  for (std::size_t i = 0; i < let.bindings.size(); ++i) {
    if (let.bindings[i]->id < slots_.size()) slots_[let.bindings[i]->id].expr = let.values[i];
  }
}

KnownValue ValueInference::of(const core::Expr& expr) {
  if (depth_ >= maxInferenceDepth) return {};
  ++depth_;
  const KnownValue value = infer(expr);
  --depth_;
  return value;
}

KnownValue ValueInference::ofAny(std::span<const core::Define* const> definitions) {
  if (definitions.empty() || definitions.size() > maxRivalDefinitions) return {};
  KnownValue value{Sort::Never};
  for (const core::Define* definition : definitions) {
    value = eitherValue(value, of(*definition->value));
  }
  return value;
}

KnownValue ValueInference::resultOf(const KnownValue& callee) {
  if (callee.primitive != nullptr) return primitiveResult(*callee.primitive);
  const core::Lambda* lambda = callee.lambda();
  if (lambda == nullptr) return {};
  // A direct recursive call adds nothing to the other branches. Any longer cycle is unknown.
  if (lambda == current_) return {Sort::Never};
  const auto [entry, isNew] = results_.try_emplace(lambda);
  KnownValue& result = entry->second;
  if (isNew) {
    const core::Lambda* caller = std::exchange(current_, lambda);
    result = of(*lambda->body);
    current_ = caller;
  }
  return result;
}

KnownValue ValueInference::infer(const core::Expr& expr) {
  using core::Kind;
  switch (expr.kind) {
    case Kind::Constant:
      return constantValue(expr.as<core::Constant>()->datum);
    case Kind::List:
      return dataOf(expr.as<core::List>()->items.empty() ? sort::any : sort::pair);
    case Kind::Run:
    case Kind::Assign:
      return {Sort::Data};
    case Kind::Reference:
      return ofBinding(*expr.as<core::Reference>()->binding);
    case Kind::Lambda:
    case Kind::CaseLambda:
      return {Sort::Procedure, &expr};
    case Kind::Call:
      return resultOf(of(*expr.as<core::Call>()->callee));
    case Kind::If: {
      const auto& branch = *expr.as<core::If>();
      return eitherValue(of(*branch.consequent), branch.alternative != nullptr
                                                     ? of(*branch.alternative)
                                                     : dataOf(sort::other));
    }
    case Kind::Let:
      enter(*expr.as<core::Let>());
      return of(*expr.as<core::Let>()->body);
    case Kind::Sequence:
      return of(*expr.as<core::Sequence>()->items.back());
    case Kind::Fresh:
    case Kind::Conjunction:
    case Kind::Disjunction:
    case Kind::Project:
      return {Sort::Goal};
    case Kind::Define:
    case Kind::Test:
    case Kind::Opaque:
      break;
  }
  return {};
}

KnownValue ValueInference::ofBinding(const core::Binding& binding) {
  if (binding.assigned) return {};
  if (binding.kind == core::BindingKind::Logic) return {Sort::LogicVariable};
  if (binding.kind == core::BindingKind::Primitive) return primitiveValue(*binding.primitive);
  // `eval` makes names as the program runs.
  if (binding.id >= slots_.size()) return {};
  Slot& slot = slots_[binding.id];
  if (!slot.known && (slot.expr != nullptr || !binding.definitions.empty())) {
    slot.known = true;
    const core::Lambda* user = std::exchange(current_, nullptr);
    slot.value = slot.expr != nullptr ? of(*slot.expr) : ofAny(binding.definitions);
    current_ = user;
  }
  return slot.value;
}

}  // namespace relata::meaning
