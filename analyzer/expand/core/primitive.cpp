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

/// An effect whose result can be anything.
constexpr Primitive control(std::string_view names, std::uint8_t least, std::uint8_t most) {
  return {names, least, most, 0, true, true};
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

    plain("var? not null? pair? list? symbol? string? char? boolean? vector? box? procedure? "
          "eof-object? number? complex? real? rational? integer? exact-integer? fixnum? flonum? "
          "output-port? %syntax? %condition? %parameter? %record-type? %record-type-of %eqv-hash "
          "%equal-hash",
          1, 1),
    only(Host::Chez, plain("atom? gensym? bytevector?", 1, 1)),
    only(Host::Racket, plain("empty? cons? void? exact-nonnegative-integer? "
                             "exact-positive-integer?",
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
    plain("length reverse last-pair", 1, 1, firstStrict),
    accessor("list-copy", 1, 1, 0),
    only(Host::Chez, effect("set-car! set-cdr!", 2, 2, firstStrict)),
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
    plain("magnitude", 1, 1, allStrict),
    plain("fx+ fx* fl+ fl* fxand fxior fxxor", 0, many, allStrict),
    plain("fx- fx= fx< fx> fx<= fx>= fxmin fxmax fl- fl/ fl= fl< fl> fl<= fl>=", 1, many,
          allStrict),
    plain("fxquotient fxremainder fxmodulo", 2, 2, allStrict),
    plain("fxabs fxnot", 1, 1, allStrict),
    only(Host::Racket, plain("fxlshift fxrshift", 2, 2, allStrict)),
    only(Host::Chez, plain("1+ 1- -1+ fx1+ fx1- fxzero? fxpositive? fxnegative? fxeven? fxodd? "
                           "lognot fxlognot",
                           1, 1, allStrict)),
    only(Host::Chez, plain("ash bitwise-arithmetic-shift fxsll fxsra fxarithmetic-shift-left "
                           "fxarithmetic-shift-right",
                           2, 2, allStrict)),
    only(Host::Chez,
         plain("logand logor logior logxor fxlogand fxlogor fxlogxor", 0, many, allStrict)),
    only(Host::Chez,
         plain("fx=? fx<? fx>? fx<=? fx>=? fl=? fl<? fl>? fl<=? fl>=?", 2, many, allStrict)),

    plain("symbol->string string->symbol string-length list->string string-upcase "
          "string-downcase char->integer integer->char char-upcase char-downcase char-alphabetic? "
          "char-numeric? char-whitespace? char-upper-case? char-lower-case?",
          1, 1, allStrict),
    only(Host::Racket, plain("keyword?", 1, 1)),
    only(Host::Racket, plain("keyword->string string->keyword", 1, 1, allStrict)),
    plain("string string-append", 0, many, allStrict),
    plain("string=? string<? string>? string<=? string>=? char=? char<? char>? char<=? char>=? "
          "symbol=? symbol<?",
          1, many, allStrict),
    plain("string-ref", 2, 2, allStrict),
    plain("substring", 2, 3, allStrict),
    plain("string-copy string->list", 1, 3, allStrict),
    effect("string-set!", 3, 3, allStrict),
    effect("string->uninterned-symbol", 1, 1, allStrict),
    plain("make-string", 1, 2, allStrict),
    plain("format", 1, many),

    // No code can change a `%fixed-vector`, since only the prelude sees one.
    plain("vector %fixed-vector", 0, many),
    plain("make-vector", 1, 2, firstStrict),
    plain("list->vector", 1, 1, firstStrict),
    plain("vector-length box", 1, 1),
    plain("vector->list vector-copy", 1, 3, 0b110),
    accessor("vector-ref", 2, 2, secondStrict),
    accessor("unbox", 1, 1),
    effect("vector-set!", 3, 3, secondStrict),
    effect("set-box!", 2, 2, firstStrict),
    only(Host::Chez, plain("bytevector", 0, many, allStrict)),
    only(Host::Chez, plain("make-bytevector", 1, 2, allStrict)),
    only(Host::Chez, plain("bytevector-length", 1, 1, allStrict)),
    only(Host::Chez, plain("bytevector-u8-ref", 2, 2, allStrict)),
    only(Host::Chez, plain("string->utf8 utf8->string", 1, 3, allStrict)),
    only(Host::Chez, effect("bytevector-u8-set!", 3, 3, allStrict)),

    plain("%record-type", 2, 4),
    plain("%record-type-name %record-type-parent %record-type-fields %record-type-size "
          "%record-type-kind %record-fields",
          1, 1, firstStrict),
    plain("%record? %record-type-property", 2, 2),
    effect("%record-type-property!", 3, 3),
    plain("%make-record", 1, many),
    accessor("%record-ref", 3, 3),
    effect("%record-set!", 4, 4, firstStrict),

    effect("display write pretty-print write-char", 1, 2),
    only(Host::Chez, effect("write-simple", 1, 2)),
    only(Host::Racket, effect("displayln writeln print println pretty-write pretty-display", 1, 2)),
    effect("newline flush-output flush-output-port gensym current-output-port", 0, 1),
    only(Host::Chez, effect("force-output", 0, 1)),
    effect("printf", 1, many),
    effect("fprintf", 2, many),
    plain("%console", 0, 0),
    plain("%open-output %read", 1, 1),
    plain("%port-part", 2, 2),
    effect("%port-add!", 2, 2),
    effect("%port-close!", 1, 1),

    accessor("error assertion-violation", 1, many, 0),
    only(Host::Chez, accessor("errorf assertion-violationf", 2, many, 0)),
    accessor("raise", 1, 2, 0),
    accessor("%unsupported", 1, 1, 0),
    accessor("exit", 0, 1, 0),
    only(Host::Chez, accessor("emergency-exit", 0, 1, 0)),
    plain("%condition-message %condition-irritants %condition-who %condition-kind "
          "%parameter-converter %doubt",
          1, 1, firstStrict),
    plain("%make-parameter %accepts?", 2, 2),
    plain("%dynamic", 0, 1),
    effect("%steps", 0, 0),
    control("%observe", 2, 2),
    effect("%set-dynamic!", 1, 2),
    effect("%bind-parameter! %set-timer", 2, 2),
    control("%call/cc %expand", 1, 1),
    control("%resume", 2, 2),
    control("%host", 1, many),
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
