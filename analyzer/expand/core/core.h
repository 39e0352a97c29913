#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_map>

#include "base/source.h"
#include "base/symbol.h"
#include "expand/core/primitive.h"
#include "syntax/datum.h"

/// What is left after macros: a small Scheme with goal forms. Nodes are immutable once expansion
/// ends, live in the program's arena, and form a tree no deeper than `limits::expansionDepth`.
/// Goal forms keep the shape that the user wrote, since each dialect suspends at its own places.
namespace relata::core {

struct Expr;
struct Define;
using Exprs = std::span<const Expr* const>;

enum class BindingKind : std::uint8_t {
  Global,  ///< top-level or module-level; with no definition it is an unbound name
  Primitive,
  Macro,  ///< for editor features only; no `Reference` has one
  Parameter,
  Local,      ///< `let`, `letrec` or an inner `define`
  Logic,      ///< `fresh`, `run` or a `matche` pattern
  Projected,  ///< the value of a variable, inside `project`
};

/// What a name refers to. Two references mean the same variable exactly when they share one.
struct Binding {
  BindingKind kind = BindingKind::Global;
  /// The target of some `set!`.
  bool assigned = false;
  /// Bound by a `matche` or `lambdae` pattern.
  bool fromPattern = false;
  /// Named by a macro's template or by the expander, not by the user at this place.
  bool generated = false;
  /// Dense and unique in a program, below `Program::bindingCount`.
  std::uint32_t id = 0;
  Symbol name = {};
  /// The name where it is first bound; in no file for a primitive or an unbound name.
  Span span = {};
  const Primitive* primitive = nullptr;
  /// A global's definitions in evaluation order. Each one replaces the value of the last.
  std::span<const Define* const> definitions = {};
};
using Bindings = std::span<const Binding* const>;

enum class Kind : std::uint8_t {
  Constant,
  Reference,
  Assign,
  Define,
  Lambda,
  CaseLambda,
  Call,
  List,
  If,
  Let,
  Sequence,
  Fresh,
  Conjunction,
  Disjunction,
  Project,
  Run,
  Test,
  Opaque,
};

struct Expr {
  Kind kind;
  /// Not written here by the user: it comes from a macro's template, and `span` is the macro use.
  bool generated = false;
  Span span = {};

  /// Null when this is another kind of node.
  template <class Node>
  const Node* as() const {
    return kind == Node::tag ? static_cast<const Node*>(this) : nullptr;
  }
};

template <Kind Tag>
struct ExprOf : Expr {
  static constexpr Kind tag = Tag;
  ExprOf() : Expr{Tag} {}
};

/// How data was written, for the rules about quoting.
enum class Quoting : std::uint8_t { None, Quote, Quasiquote, Pattern };

struct Constant : ExprOf<Kind::Constant> {
  /// Null for the unspecified value. Marks mean nothing here.
  const Datum* datum = nullptr;
  Quoting quoting = Quoting::None;
};

struct Reference : ExprOf<Kind::Reference> {
  const Binding* binding = nullptr;
};

struct Assign : ExprOf<Kind::Assign> {
  const Binding* binding = nullptr;
  const Expr* value = nullptr;
};

/// Only ever a whole top-level form. Inner definitions are a recursive `Let`.
struct Define : ExprOf<Kind::Define> {
  const Binding* binding = nullptr;
  Span nameSpan;
  const Expr* value = nullptr;
  /// Its index in `Program::forms`.
  std::uint32_t order = 0;
};

struct Lambda : ExprOf<Kind::Lambda> {
  /// The name that it was defined under, if any.
  Symbol name;
  Bindings parameters;
  const Binding* rest = nullptr;
  /// For `defrel`, a `Conjunction` of the style `Relation`.
  const Expr* body = nullptr;
};

struct CaseLambda : ExprOf<Kind::CaseLambda> {
  std::span<const Lambda* const> cases;
};

/// `(== a b)` is a call too, of a reference to a primitive.
struct Call : ExprOf<Kind::Call> {
  const Expr* callee = nullptr;
  Exprs arguments;
};

/// A quasiquoted list with an unquote somewhere in it. Splices are calls of `append`.
struct List : ExprOf<Kind::List> {
  Exprs items;
  /// Null for a proper list.
  const Expr* tail = nullptr;
  Quoting quoting = Quoting::Quasiquote;
};

struct If : ExprOf<Kind::If> {
  const Expr* test = nullptr;
  const Expr* consequent = nullptr;
  const Expr* alternative = nullptr;
};

/// `let`, or `letrec*` when recursive. A named `let` is a recursive one whose body is the call.
struct Let : ExprOf<Kind::Let> {
  bool recursive = false;
  Bindings bindings;
  Exprs values;
  const Expr* body = nullptr;
};

/// Two or more expressions; the last gives the value.
struct Sequence : ExprOf<Kind::Sequence> {
  Exprs items;
};

struct Fresh : ExprOf<Kind::Fresh> {
  Bindings variables;
  Exprs goals;
};

struct Conjunction : ExprOf<Kind::Conjunction> {
  /// `conj`, `all`, `alli`, and the body of a `defrel`.
  enum class Style : std::uint8_t { Conj, All, Alli, Relation };
  Style style = Style::Conj;
  Exprs goals;
};

/// One line of a `conde`. An `else` is left out of `goals`.
struct Clause {
  Span span;
  Exprs goals;
  bool isElse = false;
};

/// For each clause that took part in an answer, how many answers it took part in.
using ClauseCounts = std::unordered_map<const Clause*, std::uint64_t>;

struct Disjunction : ExprOf<Kind::Disjunction> {
  /// Under `Disj`, each goal is a clause of its own.
  enum class Style : std::uint8_t { Conde, Condi, Conda, Condu, Disj };
  Style style = Style::Conde;
  std::span<const Clause> clauses;

