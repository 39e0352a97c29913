// The part of the code generator for calls of procedures, and for what takes their place.

#include <algorithm>
#include <array>

#include "expand/core/walk.h"
#include "scheme/interpreter/code_generator.h"
#include "scheme/runtime/override.h"

namespace relata::scheme {
namespace {

constexpr std::size_t largestInlinedBody = 40;
constexpr std::size_t deepestInlining = 6;
constexpr std::size_t mostNodesInlined = 2'000;

#define RELATA_QUALIFIED(name) Op::name,
constexpr std::array callOps = {RELATA_BY_COUNT(RELATA_QUALIFIED, Call)};
constexpr std::array knownCallOps = {RELATA_BY_COUNT(RELATA_QUALIFIED, CallKnown)};
constexpr std::array tailCallOps = {RELATA_BY_COUNT(RELATA_QUALIFIED, TailCall)};
constexpr std::array knownTailCallOps = {RELATA_BY_COUNT(RELATA_QUALIFIED, TailCallKnown)};
constexpr std::array repeatOps = {RELATA_BY_COUNT(RELATA_QUALIFIED, Repeat)};
#undef RELATA_QUALIFIED

Op opForCount(std::span<const Op> ops, std::size_t count) {
  return ops[std::min(count, ops.size() - 1)];
}

/// Adds the nodes of `expr` to `size`, which it leaves too large if they must not be inlined.
void measureForInlining(const core::Expr& expr, std::size_t& size) {
  using enum core::Kind;
  constexpr std::array plain = {Constant, Reference, Call, List, If, Let, Sequence};
  size += std::ranges::count(plain, expr.kind) > 0 ? 1 : largestInlinedBody + 1;
  core::forEachChild(expr, [&](const core::Expr& part) {
    if (size <= largestInlinedBody) measureForInlining(part, size);
  });
}

const core::Lambda* lambdaWithoutRest(const core::Expr& expr) {
  const auto* lambda = expr.as<core::Lambda>();
  return lambda != nullptr && lambda->rest == nullptr ? lambda : nullptr;
}

}  // namespace

void CodeGenerator::generateCall(const core::Call& call, const Destination& to) {
  const std::size_t count = call.arguments.size();
  if (const auto loop = loops_.find(bindingUsedBy(*call.callee)); loop != loops_.end())
    return generateRepeat(call, Loop(loop->second));
  const core::Lambda* applied = lambdaWithoutRest(*call.callee);
  if (applied != nullptr && applied->parameters.size() == count)
    return generateWith(applied->parameters, evaluateAll(call.arguments), *applied->body, to);
  if (const core::Expr* negated = negatedBy(call); negated && to.kind == Destination::Kind::Branch)
    return branch(*negated, to.otherwise, to.next);

  Operand callee = evaluate(*call.callee);
  const Value known = callee.constant.value_or(Value::nil());
  if (known.is(Type::Primitive)) {
    const auto& entry = *known.asObject()[0].asNative<const PrimitiveEntry>();
    if (entry.control == Control::CallWithValues && generateReceive(call, to)) return;
    if (accepts(*entry.primitive, count) && entry.control == Control::None)
      return generatePrimitive(call, entry, evaluateAll(call.arguments), to);
  }
  const Operands arguments = evaluateAll(call.arguments);
  Procedure* chosen =
      known.is(Type::Closure) ? known.asObject()[0].asNative<Procedure>()->caseFor(count) : nullptr;
  if (chosen != nullptr && mayInline(*chosen)) {
    const Override site(inlinedAt_, call.span.isBundled() ? inlinedAt_ : &call);
    inlining_.push_back(chosen->body);
    generateApplied(*chosen->lambda, arguments, to);
    return inlining_.pop_back();
  }
  callee = chosen != nullptr ? Operand::of(compiler_.constantClosure(*chosen))
                             : Operand::in(registerOf(callee));
  emitCall(call, callee, arguments, to);
}

void CodeGenerator::generateApplied(const core::Lambda& lambda, const Operands& arguments,
                                    const Destination& to) {
  if (lambda.rest == nullptr) return generateWith(lambda.parameters, arguments, *lambda.body, to);
  Operands others(arguments.begin() + std::ssize(lambda.parameters), arguments.end());
  others.push_back(Operand::of(Value::nil()));
  if (others.size() > 1) {
    const Destination list{Destination::Kind::InSlot, depth_, assembler_.newLabel()};
    generateList(others, list);
    assembler_.place(list.next);
    depth_ = list.slot;
    others = {Operand::in(newRegister())};
  }
  bind(*lambda.rest, others[0]);
  generateWith(lambda.parameters, arguments, *lambda.body, to);
  variables_.erase(lambda.rest);
}

/// `callee` is in a register unless it is a closure.
void CodeGenerator::emitCall(const core::Call& call, const Operand& callee,
                             const Operands& arguments, const Destination& to) {
  const std::vector<Register> registers = registersOf(arguments);
  const std::size_t count = registers.size();
  const Assembler::CalleeFrame frame{to.slot + 1};
  greatestDepth_ = std::max(greatestDepth_, static_cast<Register>(frame.start + 1 + count));
  if (to.kind == Destination::Kind::Caller) {
    callee.constant ? emit(call, opForCount(knownTailCallOps, count), *callee.constant, registers)
                    : emit(call, opForCount(tailCallOps, count), callee.place, registers);
    return assembler_.endFlow();
  }
  callee.constant ? emit(call, opForCount(knownCallOps, count), *callee.constant, registers, frame)
                  : emit(call, opForCount(callOps, count), callee.place, registers, frame);
  deliverSlot(to);
}

bool CodeGenerator::mayInline(const Procedure& callee) {
  if (callee.lambda == nullptr || inlining_.size() > deepestInlining ||
      nodesInlined_ > mostNodesInlined || std::ranges::count(inlining_, callee.body) > 0) {
    return false;
  }
  std::size_t size = 0;
  measureForInlining(*callee.body, size);
  if (size > largestInlinedBody) return false;
  bool callsItself = false;
  core::walk(*callee.body, [&](const core::Expr& part) {
    callsItself = callsItself || (callee.self != nullptr && bindingUsedBy(part) == callee.self);
  });
  if (!callsItself) nodesInlined_ += size;
  return !callsItself;
}

/// `call-with-values` of two lambdas, which is what `let-values` expands to.
bool CodeGenerator::generateReceive(const core::Call& call, const Destination& to) {
  if (call.arguments.size() != 2) return false;
  const core::Lambda* producer = lambdaWithoutRest(*call.arguments[0]);
  const core::Lambda* consumer = lambdaWithoutRest(*call.arguments[1]);
  if (producer == nullptr || consumer == nullptr || !producer->parameters.empty()) return false;
  const Label next = assembler_.newLabel();
  generate(*producer->body, {Destination::Kind::InSlot, depth_, next});
  assembler_.place(next);
  emit(call, Op::Receive, depth_, static_cast<Word>(consumer->parameters.size()));
  Operands values;
  while (values.size() < consumer->parameters.size()) values.push_back(Operand::in(newRegister()));
  generateWith(consumer->parameters, values, *consumer->body, to);
  return true;
}

void CodeGenerator::generateLoop(const core::Let& let, const Destination& to) {
  const auto& lambda = *let.values[0]->as<core::Lambda>();
  const Loop loop{assembler_.newLabel(), depth_};
  Operands variables;
  for (const core::Expr* start : let.body->as<core::Call>()->arguments) {
    const Label next = assembler_.newLabel();
    generate(*start, {Destination::Kind::InSlot, depth_, next});
    assembler_.place(next);
    variables.push_back(Operand::in(newRegister()));
  }
  if (!assembler_.place(loop.head)) return;
  loops_[let.bindings[0]] = loop;
  generateWith(lambda.parameters, variables, *lambda.body, to);
  loops_.erase(let.bindings[0]);
}

void CodeGenerator::generateRepeat(const core::Call& call, const Loop& loop) {
  const std::vector<Register> values = registersOf(evaluateAll(call.arguments));
  // The interpreter makes a call from here when it has to collect, or the timer is due.
  const Assembler::CalleeFrame frame{static_cast<Register>(loop.first + values.size() + 1)};
  greatestDepth_ = std::max(greatestDepth_, frame.start + 1);
  emit(call, opForCount(repeatOps, values.size()), loop.head, loop.first, values, frame);
  assembler_.emit(nullptr, Op::Jump, loop.head);
  assembler_.endFlow();
}

}  // namespace relata::scheme
