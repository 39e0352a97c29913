#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "expand/builtins/form.h"
#include "expand/forms/procedural_macros.h"
#include "expand/forms/record_shapes.h"
#include "expand/scopes/names.h"
#include "expand/scopes/refusal.h"

namespace relata::expand {

/// What the user's code has shown so far.
struct Evidence {
  bool miniKanren = false;
  /// A form that only the first edition has, such as `condi`; empty without one.
  std::string_view firstEdition;
  /// Something that the first edition lacks, such as `defrel` or `=/=`.
  bool laterEdition = false;
  std::size_t unboundUses = 0;
};

/// Turns expressions into core. The handlers of built-in forms work through it.
class Expander {
 public:
  Expander(Program& program, const ExpandOptions& options, SyntaxEnvironment& environment,
           Budget& budget);

  Program& program() { return program_; }
  Arena& scratch() { return scratch_; }
  DatumFactory& data() { return data_; }
  Names& names() { return names_; }
  const ExpandOptions& options() const { return options_; }
  bool runsMacros() const { return options_.makeMacroEvaluator != nullptr; }
  ProceduralMacros& proceduralMacros() { return proceduralMacros_; }
  /// Unless macros are run, notes that the program needs that, and refuses `what`.
  void requireEvaluation(const std::string& what);
  Builder builder(const Datum& use) { return {data_, names_.builtinScope(), use}; }

  /// Never throws a `Refusal`: what is refused is reported and becomes `Opaque`.
  core::Expr* expand(const Datum& datum, Scope& scope);
  core::Exprs expandAll(Items items, Scope& scope);
  /// The expressions in order; unspecified without any.
  core::Expr* expandSequence(Items items, const Datum& owner, Scope& scope);
  /// The same, with inner definitions.
  core::Expr* expandBody(Items items, const Datum& owner, Scope& scope);
  /// The value that a definition gives to `name`.
  core::Expr* expandDefinition(const Form& definer, const Datum& form, const Datum& name,
                               Scope& scope);

  /// A form where a definition may stand, after the macros that might produce one.
  struct Statement {
    const Datum* datum = nullptr;
    /// Null unless it is a built-in form.
    const Form* form = nullptr;
  };
  Statement statementOf(const Datum& datum, Scope& scope);
  /// The expansion of `use`, which is a list or the bare name. Throws `Refusal`.
  const Datum& applyMacro(const Meaning& macro, const Datum& use, Scope& scope);

  template <class Node>
  Node* node(const Datum& at) {
    Node* made = program_.arena.make<Node>();
    made->generated = at.mark != 0;
    made->span = data_.written(at).span;
    return made;
  }
  /// A node that the expansion of `at` needs and that the user did not write.
  template <class Node>
  Node* generated(const Datum& at) {
    Node* made = node<Node>(at);
    made->generated = true;
    return made;
  }
  /// Room in the program for `count` items.
  template <class Item>
  std::span<Item> allocate(std::size_t count) {
    static constexpr std::array<Item, 16> blanks = {};
    if (count > blanks.size()) return program_.arena.copy(std::vector<Item>(count));
    return program_.arena.copy(std::span(blanks).first(count));
  }
  core::Exprs exprs(std::initializer_list<const core::Expr*> items) {
    return program_.arena.copy(items);
  }
  core::Expr* unspecified(const Datum& at) { return generated<core::Constant>(at); }
  core::Expr* reference(const Datum& at, Meaning& meaning);
  core::Expr* callBuiltin(const Datum& at, std::string_view name, core::Exprs arguments);
  /// Stands for `datum`, and mentions each variable that is named in it.
  core::Opaque* opaque(const Datum& datum, Scope& scope, std::string_view reason);
  /// Reports the refusal if it is a fault.
  core::Opaque* refuse(const Datum& datum, Scope& scope, Refusal refusal);
  void report(Refusal refusal, Severity severity = Severity::Error);

  Scope& openScope(Scope& parent) { return names_.scopes().open(&parent); }
  core::Binding* bind(const Datum& name, core::BindingKind kind, Scope& scope);
  /// Binds each of `items`, which must be names, and notes that `owner` is their scope.
  core::Bindings bindAll(Items items, core::BindingKind kind, const Datum& owner, Scope& scope);
  void noteScope(const Datum& owner, core::Bindings bindings);

