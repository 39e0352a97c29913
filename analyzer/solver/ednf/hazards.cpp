#include "solver/ednf/hazards.h"

#include <unordered_set>
#include <vector>

#include "expand/walk.h"

namespace relata::solver {
namespace {

class HazardScan {
 public:
  explicit HazardScan(Interpreter& interpreter) : interpreter_(interpreter) {}

  void add(Value value) {
    // A logic variable that outlives a query is state that no argument shows.
    found_.effects |= value.isVariable();
    if ((value.isPair() || value.isObject()) && seen_.insert(value.address()).second)
      waiting_.push_back(value);
  }

  void add(const core::Expr& code) {
    if (seen_.insert(&code).second) core::walk(code, [&](const core::Expr& expr) { note(expr); });
  }

  Hazards finish() {
    while (!waiting_.empty()) {
      interpreter_.runtime.spend();
      const Value value = waiting_.back();
      waiting_.pop_back();
      if (value.isPair()) {
        add(value.car());
        add(value.cdr());
      } else if (value.asObject().type() >= Type::Ratio) {
        noteCodeOf(value.asObject());
        for (const Value field : value.asObject().values()) add(field);
      }
    }
    return found_;
  }

 private:
  void noteCodeOf(Object& object) {
    if (object.type() == Type::Primitive) {
      note(*object[0].asNative<const PrimitiveEntry>()->primitive);
    } else if (object.type() == Type::Goal) {
      const GoalForm& form = *object[0].asNative<const GoalForm>();
      note(form.builtIn);
      if (form.expr != nullptr) add(*form.expr);
    } else if (object.type() == Type::Closure) {
      for (const auto* each = object[0].asNative<const Procedure>(); each != nullptr;
           each = each->nextCase) {
        add(*each->body);
      }
    }
  }

  void note(core::Intrinsic intrinsic) {
    found_.commits |= intrinsic == core::Intrinsic::Once || intrinsic == core::Intrinsic::Ifte;
    found_.effects |= intrinsic == core::Intrinsic::LimitCalls;
  }

  void note(const core::Primitive& primitive) {
    note(primitive.intrinsic);
    found_.effects |= primitive.hasEffect || primitive.name == "var?";
  }

  void note(const core::Expr& expr) {
    using Style = core::Disjunction::Style;
    interpreter_.runtime.spend();
    found_.projects |= expr.kind == core::Kind::Project;
    found_.effects |= expr.kind == core::Kind::Assign || expr.kind == core::Kind::Test;
    if (const auto* choice = expr.as<core::Disjunction>()) {
      found_.commits |= choice->style == Style::Conda || choice->style == Style::Condu;
    } else if (const auto* call = expr.as<core::Call>()) {
      const auto* name = call->callee->as<core::Reference>();
      found_.callsLocal |= name == nullptr || !isTopLevel(*name->binding);
    } else if (const auto* name = expr.as<core::Reference>()) {
      if (name->binding->primitive != nullptr) note(*name->binding->primitive);
      if (isTopLevel(*name->binding)) add(interpreter_.global(name->binding->id));
    }
  }

  Interpreter& interpreter_;
  Hazards found_;
  std::vector<Value> waiting_;
  std::unordered_set<const void*> seen_;
};

}  // namespace

Hazards hazardsOf(Interpreter& interpreter, const core::Expr& expr) {
  HazardScan scan(interpreter);
  scan.add(expr);
  return scan.finish();
}

Hazards hazardsOf(Interpreter& interpreter, Value value) {
  HazardScan scan(interpreter);
  scan.add(value);
  return scan.finish();
}

}  // namespace relata::solver
