// The part of the code generator for calls of primitives.

#include <cstdlib>
#include <limits>
#include <utility>

#include "base/text.h"
#include "scheme/interpreter/code_generator.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {

/// How a call of a primitive becomes an instruction of its own.
struct InlinePrimitive {
  enum class Shape : std::uint8_t {
    Unary,
    Binary,
    TypeTest,
    Comparison,
    Sameness,
    Membership,
    List,
    ListWithTail,
    Vector,
    Results,
    VectorSet,
    MakeRecord,
    RecordTest,
    RecordRef,
  };
  std::string_view names;
  Shape shape;
  Op op = Op::Primitive;
  /// Takes the place of `op` when the second argument is a small fixnum.
  Op withImmediate = Op::Primitive;
  /// The second argument, which a primitive such as `add1` leaves unsaid.
  std::optional<Value> implied = {};
};

namespace {

const InlinePrimitive* inlineFormOf(const core::Primitive& primitive) {
  using enum InlinePrimitive::Shape;
  static constexpr InlinePrimitive forms[] = {
      {"car", Unary, Op::Car},
      {"cdr rest", Unary, Op::Cdr},
      {"caar", Unary, Op::Caar},
      {"cadr", Unary, Op::Cadr},
      {"cdar", Unary, Op::Cdar},
      {"cddr", Unary, Op::Cddr},
      {"caddr", Unary, Op::Caddr},
      {"cadddr", Unary, Op::Cadddr},
      {"vector-length", Unary, Op::VectorLength},
      {"+ fx+", Binary, Op::Add, Op::AddImmediate},
      {"add1 1+ fx1+", Binary, Op::Add, Op::AddImmediate, Value::fixnum(1)},
      {"- fx-", Binary, Op::Subtract, Op::SubtractImmediate},
      {"sub1 1- -1+ fx1-", Binary, Op::Subtract, Op::SubtractImmediate, Value::fixnum(1)},
      {"* fx*", Binary, Op::Multiply, Op::MultiplyImmediate},
      {"quotient fxquotient", Binary, Op::Quotient, Op::QuotientImmediate},
      {"remainder modulo fxremainder fxmodulo", Binary, Op::Remainder, Op::RemainderImmediate},
      {"bitwise-and logand fxand fxlogand", Binary, Op::BitAnd, Op::BitAndImmediate},
      {"bitwise-ior logor fxior fxlogor", Binary, Op::BitOr, Op::BitOrImmediate},
      {"arithmetic-shift ash bitwise-arithmetic-shift fxsll fxlshift fxarithmetic-shift-left",
       Binary, Op::ShiftLeft, Op::ShiftLeftImmediate},
      {"fxsra fxrshift fxarithmetic-shift-right", Binary, Op::ShiftRight, Op::ShiftRightImmediate},
      {"vector-ref", Binary, Op::VectorRef, Op::VectorRefImmediate},
      {"pair? cons?", TypeTest, Op::IsPair},
      {"symbol?", TypeTest, Op::IsSymbol},
      {"fixnum?", TypeTest, Op::IsFixnum},
      {"number?", TypeTest, Op::IsNumber},
      {"vector?", TypeTest, Op::IsVector},
      {"procedure?", TypeTest, Op::IsProcedure},
      {"= fx= fx=?", Comparison, Op::IsSame, Op::IsSameImmediate},
      {"zero? fxzero?", Comparison, Op::IsSame, Op::IsSameImmediate, Value::fixnum(0)},
      {"< fx< fx<?", Comparison, Op::IsLess, Op::IsLessImmediate},
      {"negative?", Comparison, Op::IsLess, Op::IsLessImmediate, Value::fixnum(0)},
      {"<= fx<= fx<=?", Comparison, Op::IsAtMost, Op::IsAtMostImmediate},
      {"> fx> fx>?", Comparison, Op::IsGreater, Op::IsGreaterImmediate},
      {"positive?", Comparison, Op::IsGreater, Op::IsGreaterImmediate, Value::fixnum(0)},
      {">= fx>= fx>=?", Comparison, Op::IsAtLeast, Op::IsAtLeastImmediate},
      {"eq?", Sameness, Op::IsEq},
      {"eqv?", Sameness, Op::IsEqv},
      {"equal?", Sameness, Op::IsEqual},
      {"not", Sameness, Op::IsEq, Op::IsEq, Value::boolean(false)},
      {"null? empty?", Sameness, Op::IsEq, Op::IsEq, Value::nil()},
      {"memq memv %member", Membership},
      {"list", List},
      {"cons cons* list*", ListWithTail},
      {"vector", Vector},
      {"%fixed-vector", Vector},
      {"values", Results},
      {"vector-set!", VectorSet},
      {"%make-record", MakeRecord},
      {"%record?", RecordTest},
      {"%record-ref", RecordRef},
  };
  static const auto byName = [] {
    std::unordered_map<std::string_view, const InlinePrimitive*> index;
    for (const InlinePrimitive& form : forms)
      forEachWord(form.names, [&](std::string_view name) { index.emplace(name, &form); });
    return index;
  }();
  const auto found = byName.find(primitive.name);
  return found != byName.end() ? found->second : nullptr;
}

std::optional<Word> immediateOf(std::optional<Value> constant) {
  constexpr std::int64_t largest = std::numeric_limits<std::int32_t>::max() / 8;
  if (!constant || !constant->isFixnum() || std::abs(constant->asFixnum()) > largest) return {};
  return static_cast<Word>(constant->bits());
}

bool isKnownRecordType(std::optional<Value> constant) {
  return constant && constant->is(Type::RecordType);
}

}  // namespace