  /// Counts levels of the core tree while it lives. Throws `LimitPassed`.
  class Deeper {
   public:
    explicit Deeper(Expander& expander, std::size_t levels = 2);
    ~Deeper() { depth_ -= levels_; }
    Deeper(const Deeper&) = delete;
    Deeper& operator=(const Deeper&) = delete;

   private:
    std::size_t& depth_;
    std::size_t levels_;
  };

  /// What is expanded while it lives gives no faults and no evidence.
  class Unnoticed {
   public:
    explicit Unnoticed(Expander& expander);
    ~Unnoticed();
    Unnoticed(const Unnoticed&) = delete;
    Unnoticed& operator=(const Unnoticed&) = delete;

   private:
    Expander& x_;
    Evidence evidence_;
    std::size_t faults_;
    bool hadUnknownNames_;
  };

  Evidence evidence;
  RecordShapes records;
  /// What an `include` or `import` inside another form stands for. Throws `Refusal`.
  std::function<const Datum&(const Form&, const Datum&)> nestedDeclaration;
  /// The first place where the running program calls on the expander; null without one.
  const Datum* firstExpanderCall = nullptr;
  /// Some file mentions `eval`, which may define a name that is unbound here.
  bool mayEvaluateData = false;
  /// The program is for a Scheme that is known to refuse a bare `()`.
  bool emptyListIsInvalid = false;
  /// `match` is that of Guile, Chicken and Chibi, where a list is a pattern.
  bool matchesBareLists = false;
  /// The user's macros, each with the position of its definition.
  std::vector<std::pair<const Macro*, std::uint32_t>> macros;
  /// Above 0 inside a query.
  std::size_t queries = 0;
  /// The title that untitled tests take from the `test-case` around them.
  const Datum* testTitle = nullptr;
  /// Whether the user's files mention one of a list of names, for the lists asked about so far.
  std::map<std::string_view, bool> mentioned;
  /// The implementation was read, and its `conde` has no `else`.
  bool elseIsInvalid = false;
  /// The `#lang` may give the usual forms another syntax.
  bool languageIsUnknown = false;
  /// Some module is in Typed Racket.
  bool hasAnnotations = false;

 private:
  core::Expr* expandName(const Datum& name, Scope& scope);
  core::Expr* expandList(const Datum& list, Scope& scope);
  core::Expr* expandForm(const Form& form, const Datum& list, Scope& scope);
  core::Expr* expandCall(const Datum& list, Meaning* callee, Scope& scope);
  core::Expr* expandUnknownCall(const Datum& list, Meaning& callee, Scope& scope);
  void noteUse(const Datum& name, const Meaning& meaning);
  void noteOpaque(const Meaning& meaning);
  core::Expr* expandEmptyList(const Datum& list);

  Program& program_;
  const ExpandOptions& options_;
  Arena scratch_;
  DatumFactory data_;
  Names names_;
  ProceduralMacros proceduralMacros_;
  std::size_t depth_ = 0;
};

/// Adds one to a counter while it lives, if `active`.
class Counted {
 public:
  explicit Counted(std::size_t& counter, bool active = true)
      : counter_(counter), step_(active ? 1 : 0) {
    counter_ += step_;
  }
  ~Counted() { counter_ -= step_; }
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;

 private:
  std::size_t& counter_;
  std::size_t step_;
};

/// Gives a variable another value while it lives.
template <class Value>
class Replaced {
 public:
  Replaced(Value& place, Value value)
      : place_(place), outer_(std::exchange(place, std::move(value))) {}
  ~Replaced() { place_ = std::move(outer_); }
  Replaced(const Replaced&) = delete;
  Replaced& operator=(const Replaced&) = delete;

 private:
  Value& place_;
  Value outer_;
};

bool definesProcedure(const core::Expr& form);

/// Sorts expanded forms for evaluation. The prelude comes first, and in it the procedures, which
/// its other values may call.
inline std::tuple<bool, bool, std::uint32_t> placeInOrder(const Pending& form) {
  const bool isBundled = form.origin == Origin::Bundled;
  return {!isBundled, isBundled && !definesProcedure(*form.expr), form.position};
}

/// Refuses `form`, a built-in one, by showing how it is written.
[[noreturn]] void misshapen(const Datum& form, const Datum* at = nullptr);

/// Refuses `form` unless it has between `least` and `most` items after its head.
void requireParts(const Datum& form, std::size_t least, std::size_t most = SIZE_MAX);

/// `datum` in backticks, cut short, for a message.
std::string shown(const Datum& datum);

}  // namespace relata::expand
