#include "meaning/terms.h"

#include <algorithm>

namespace relata::meaning {
namespace {

bool isPlainDataWithin(const core::Expr& expr, core::Bindings parameters, int& fuel) {
  if (--fuel < 0) return false;
  const auto isPlain = [&](const core::Expr* part) {
    return part == nullptr || isPlainDataWithin(*part, parameters, fuel);
  };
  if (const auto* constant = expr.as<core::Constant>()) {
    return constant->datum != nullptr && fits(*constant->datum, fuel);
  }
  if (const auto* name = expr.as<core::Reference>()) {
    return std::ranges::find(parameters, name->binding) != parameters.end();
  }
  if (const auto* list = expr.as<core::List>()) {
    return std::ranges::all_of(list->items, isPlain) && isPlain(list->tail);
  }
  const auto* call = expr.as<core::Call>();
  const auto* callee = call != nullptr ? call->callee->as<core::Reference>() : nullptr;
  return callee != nullptr && callee->binding->primitive != nullptr &&
         listBuiltBy(*callee->binding->primitive, call->arguments) &&
         std::ranges::all_of(call->arguments, isPlain);
}

}  // namespace

bool buildsList(const core::Primitive& primitive) {
  using enum core::Intrinsic;
  return primitive.intrinsic == Cons || primitive.intrinsic == List ||
         primitive.intrinsic == ListStar;
}

bool isVariableTest(const core::Primitive& primitive) { return primitive.name == "var?"; }

std::optional<ListParts> listBuiltBy(const core::Primitive& primitive, core::Exprs arguments) {
  if (!buildsList(primitive) || arguments.size() < primitive.minArguments) return std::nullopt;
  if (primitive.intrinsic == core::Intrinsic::List) return ListParts{arguments};
  if (primitive.intrinsic == core::Intrinsic::Cons && arguments.size() != 2) return std::nullopt;
  return ListParts{arguments.first(arguments.size() - 1), arguments.back()};
}

bool fits(const Datum& datum, int& fuel) {
  fuel -= 2;
  if (fuel < 0 || (datum.tail != nullptr && !fits(*datum.tail, fuel))) return false;
  return std::ranges::all_of(datum.items, [&](const Datum* item) { return fits(*item, fuel); });
}

bool isPlainData(const core::Expr& expr, core::Bindings parameters) {
  int fuel = largestConstructor;
  return isPlainDataWithin(expr, parameters, fuel);
}

const core::Lambda* constructorCalledBy(const core::Call& call, const Definition& callee) {
  const core::Lambda* lambda = Definitions::procedureCalledBy(call, callee);
  return lambda != nullptr && isPlainData(*lambda->body, lambda->parameters) ? lambda : nullptr;
}

}  // namespace relata::meaning