template <class... Parts>
void CodeGenerator::generateTest(const core::Call& call, const Destination& to, Op op,
                                 const Parts&... parts) {
  if (to.kind == Destination::Kind::Branch) {
    emit(call, op, to.otherwise, parts...);
    return assembler_.jump(to.next);
  }
  const Label otherwise = assembler_.newLabel();
  emit(call, op, otherwise, parts...);
  deliver(Operand::of(Value::boolean(true)), to);
  assembler_.place(otherwise);
  deliver(Operand::of(Value::boolean(false)), to);
}

void CodeGenerator::generatePrimitive(const core::Call& call, const PrimitiveEntry& entry,
                                      const Operands& arguments, const Destination& to) {
  if (entry.form != nullptr)
    return deliver(makeInstance(Type::Goal, Value::native(entry.form), arguments, to.slot), to);
  const InlinePrimitive* how = inlineFormOf(*entry.primitive);
  if (how != nullptr && generateInline(call, entry, *how, arguments, to)) return;
  emit(call, Op::Primitive, to.slot, &entry, registersOf(arguments));
  deliverSlot(to);
}

/// Gives false, having generated nothing, when the arguments do not suit the instruction.
bool CodeGenerator::generateInline(const core::Call& call, const PrimitiveEntry& entry,
                                   const InlinePrimitive& how, Operands arguments,
                                   const Destination& to) {
  using Shape = InlinePrimitive::Shape;
  if (how.implied) arguments.push_back(Operand::of(*how.implied));
  switch (how.shape) {
    case Shape::Unary:
      emit(call, how.op, to.slot, &entry, registerOf(arguments[0]));
      break;
    case Shape::Binary:
    case Shape::Comparison: {
      if (arguments.size() != 2) return false;
      const Register first = registerOf(arguments[0]);
      const std::optional<Word> immediate = immediateOf(arguments[1].constant);
      const Word second = immediate ? *immediate : registerOf(arguments[1]);
      const Op op = immediate ? how.withImmediate : how.op;
      if (how.shape == Shape::Comparison) {
        generateTest(call, to, op, &entry, first, second);
        return true;
      }
      emit(call, op, to.slot, &entry, first, second);
      break;
    }
    case Shape::TypeTest:
      generateTest(call, to, how.op, registerOf(arguments[0]));
      return true;
    case Shape::Sameness:
      generateSameness(call, how.op, arguments, to);
      return true;
    case Shape::Membership:
      return generateMembership(call, arguments, to);
    case Shape::List:
      arguments.push_back(Operand::of(Value::nil()));
      [[fallthrough]];
    case Shape::ListWithTail:
      generateList(arguments, to);
      return true;
    case Shape::Results:
      if (arguments.size() == 1) return false;
      [[fallthrough]];
    case Shape::Vector:
      emit(call, Op::Object, to.slot, how.shape == Shape::Vector ? Type::Vector : Type::Values,
           registersOf(arguments));
      break;
    case Shape::VectorSet: {
      const std::vector<Register> parts = registersOf(arguments);
      emit(call, Op::VectorSet, &entry, parts[0], parts[1], parts[2]);
      deliver(Operand::of(Value::unspecified()), to);
      return true;
    }
    case Shape::MakeRecord:
      if (!isKnownRecordType(arguments[0].constant)) return false;
      makeInstance(Type::Record, arguments[0].constant.value(),
                   {arguments.begin() + 1, arguments.end()}, to.slot);
      break;
    case Shape::RecordTest:
      if (!isKnownRecordType(arguments[1].constant)) return false;
      generateTest(call, to, Op::IsRecord, registerOf(arguments[0]), arguments[1].constant.value());
      return true;
    case Shape::RecordRef: {
      const std::optional<Word> index = immediateOf(arguments[2].constant);
      if (!isKnownRecordType(arguments[1].constant) || !index) return false;
      emit(call, Op::RecordRef, to.slot, &entry, registerOf(arguments[0]),
           arguments[1].constant.value(), *index);
      break;
    }
  }
  deliverSlot(to);
  return true;
}

