#include "relations/result_sorts.h"

#include <algorithm>
#include <vector>

namespace relata::relations {
namespace {

class ResultSorts {
 public:
  ResultSorts(const Definitions& definitions, Moment moment)
      : definitions_(definitions), moment_(moment) {}

  Sorts of(const core::Expr& expr, std::uint32_t form) {
    if (--fuel_ < 0) return sort::any;
    switch (expr.kind) {
      case core::Kind::Constant:
        return ofConstant(expr.as<core::Constant>()->datum);
      case core::Kind::List:
        return expr.as<core::List>()->items.empty() ? sort::any : sort::pair;
      case core::Kind::If: {
        const auto& branch = *expr.as<core::If>();
        return of(*branch.consequent, form) |
               (branch.alternative != nullptr ? of(*branch.alternative, form) : sort::other);
      }
      case core::Kind::Let:
        return of(*expr.as<core::Let>()->body, form);
      case core::Kind::Sequence:
        return of(*expr.as<core::Sequence>()->items.back(), form);
      case core::Kind::Call:
        return ofCall(*expr.as<core::Call>(), form);
      default:
        return sort::any;
    }
  }

 private:
  static Sorts ofConstant(const Datum* datum) {
    if (datum == nullptr) return sort::other;
    if (datum->isList()) return datum->items.empty() ? sort::empty : sort::pair;
    return datum->isSymbol() ? sort::symbol : sort::any;
  }

  Sorts ofCall(const core::Call& call, std::uint32_t form) {
    const Definition callee = definitions_.resolve(*call.callee, form, moment_);
    if (const core::Primitive* primitive = Definitions::primitiveOf(callee)) {
      if (primitive->intrinsic == core::Intrinsic::Cons) return sort::pair;
      return primitive->intrinsic == core::Intrinsic::List ? sort::pair | sort::empty : sort::any;
    }
    const auto* lambda = callee.value != nullptr ? callee.value->as<core::Lambda>() : nullptr;
    if (lambda == nullptr) return sort::any;
    // All that it can give is in the union already, or will be.
    if (std::ranges::find(entered_, lambda) != entered_.end()) return 0;
    entered_.push_back(lambda);
    return of(*lambda->body, callee.form);
  }

  const Definitions& definitions_;
  Moment moment_;
  int fuel_ = 64;
  std::vector<const core::Lambda*> entered_;
};

}  // namespace

Sorts resultSortsOf(const core::Expr& expr, const Definitions& definitions, std::uint32_t form,
                    Moment moment) {
  const Sorts sorts = ResultSorts(definitions, moment).of(expr, form);
  // With none, the code never returns, which is not the same as failing.
  return sorts != 0 ? sorts : sort::any;
}

}  // namespace relata::relations
