#include "relations/strictness.h"

#include <algorithm>

#include "expand/core/walk.h"

namespace relata::relations {
namespace {

class StrictNames {
 public:
  StrictNames(const Definitions& definitions, std::uint32_t form, Moment moment)
      : definitions_(definitions), form_(form), moment_(moment) {}

  void evaluate(const core::Expr& expr) {
    if (--fuel_ < 0) return;
    switch (expr.kind) {
      case core::Kind::If:
        return evaluate(*expr.as<core::If>()->test);
      case core::Kind::Call:
        call(*expr.as<core::Call>());
        [[fallthrough]];
      case core::Kind::List:
      case core::Kind::Let:
      case core::Kind::Sequence:
        return core::forEachChild(expr, [&](const core::Expr& child) { evaluate(child); });
      default:
        return;
    }
  }

  std::vector<const core::Binding*> found;

 private:
  void call(const core::Call& call) {
    const Definition callee = definitions_.resolve(*call.callee, form_, moment_);
    if (callee.value == nullptr) return;
    const core::Primitive* primitive = Definitions::primitiveOf(callee);
    const auto* lambda = callee.value->as<core::Lambda>();
    if (lambda != nullptr) evaluate(*lambda->body);
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const auto* argument = call.arguments[i]->as<core::Reference>();
      if (argument == nullptr) continue;
      const bool strict = primitive != nullptr ? needsValue(*primitive, i, call.arguments.size())
                                               : lambda != nullptr && isStrict(*lambda, i);
      if (strict) found.push_back(argument->binding);
    }
  }

  bool isStrict(const core::Lambda& lambda, std::size_t index) const {
    return index < lambda.parameters.size() &&
           std::find(found.begin(), found.end(), lambda.parameters[index]) != found.end();
  }

  const Definitions& definitions_;
  std::uint32_t form_;
  Moment moment_;
  int fuel_ = 300;
};

}  // namespace

bool needsValue(const core::Primitive& primitive, std::size_t index, std::size_t count) {
  if (primitive.intrinsic == core::Intrinsic::Apply) return index + 1 == count;
  if (primitive.intrinsic == core::Intrinsic::Append) return index + 1 < count;
  return ((primitive.strictArguments >> std::min<std::size_t>(index, 7)) & 1U) != 0;
}

std::vector<const core::Binding*> strictNamesIn(const core::Expr& expr,
                                                const Definitions& definitions, std::uint32_t form,
                                                Moment moment) {
  StrictNames names(definitions, form, moment);
  names.evaluate(expr);
  return std::move(names.found);
}

}  // namespace relata::relations