void CodeGenerator::generateSameness(const core::Call& call, Op op, Operands arguments,
                                     const Destination& to) {
  if (op == Op::IsEq && arguments[0].constant && arguments[1].constant)
    return deliver(Operand::of(Value::boolean(arguments[0].constant == arguments[1].constant)), to);
  if (arguments[0].constant) std::swap(arguments[0], arguments[1]);
  const Register first = registerOf(arguments[0]);
  const std::optional<Value> constant = arguments[1].constant;
  if (constant && (op == Op::IsEq || !constant->isPointer()))
    return generateTest(call, to, Op::IsConstant, first, *constant);
  generateTest(call, to, op, first, registerOf(arguments[1]));
}

/// A test for being among a few atoms, which is what `case` expands to.
bool CodeGenerator::generateMembership(const core::Call& call, const Operands& arguments,
                                       const Destination& to) {
  constexpr std::size_t mostAtoms = 8;
  // A list that has a name may be changed later.
  const bool isLiteral = inlinedAt_ != nullptr ? inlinedAt_->generated : call.generated;
  if (to.kind != Destination::Kind::Branch || !arguments[1].constant || !isLiteral) return false;
  std::vector<Value> atoms;
  Value rest = arguments[1].constant.value();
  for (; rest.isPair() && !rest.car().isPointer() && atoms.size() < mostAtoms; rest = rest.cdr())
    atoms.push_back(rest.car());
  if (!rest.isNil() || atoms.empty()) return false;
  const Register key = registerOf(arguments[0]);
  for (std::size_t at = 0; at < atoms.size(); ++at) {
    const bool isLast = at + 1 == atoms.size();
    const Label next = isLast ? to.otherwise : assembler_.newLabel();
    emit(call, Op::IsConstant, next, key, atoms[at]);
    assembler_.jump(to.next);
    if (!isLast) assembler_.place(next);
  }
  return true;
}

void CodeGenerator::generateList(const Operands& itemsAndTail, const Destination& to) {
  if (itemsAndTail.size() == 1) return deliver(itemsAndTail[0], to);
  const std::vector<Register> parts = registersOf(itemsAndTail);
  parts.size() == 2 ? assembler_.emit(nullptr, Op::Cons, to.slot, parts[0], parts[1])
                    : assembler_.emit(nullptr, Op::List, to.slot, parts);
  deliverSlot(to);
}

}  // namespace relata::scheme
