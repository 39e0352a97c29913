#include "analysis/symbolic/abstract_interpreter.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace relata::analysis {
namespace {

using relations::Operation;

/// No result of one operation on integers below this overflows.
constexpr std::int64_t largestOperand = std::int64_t{1} << 31U;

std::optional<std::int64_t> foldUnary(Operation operation, std::int64_t value) {
  switch (operation) {
    case Operation::Subtract:
      return -value;
    case Operation::Absolute:
      return std::abs(value);
    case Operation::IsZero:
    case Operation::Not:
      return value == 0;
    case Operation::IsEven:
      return value % 2 == 0;
    case Operation::IsOdd:
      return value % 2 != 0;
    default:
      return std::nullopt;
  }
}

std::optional<std::int64_t> foldBinary(Operation operation, std::int64_t left, std::int64_t right) {
  switch (operation) {
    case Operation::Add:
      return left + right;
    case Operation::Subtract:
      return left - right;
    case Operation::Multiply:
      return left * right;
    case Operation::Equal:
      return left == right;
    case Operation::Less:
      return left < right;
    case Operation::Greater:
      return left > right;
    case Operation::AtMost:
      return left <= right;
    case Operation::AtLeast:
      return left >= right;
    default:
      return std::nullopt;
  }
}

}  // namespace

void AbstractInterpreter::reset(std::int64_t fuel, bool allowCycles, HostTerms hostTerms) {
  AbstractStore::reset(fuel, allowCycles);
  hostTerms_ = hostTerms;
  guessed_ = false;
}

Frame AbstractInterpreter::enter(const Relation& relation, Mode given) {
  const Ref base = variables(relation.variables.size());
  for (VariableId i = 0; given != 0 && i < relation.parameterCount; ++i) {
    if (hasBit(given, i)) initialize(base + i, add(Cell::Tag::Given));
  }
  return {&relation, base};
}

Ref AbstractInterpreter::build(Frame frame, TermId id) {
  const relations::Term& term = frame.relation->terms[id];
  switch (term.kind) {
    case relations::Term::Kind::Variable:
      return frame.base + term.first;
    case relations::Term::Kind::Atom:
      return atom(term.sorts, term.value);
    case relations::Term::Kind::Pair: {
      if (exhausted()) return add(Cell::Tag::Free);
      const Ref first = build(frame, term.first);
      return pair(first, build(frame, term.second));
    }
    default:
      return buildHost(frame, term);
  }
}

Ref AbstractInterpreter::buildHost(Frame frame, const relations::Term& host) {
  if (const std::optional<std::int64_t> value = fold(frame, host)) return atom(host.sorts, *value);
  guessed_ = true;
  if (hostTerms_ == HostTerms::Foreign) {
    Ref contents = atom(sort::empty, 0);
    for (const TermId operand : frame.relation->operandsOf(host))
      contents = pair(build(frame, operand), contents);
    return add(Cell::Tag::Foreign, host.sorts, contents);
  }
  bool ground = !host.isVolatile;
  for (const TermId operand : frame.relation->operandsOf(host)) {
    frame.relation->forEachVariable(operand, [&](VariableId variable) {
      if (hostTerms_ == HostTerms::Given) give(frame.base + variable);
    });
    ground = ground && isGround(build(frame, operand));
  }
  const bool given = ground || hostTerms_ == HostTerms::Given;
  return add(given ? Cell::Tag::Given : Cell::Tag::Free, host.sorts);
}

/// The value of a known operation. Each raises an error on a variable, so a value that arrives
/// too late for the real program changes no answer.
std::optional<std::int64_t> AbstractInterpreter::fold(Frame frame, const relations::Term& term) {
  if (term.operation == Operation::Unknown) return std::nullopt;
  const std::span<const TermId> operands = frame.relation->operandsOf(term);
  std::array<std::int64_t, 2> values{};
  if (operands.empty() || operands.size() > values.size() || !spend()) return std::nullopt;
  const Sorts wanted = term.operation == Operation::Not ? sort::boolean : sort::number;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const relations::Term& operand = frame.relation->terms[operands[i]];
    std::optional<std::int64_t> value;
    if (operand.kind == relations::Term::Kind::Host) {
      if (operand.sorts == wanted) value = fold(frame, operand);
    } else if (term.operation != Operation::Not) {
      const Cell& cell = (*this)[resolve(build(frame, operands[i]))];
      if (cell.tag == Cell::Tag::Atom && cell.sorts == wanted) value = cell.value;
    }
    if (!value || *value <= -largestOperand || *value >= largestOperand) return std::nullopt;
    values[i] = *value;
  }
  return operands.size() == 1 ? foldUnary(term.operation, values[0])
                              : foldBinary(term.operation, values[0], values[1]);
}

Ref AbstractInterpreter::buildAll(Frame frame, const Goal& goal) {
  const Ref first = variables(goal.terms.count);
  Ref next = first;
  for (const TermId term : frame.relation->termsOf(goal)) initialize(next++, build(frame, term));
  return first;
}

Mode AbstractInterpreter::modeOf(Ref first, std::size_t count, std::uint32_t time) {
  Mode mode = 0;
  for (Ref i = 0; i < count; ++i) {
    if (isGround(first + i, time)) mode |= bitOf(i);
  }
  return mode;
}

bool AbstractInterpreter::apply(Frame frame, const Goal& goal) {
  if (goal.kind == Goal::Kind::Fail) return false;
  const std::span<const TermId> terms = frame.relation->termsOf(goal);
  const Ref first = build(frame, terms[0]);
  const Ref second = terms.size() > 1 ? build(frame, terms[1]) : none;
  return goal.kind == Goal::Kind::Unify ? unify(first, second)
                                        : impose(*goal.builtin, first, second);
}

std::optional<bool> AbstractInterpreter::decide(Frame frame, const Goal& guard) {
  const relations::Term& test = frame.relation->terms[frame.relation->termsOf(guard)[0]];
  const bool isAtom = test.kind == relations::Term::Kind::Atom;
  const std::optional<std::int64_t> value = isAtom ? test.value : fold(frame, test);
  if (!value) return std::nullopt;
  return (test.sorts == sort::boolean && *value == 0) == guard.negated;
}

}  // namespace relata::analysis
