#include "solver/unfolding/hazards.h"

#include <unordered_set>
#include <vector>

#include "expand/core/walk.h"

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

  /// Adds what `other` saw used as a value, and so may be called under any local name.
  void addPassedIn(const HazardScan& other) {
    for (const core::Expr* expr : other.passedCode_) add(*expr);
    for (const Value value : other.capturedValues_) add(value);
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
    if (object.type() == Type::Goal || object.type() == Type::Closure)
      capturedValues_.insert(capturedValues_.end(), object.values().begin(), object.values().end());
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

  void note(const BuiltinGoal* goal) {
    if (goal == nullptr) return;
    found_.commits |= goal->op == GoalOperator::Once || goal->op == GoalOperator::IfThenElse;
    found_.effects |= goal->op == GoalOperator::LimitCalls;
  }

  void note(const core::Primitive& primitive) {
    note(primitive.goal);
    found_.effects |= primitive.hasEffect || primitive.name == "var?";
  }

  void note(const core::Expr& expr) {
    using Style = core::Disjunction::Style;
    interpreter_.runtime.spend();
    found_.projects |= expr.kind == core::Kind::Project;
    found_.effects |= expr.kind == core::Kind::Assign || expr.kind == core::Kind::Test;
    if (expr.kind == core::Kind::Lambda || (expr.kind == core::Kind::Reference && &expr != callee_))
      passedCode_.push_back(&expr);
    if (const auto* choice = expr.as<core::Disjunction>()) {
      found_.commits |= choice->style == Style::Conda || choice->style == Style::Condu;
    } else if (const auto* call = expr.as<core::Call>()) {
      callee_ = call->callee;
      const auto* name = callee_->as<core::Reference>();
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
  /// Of the last call, which a walk visits just before it.
  const core::Expr* callee_ = nullptr;
  std::vector<const core::Expr*> passedCode_;
  std::vector<Value> capturedValues_;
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
  Hazards found = scan.finish();
  if (found.effects) {
    HazardScan passed(interpreter);
    passed.addPassedIn(scan);
    found.passesEffects = passed.finish().effects;
  }
  return found;
}

}  // namespace relata::solver