  bool commits() const { return style == Style::Conda || style == Style::Condu; }
};

/// Inside `goals`, `variables[i]` holds the current value of the reference `sources[i]`.
struct Project : ExprOf<Kind::Project> {
  Bindings variables;
  Exprs sources;
  Exprs goals;
};

struct Run : ExprOf<Kind::Run> {
  /// The word `run` or `run*`.
  Span keyword;
  /// Null for `run*`.
  const Expr* count = nullptr;
  Bindings variables;
  /// Written `run* q`, not `run* (q)`.
  bool bareVariable = false;
  Exprs goals;
};

/// A use of the user's own test harness. It runs as written, and Relata watches it.
struct Harness {
  /// Its `%observe` calls pass on the values of the test's `actual` and `expected`, if it has both.
  const Expr* use = nullptr;
  /// Text that it shows only when the test fails.
  std::span<const std::string_view> complaints = {};
  /// A failure raises an error, or exits.
  bool raises = false;
  /// It is there only for its verdict, so a run that wants none may pass over it.
  bool onlyChecks = false;
  /// The code around it may use its value.
  bool givesValue = false;
};

/// A built-in test, whose value is unspecified, or a use of the user's own harness.
struct Test : ExprOf<Kind::Test> {
  enum class Style : std::uint8_t {
    Equal,     ///< `actual` is `equal?` to `expected`
    True,      ///< `actual` is not `#f`
    Compared,  ///< otherwise; a built-in one gives `#t`, the pair that differs, or `#f` to skip
    Diverges,  ///< `actual` does not end
    Raises,    ///< `actual` raises an error
    Skipped,   ///< the harness does not evaluate it
  };
  /// Those that have a say in when a test runs, or in what its result means.
  enum class Framework : std::uint8_t { Other, TestEngine, Srfi64 };
  Style style = Style::Equal;
  Framework framework = Framework::Other;
  /// Null for a built-in test. Otherwise its `use` is the only child, and holds the next three.
  const Harness* harness = nullptr;
  /// Evaluates to the title; null without one.
  const Expr* title = nullptr;
  const Expr* actual = nullptr;
  /// Null unless the style is `Equal`, or a harness compares two values.
  const Expr* expected = nullptr;
  /// The same three as text, where they have one.
  const Datum* titleText = nullptr;
  const Datum* actualText = nullptr;
  const Datum* expectedText = nullptr;
};

/// Code that cannot be seen through. It may bind anything that it mentions, and evaluating it
/// ends the query with `reason`.
struct Opaque : ExprOf<Kind::Opaque> {
  /// The user's mistake, already reported, as opposed to a feature that Relata lacks.
  bool malformed = false;
  std::string_view reason;
  Bindings mentions;
};

/// The variable that `expr` reads or assigns, if it is a reference or an assignment.
inline const Binding* bindingUsedBy(const Expr& expr) {
  if (const auto* reference = expr.as<Reference>()) return reference->binding;
  const auto* assignment = expr.as<Assign>();
  return assignment != nullptr ? assignment->binding : nullptr;
}

inline bool isLocal(const Binding& binding) {
  return binding.kind != BindingKind::Global && binding.kind != BindingKind::Primitive &&
         binding.kind != BindingKind::Macro;
}

}  // namespace relata::core
