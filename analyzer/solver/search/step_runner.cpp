#include "solver/search/step_runner.h"

namespace relata::solver {
namespace {

[[gnu::always_inline]] inline void prefetchFrom(const void* start) {
  constexpr std::uintptr_t lineBytes = 64;
  constexpr std::uintptr_t lines = 4;
  for (std::uintptr_t line = 0; line < lines; ++line)
    __builtin_prefetch(
        std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(start) + line * lineBytes));
}

}  // namespace

Value StepRunner::resolveOpen(const GoalInstruction& now, Value term) {
  using enum Shortfall::Extent;
  const Value resolved = store_.resolve(term);
  if (now.count != 0 && resolved.mayHoldVariables() && shortfall_.extent != Whole)
    shortfall_ = {term.isVariable() ? Whole : Part, now.goal->source};
  return resolved;
}

bool StepRunner::countCall(Value most, Value counter) {
  if (!most.isFixnum()) raiseWrongType(runtime_, "lambda-limited", "a whole number", most);
  if (!store_.walk(counter).isVariable())
    raiseWrongType(runtime_, "lambda-limited", "a counter", counter);
  const Value calls = store_.note(counter);
  if (calls.isFixnum() && calls.asFixnum() >= most.asFixnum()) return false;
  store_.setNote(counter, Value::fixnum(calls.isFixnum() ? calls.asFixnum() + 1 : 1));
  return true;
}

[[gnu::always_inline]] inline Values StepRunner::buildArguments(const GoalInstruction& now) {
  arguments_.clear();
  Value* argument = arguments_.extend(now.operands.size());
  for (const Pattern& operand : now.operands) *argument++ = matcher_.build(operand);
  return arguments_.from(0);
}

void StepRunner::applyPrimitive(const GoalInstruction& now) {
  const PrimitiveEntry& entry = *now.goal->primitive;
  matcher_.registers[now.slot] = entry.function({runtime_, *entry.primitive, buildArguments(now)});
}

void StepRunner::evaluate(const GoalInstruction& now) {
  const Values captured = buildArguments(now);
  const GoalInstruction* next = &now + 1;
  matcher_.registers[now.slot] = Value::unspecified();
  continuation_ = saveFrame(next, next->live);
  const std::uint64_t queries = runtime_.queriesStarted;
  const Value result = interpreter_.callThunk(*now.goal->thunk, captured);
  restoreFrame<GoalInstruction>(continuation_);
  matcher_.registers[now.slot] = result;
  if (queries != runtime_.queriesStarted) store_.reclaim();
}

const ClauseCode* StepRunner::firstIndexed(const GoalInstruction& choice, const ClauseCode* from) {
  const ClauseCode* const end = std::to_address(choice.clauses.end());
  // The choice may be among only the later clauses of those that were indexed.
  const ClauseCode* const first = end - choice.index->clauseCount();
  for (; from != end; ++from) {
    runtime_.spend();
    from = first + choice.index->firstCandidate(store_, matcher_.registers,
                                                static_cast<std::size_t>(from - first));
    if (from == end) break;
    // The clause's code, and its patterns, which follow its guards, arrive while those are tested.
    prefetchFrom(from->entry);
    prefetchFrom(from->guards.data());
    if (!matcher_.rejects(*from)) break;
  }
  return from;
}

}  // namespace relata::solver
