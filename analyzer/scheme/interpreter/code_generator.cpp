#include "scheme/interpreter/code_generator.h"

#include <algorithm>
#include <utility>

#include "scheme/runtime/override.h"

namespace relata::scheme {
namespace {

/// The `rest` of `(let ((value test)) (if value value rest))`, which is what `or` expands to.
const core::Expr* restOfOr(const core::Let& let) {
  const auto* choice = let.body->as<core::If>();
  if (let.bindings.size() != 1 || let.bindings[0]->assigned || choice == nullptr) return nullptr;
  const bool passesOn = bindingUsedBy(*choice->test) == let.bindings[0] &&
                        bindingUsedBy(*choice->consequent) == let.bindings[0];
  return passesOn ? choice->alternative : nullptr;
}

}  // namespace

Code CodeGenerator::generate() {
  const Operand closure = Operand::in(newRegister());
  if (target_.self != nullptr) variables_[target_.self] = closure;
  BindingList parameters;
  if (const core::Lambda* lambda = target_.lambda) {
    parameters.assign(lambda->parameters.begin(), lambda->parameters.end());
    if (lambda->rest != nullptr) parameters.push_back(lambda->rest);
  }
  Operands arguments;
  while (arguments.size() < parameters.size()) arguments.push_back(Operand::in(newRegister()));
  if (!target_.takesCaptured && !target_.captured.empty())
    assembler_.emit(nullptr, Op::Unpack, depth_, static_cast<Word>(target_.captured.size()));
  for (const core::Binding* binding : target_.captured)
    variables_[binding] = Operand::in(newRegister());
  inlining_.push_back(target_.body);
  generateWith(parameters, arguments, *target_.body, {});
  return assembler_.finish();
}

Register CodeGenerator::newRegister() {
  greatestDepth_ = std::max(greatestDepth_, depth_ + 1);
  return depth_++;
}

Register CodeGenerator::registerOf(const Operand& operand) {
  if (!operand.constant) return operand.place;
  const Register place = newRegister();
  move(place, operand);
  return place;
}

std::vector<Register> CodeGenerator::registersOf(const Operands& operands) {
  std::vector<Register> registers;
  registers.reserve(operands.size());
  for (const Operand& operand : operands) registers.push_back(registerOf(operand));
  return registers;
}

void CodeGenerator::move(Register to, const Operand& from) {
  if (from.constant) {
    assembler_.emit(nullptr, Op::Constant, to, *from.constant);
  } else if (from.place != to) {
    assembler_.emit(nullptr, Op::Move, to, from.place);
  }
}

void CodeGenerator::deliver(const Operand& value, const Destination& to) {
  switch (to.kind) {
    case Destination::Kind::Caller:
      value.constant ? assembler_.emit(nullptr, Op::ReturnConstant, *value.constant)
                     : assembler_.emit(nullptr, Op::Return, value.place);
      return assembler_.endFlow();
    case Destination::Kind::InSlot:
      move(to.slot, value);
      return assembler_.jump(to.next);
    case Destination::Kind::Nowhere:
      return assembler_.jump(to.next);
    case Destination::Kind::Branch:
      if (value.constant) return assembler_.jump(value.constant->isTrue() ? to.next : to.otherwise);
      assembler_.emit(nullptr, Op::IsTrue, to.otherwise, value.place);
      return assembler_.jump(to.next);
  }
}

/// The value of `expr`, if getting it takes no instruction.
std::optional<CodeGenerator::Operand> CodeGenerator::atHand(const core::Expr& expr) {
  std::optional<Value> constant;
  if (const auto* literal = expr.as<core::Constant>()) {
    constant = compiler_.constants.valueOf(*literal);
  } else if (const core::Primitive* primitive = primitiveNamedBy(expr)) {
    constant = compiler_.valueOf(*primitive);
  } else if (const auto* reference = expr.as<core::Reference>()) {
    const core::Binding& binding = *reference->binding;
    const auto local = variables_.find(&binding);
    if (local != variables_.end() && !compiler_.isBoxed(binding)) return local->second;
    if (!isLocal(binding) && !compiler_.mayChangeUnderCode(binding))
      constant = compiler_.globals.relyOn(binding);
  }
  return constant ? std::optional(Operand::of(*constant)) : std::nullopt;
}

CodeGenerator::Operand CodeGenerator::evaluate(const core::Expr& expr) {
  if (const std::optional<Operand> ready = atHand(expr)) return *ready;
  const Label next = assembler_.newLabel();
  generate(expr, {Destination::Kind::InSlot, depth_, next});
  assembler_.place(next);
  return Operand::in(newRegister());
}

CodeGenerator::Operands CodeGenerator::evaluateAll(core::Exprs exprs) {
  Operands values;
  values.reserve(exprs.size());
  for (const core::Expr* expr : exprs) values.push_back(evaluate(*expr));
  return values;
}

void CodeGenerator::branch(const core::Expr& test, Label ifTrue, Label ifFalse) {
  generate(test, {Destination::Kind::Branch, depth_, ifTrue, ifFalse});
}

void CodeGenerator::generate(const core::Expr& expr, const Destination& to) {
  compiler_.runtime.spend();
  if (const std::optional<Operand> ready = atHand(expr)) return deliver(*ready, to);
  const Override depth(depth_, depth_);
  greatestDepth_ = std::max(greatestDepth_, depth_ + 1);
  generateByKind(expr, to);
}

void CodeGenerator::generateByKind(const core::Expr& expr, const Destination& to) {
  switch (expr.kind) {
    case core::Kind::Reference:
      return generateReference(*expr.as<core::Reference>(), to);
    case core::Kind::Assign:
      return generateAssignment(*expr.as<core::Assign>(), to);
    case core::Kind::Define: {
      const auto& definition = *expr.as<core::Define>();
      emit(expr, Op::Define, definition.binding->id, registerOf(evaluate(*definition.value)));
      return deliver(Operand::of(Value::unspecified()), to);
    }
    case core::Kind::Lambda:
    case core::Kind::CaseLambda: {
      Procedure* procedure = procedureOf(expr);
      return procedure != nullptr ? deliver(closeOver(*procedure, to.slot), to) : refuse(expr);
    }
    case core::Kind::Call:
      return generateCall(*expr.as<core::Call>(), to);
    case core::Kind::List: {
      const auto& list = *expr.as<core::List>();
      Operands parts = evaluateAll(list.items);
      parts.push_back(list.tail != nullptr ? evaluate(*list.tail) : Operand::of(Value::nil()));
      return generateList(parts, to);
    }
    case core::Kind::If:
      return generateIf(*expr.as<core::If>(), to);
    case core::Kind::Let:
      return generateLet(*expr.as<core::Let>(), to);
    case core::Kind::Sequence:
      return generateSequence(*expr.as<core::Sequence>(), to);
    case core::Kind::Fresh:
    case core::Kind::Conjunction:
    case core::Kind::Disjunction:
    case core::Kind::Project:
      return generateGoal(expr, to);
    case core::Kind::Run:
      return generateQuery(*expr.as<core::Run>(), to);
    case core::Kind::Test:
      return generateTestForm(*expr.as<core::Test>(), to);
    case core::Kind::Constant:
    case core::Kind::Opaque:
      return refuse(expr);
  }
}

void CodeGenerator::refuse(const core::Expr& expr) {
  emit(expr, Op::Refuse, &expr);
  assembler_.endFlow();
}

void CodeGenerator::generateReference(const core::Reference& reference, const Destination& to) {
  const core::Binding& binding = *reference.binding;
  if (!isLocal(binding)) {
    compiler_.globals.declare(binding.id);
    emit(reference, Op::Global, to.slot, binding.id, &reference);
  } else if (const auto box = variables_.find(&binding); box != variables_.end()) {
    emit(reference, Op::Unbox, to.slot, box->second.place, &reference);
  } else {
    return refuse(reference);
  }
  deliverSlot(to);
}

void CodeGenerator::generateAssignment(const core::Assign& assignment, const Destination& to) {
  const Register value = registerOf(evaluate(*assignment.value));
  if (!isLocal(*assignment.binding)) {
    emit(assignment, Op::SetGlobal, assignment.binding->id, value);
  } else if (const auto box = variables_.find(assignment.binding); box != variables_.end()) {
    emit(assignment, Op::SetBox, box->second.place, value);
  } else {
    return refuse(assignment);
  }
  deliver(Operand::of(Value::unspecified()), to);
}

void CodeGenerator::generateIf(const core::If& choice, const Destination& to) {
  struct Arm {
    const core::Expr* expr;
    Label label;
  };
  // In a test, an arm that is a constant only says where to go.
  const auto armFor = [&](const core::Expr* expr) {
    const auto ready = expr != nullptr ? atHand(*expr) : Operand::of(Value::unspecified());
    if (ready && ready->constant && to.kind == Destination::Kind::Branch)
      return Arm{expr, ready->constant->isTrue() ? to.next : to.otherwise};
    return Arm{expr,
               ready && to.kind == Destination::Kind::Nowhere ? to.next : assembler_.newLabel()};
  };
  Arm first = armFor(choice.consequent);
  Arm second = armFor(choice.alternative);
  const core::Expr* test = choice.test;
  if (const core::Expr* negated = negatedBy(*test)) {
    test = negated;
    std::swap(first, second);
  }
  branch(*test, first.label, second.label);
  for (const Arm& arm : {first, second}) {
    const bool isElsewhere = to.kind != Destination::Kind::Caller &&
                             (arm.label == to.next ||
                              (to.kind == Destination::Kind::Branch && arm.label == to.otherwise));
    if (isElsewhere || !assembler_.place(arm.label)) continue;
    arm.expr != nullptr ? generate(*arm.expr, to) : deliver(Operand::of(Value::unspecified()), to);
  }
}

void CodeGenerator::generateSequence(const core::Sequence& sequence, const Destination& to) {
  for (const core::Expr* item : sequence.items.first(sequence.items.size() - 1)) {
    const Label next = assembler_.newLabel();
    generate(*item, {Destination::Kind::Nowhere, depth_, next});
    assembler_.place(next);
  }
  generate(*sequence.items.back(), to);
}

void CodeGenerator::generateLet(const core::Let& let, const Destination& to) {
  if (let.recursive)
    return loopFinder_.isLoop(let) ? generateLoop(let, to) : generateLetrec(let, to);
  const core::Expr* rest = to.kind == Destination::Kind::Branch ? restOfOr(let) : nullptr;
  if (rest == nullptr) return generateWith(let.bindings, evaluateAll(let.values), *let.body, to);
  const Label next = assembler_.newLabel();
  branch(*let.values[0], to.next, next);
  if (assembler_.place(next))
    generateWith(let.bindings, {Operand::of(Value::boolean(false))}, *rest, to);
}

void CodeGenerator::generateLetrec(const core::Let& let, const Destination& to) {
  for (const core::Binding* early : usedBeforeDefinition(compiler_.runtime, let))
    compiler_.markRecursive(*early);
  for (const core::Binding* binding : let.bindings) {
    if (compiler_.isBoxed(*binding)) bind(*binding, Operand::of(Value::absent()));
  }
  for (std::size_t at = 0; at < let.bindings.size(); ++at) {
    const core::Binding& binding = *let.bindings[at];
    const core::Expr& value = *let.values[at];
    if (compiler_.isBoxed(binding)) {
      const Override depth(depth_, depth_);
      const Register filling = registerOf(evaluate(value));
      emit(let, Op::FillBox, variables_.at(&binding).place, filling);
    } else if (value.kind == core::Kind::Lambda) {
      Procedure& procedure = *procedureOf(value);
      procedure.self = &binding;
      const Register slot = depth_;
      const Operand closure = closeOver(procedure, slot);
      depth_ = slot;
      if (!closure.constant) newRegister();
      bind(binding, closure);
    } else {
      bind(binding, evaluate(value));
    }
  }
  generate(*let.body, to);
  unbind(let.bindings);
}

void CodeGenerator::generateWith(core::Bindings bindings, const Operands& values,
                                 const core::Expr& body, const Destination& to) {
  for (std::size_t at = 0; at < bindings.size(); ++at) bind(*bindings[at], values[at]);
  generate(body, to);
  unbind(bindings);
}

void CodeGenerator::bind(const core::Binding& binding, const Operand& value) {
  variables_[&binding] = value;
  if (!compiler_.isBoxed(binding)) return;
  const Register box = newRegister();
  if (value.constant) move(box, value);
  assembler_.emit(nullptr, Op::Object, box, Type::Box, Word{1}, value.constant ? box : value.place);
  variables_[&binding] = Operand::in(box);
}

void CodeGenerator::unbind(core::Bindings bindings) {
  for (const core::Binding* binding : bindings) variables_.erase(binding);
}

BindingList CodeGenerator::capturedBy(const core::Expr& expr) {
  if (variables_.empty()) return {};
  return compiler_.capturedBy(expr,
                              [&](const core::Binding* used) { return variables_.contains(used); });
}

/// Null for a `case-lambda` with no cases.
Procedure* CodeGenerator::procedureOf(const core::Expr& expr) {
  const BindingList captured = capturedBy(expr);
  if (const auto* lambda = expr.as<core::Lambda>()) return &compiler_.procedure(*lambda, captured);
  const auto cases = expr.as<core::CaseLambda>()->cases;
  Procedure* first = nullptr;
  for (auto lambda = cases.rbegin(); lambda != cases.rend(); ++lambda) {
    Procedure* next = std::exchange(first, &compiler_.procedure(**lambda, captured));
    first->nextCase = next;
  }
  return first;
}

CodeGenerator::Operands CodeGenerator::operandsOf(const BindingList& captured) const {
  Operands values;
  values.reserve(captured.size());
  for (const core::Binding* binding : captured) values.push_back(variables_.at(binding));
  return values;
}

CodeGenerator::Operand CodeGenerator::closeOver(Procedure& procedure, Register slot) {
  if (procedure.captured.empty()) return Operand::of(compiler_.constantClosure(procedure));
  return makeInstance(Type::Closure, Value::native(&procedure), operandsOf(procedure.captured),
                      slot);
}

CodeGenerator::Operand CodeGenerator::makeInstance(Type type, Value first, const Operands& others,
                                                   Register slot) {
  const Override depth(depth_, depth_);
  assembler_.emit(nullptr, Op::Instance, slot, type, first, registersOf(others));
  return Operand::in(slot);
}

}  // namespace relata::scheme
