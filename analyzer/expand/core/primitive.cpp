#include "expand/core/primitive.h"

#include <unordered_map>
#include <vector>

#include "base/text.h"

namespace relata::core {
namespace {

constexpr std::uint8_t many = Primitive::anyCount;
constexpr std::uint8_t firstStrict = 0b01;
constexpr std::uint8_t secondStrict = 0b10;
constexpr std::uint8_t bothStrict = 0b11;
constexpr std::uint8_t allStrict = 0xFF;

/// Primitives that differ only in name. `names` lists the names, with spaces between.
constexpr Primitive plain(std::string_view names, std::uint8_t least, std::uint8_t most,
                          std::uint8_t strict = 0) {
  return {names, least, most, strict};
}

constexpr Primitive accessor(std::string_view names, std::uint8_t least, std::uint8_t most,
                             std::uint8_t strict = firstStrict) {
  return {names, least, most, strict, false, true};
}

constexpr Primitive effect(std::string_view names, std::uint8_t least, std::uint8_t most,
                           std::uint8_t strict = 0) {
  return {names, least, most, strict, true};
}

constexpr Primitive special(std::string_view names, std::uint8_t least, std::uint8_t most,
                            Intrinsic intrinsic, bool mayReturnGoal = true) {
  return {names, least, most, 0, false, mayReturnGoal, intrinsic};
}

constexpr Primitive only(Host host, Primitive shape) {
  shape.onlyIn = host;
  return shape;
}

constexpr Primitive primitiveGroups[] = {
    special("var", 1, 1, Intrinsic::NewVariable, false),
    special("cons", 2, 2, Intrinsic::Cons, false),
    special("list", 0, many, Intrinsic::List, false),
    special("cons* list*", 1, many, Intrinsic::ListStar),
    special("append", 0, many, Intrinsic::Append),
    special("apply", 2, many, Intrinsic::Apply),
    special("values", 0, many, Intrinsic::Values),
    special("call-with-values", 2, 2, Intrinsic::CallWithValues),
    special("%try %catch", 2, 2, Intrinsic::Try),
    special("%parameterize", 3, 3, Intrinsic::Parameterize),

    plain("var? not null? pair? list? symbol? string? char? boolean? vector? box? procedure? "
          "eof-object? number? complex? real? rational? integer? exact-integer? fixnum? flonum? "
          "error-object?",
          1, 1),
    only(Host::Chez, plain("atom? gensym? condition? error? message-condition?", 1, 1)),
    only(Host::Racket, plain("empty? cons? void? exact-nonnegative-integer? "
                             "exact-positive-integer? exn? exn:fail?",
                             1, 1)),
    plain("eq? eqv? equal?", 2, 2),
    plain("void", 0, many),
    plain("eof-object", 0, 0),

    accessor("car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar "
             "caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar "
             "cddadr cdddar cddddr",
             1, 1),
    only(Host::Racket, accessor("first rest second third fourth fifth", 1, 1)),
    accessor("list-ref list-tail", 2, 2, bothStrict),
    plain("length reverse list-copy last-pair", 1, 1, firstStrict),
    plain("list-head", 2, 2, bothStrict),
    plain("memq memv %member assq assv %assoc", 2, 2, secondStrict),
    plain("make-list", 1, 2, firstStrict),
    plain("iota", 1, 3, allStrict),

    plain("+ * gcd lcm bitwise-and bitwise-ior bitwise-xor", 0, many, allStrict),
    plain("- / = < > <= >= min max", 1, many, allStrict),
    plain("quotient remainder modulo expt arithmetic-shift", 2, 2, allStrict),
    plain("zero? positive? negative? even? odd? exact? inexact? abs add1 sub1 floor ceiling round "
          "truncate exact inexact exact->inexact inexact->exact numerator denominator sqrt exp sin "
          "cos tan asin acos bitwise-not",
          1, 1, allStrict),
    plain("log atan number->string string->number", 1, 2, allStrict),
    only(Host::Chez, plain("1+ 1- -1+", 1, 1, allStrict)),

    plain("symbol->string string->symbol string-length string->list list->string string-upcase "
          "string-downcase char->integer integer->char char-upcase char-downcase char-alphabetic? "
          "char-numeric? char-whitespace? char-upper-case? char-lower-case?",
          1, 1, allStrict),
    plain("string string-append", 0, many, allStrict),
    plain("string=? string<? string>? string<=? string>=? char=? char<? char>? char<=? char>=? "
          "symbol=? symbol<?",
          1, many, allStrict),
    plain("string-ref", 2, 2, allStrict),
    plain("substring", 2, 3, allStrict),
    plain("string-copy", 1, 3, allStrict),
    plain("make-string", 1, 2, allStrict),
    plain("format", 1, many),

    plain("vector", 0, many),
    plain("make-vector", 1, 2, firstStrict),
    plain("list->vector", 1, 1, firstStrict),
    plain("vector->list vector-length box", 1, 1),
    plain("make-parameter", 1, 2),
    accessor("vector-ref", 2, 2, secondStrict),
    accessor("unbox", 1, 1),
    effect("vector-set!", 3, 3, secondStrict),
    effect("set-box!", 2, 2, firstStrict),
    plain("%record-type %record?", 2, 2),
    plain("%make-record", 1, many),
    accessor("%record-ref", 3, 3),
    effect("%record-set!", 4, 4, firstStrict),

    effect("display write pretty-print write-string write-char", 1, 2),
    only(Host::Racket, effect("displayln writeln print println pretty-write pretty-display", 1, 2)),
    effect("newline flush-output flush-output-port gensym", 0, 1),
    effect("printf", 1, many),
    effect("%begin-capture %end-capture", 0, 0),
    plain("current-output-port current-error-port", 0, 0),
    accessor("error assertion-violation", 1, many, 0),
    only(Host::Chez, accessor("errorf", 2, many, 0)),
    accessor("raise", 1, 2, 0),
    accessor("%unsupported %escape", 1, 1, 0),
    accessor("exit", 0, 1, 0),
    plain("error-object-message error-object-irritants", 1, 1, firstStrict),
};

std::vector<Primitive> splitGroups() {
  std::vector<Primitive> primitives;
  for (const BuiltinGoal& goal : builtinGoals) {
    Primitive& primitive = primitives.emplace_back(plain(goal.name(), goal.arity(), goal.arity()));
    primitive.mayReturnGoal = true;
    primitive.goal = &goal;
  }
  for (const Primitive& group : primitiveGroups) {
    forEachWord(group.name,
                [&](std::string_view name) { primitives.emplace_back(group).name = name; });
  }
  return primitives;
}

}  // namespace

std::span<const Primitive> allPrimitives() {
  static const std::vector<Primitive> primitives = splitGroups();
  return primitives;
}

const Primitive* findPrimitive(Symbol name, Host host) {
  static const auto byName = [] {
    std::unordered_map<std::string_view, const Primitive*> index;
    for (const Primitive& primitive : allPrimitives()) index.emplace(primitive.name, &primitive);
    return index;
  }();
  const auto found = byName.find(name.text());
  if (found == byName.end() || found->second->onlyIn.value_or(host) != host) return nullptr;
  return found->second;
}

}  // namespace relata::core
