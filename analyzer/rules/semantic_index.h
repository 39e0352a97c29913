#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "expand/core/program.h"
#include "expand/core/walk.h"
#include "meaning/value_inference.h"

namespace relata::rules {

using meaning::KnownValue;

/// What an expression is there for.
enum class Role : std::uint8_t { Value, Goal, Callee, Template };

/// The surroundings of a piece of code.
struct Surroundings {
  /// The innermost goal and clause that hold it, if any.
  const core::Expr* goal = nullptr;
  const core::Clause* clause = nullptr;
  /// The innermost procedure or query that holds it, if any.
  const core::Expr* owner = nullptr;
  /// The innermost local name, as an index into `SemanticIndex::locals`; 0 without one.
  std::uint32_t scope = 0;
  /// The innermost arm of an `if` that holds it, as an index into `SemanticIndex::arms`; or 0.
  std::uint32_t arm = 0;
  /// Its top-level form, as an index into `Program::forms`.
  std::uint32_t order = 0;
  Role role = Role::Value;
  /// It may be evaluated after later top-level forms.
  bool deferred = false;
  /// An `if` inside `owner` decides whether it is evaluated.
  bool guarded = false;
  /// It is meant to raise an error, is never evaluated, or belongs to what may be a macro.
  bool exempt = false;
  /// A test holds it, and may be there to show what an odd goal does.
  bool tested = false;
};

template <class Node>
struct CodeSite {
  const Node* node = nullptr;
  Surroundings place;
};

/// One side of an `if`.
struct Arm {
  const core::Expr* test = nullptr;
  /// What the test must give for this side to be evaluated.
  bool outcome = true;
  /// The next arm outwards, as an index into `SemanticIndex::arms`.
  std::uint32_t outer = 0;
};

/// A name bound inside a top-level form.
struct Local {
  const core::Binding* binding = nullptr;
  /// The `lambda`, `let`, `fresh`, `project` or `run` that binds it.
  const core::Expr* binder = nullptr;
  /// The local of the same name that it hides, if any.
  const core::Binding* hides = nullptr;
  /// The next name outwards, as an index into `SemanticIndex::locals`.
  std::uint32_t outer = 0;
  /// The innermost arm around its binder.
  std::uint32_t arm = 0;
  bool exempt = false;
};

/// A symbol in quoted data that is spelled like a local in scope.
struct QuotedName {
  const Datum* symbol = nullptr;
  const core::Binding* binding = nullptr;
  core::Quoting quoting = core::Quoting::None;
  /// The whole quotation or pattern.
  const core::Expr* whole = nullptr;
  Surroundings place;
};

/// What one walk over the entry's code finds, so that no rule has to walk it again. Each list is
/// in the order of the walk, and holds nothing from an exempt place.
struct SemanticIndex {
  explicit SemanticIndex(const Program& program);

  std::vector<CodeSite<core::Call>> calls;
  /// What stands where a goal is needed, other than the goal forms.
  std::vector<CodeSite<core::Expr>> goals;
  /// References to globals that have no definition, or none yet.
  std::vector<CodeSite<core::Reference>> undefined;
  /// Quoted lists: constants, and the outermost list of each quasiquotation and pattern.
  std::vector<CodeSite<core::Expr>> quotations;
  std::vector<QuotedName> quotedNames;
  std::vector<CodeSite<core::Sequence>> sequences;
  std::vector<CodeSite<core::If>> conditionals;
  std::vector<CodeSite<core::Disjunction>> disjunctions;
  std::vector<CodeSite<core::Run>> queries;
  std::vector<CodeSite<core::Test>> tests;
  /// The first of each is a placeholder, so that index 0 ends every chain.
  std::vector<Local> locals = {Local{}};
  std::vector<Arm> arms = {Arm{}};
  mutable meaning::ValueInference values;

  /// Null for a name that is not one of the entry's locals.
  const Local* localOf(const core::Binding& binding) const;
  std::uint32_t useCount(const core::Binding& binding) const { return usage_[binding.id].count; }
  /// Whether `accept` holds for the span of some mention of a local, trying the last first. An
  /// opaque form is a mention of each name in it.
  template <class Accept>
  bool anyUse(const core::Binding& binding, Accept&& accept) const {
    for (std::uint32_t at = usage_[binding.id].lastUse; at != 0; at = uses_[at].previous) {
      if (accept(uses_[at].expr->span)) return true;
    }
    return false;
  }
  bool isUsedIn(const core::Binding& binding, const Span& code) const {
    return anyUse(binding, [&](const Span& use) { return code.contains(use); });
  }
  bool isUsedBefore(const core::Binding& binding, const Span& code) const {
    return anyUse(binding, [&](const Span& use) { return use.end <= code.begin; });
  }
  /// The local called `name` at a place, or null. Looks through a bounded number of names.
  const core::Binding* lookUp(Symbol name, std::uint32_t scope) const;
  /// The expression that gives a name its only value at `place`; null for a parameter, a logic
  /// variable, and a name that is assigned or may have another definition there.
  const core::Expr* definitionOf(const core::Binding& binding, const Surroundings& place) const;

  /// Like `values.of`, but of several definitions it takes only those that `place` can see.
  KnownValue valueAt(const core::Expr& expr, const Surroundings& place) const;

 private:
  class Walker;
  struct Usage {
    std::uint32_t local = 0;
    std::uint32_t count = 0;
    std::uint32_t lastUse = 0;
  };
  struct Use {
    const core::Expr* expr = nullptr;
    std::uint32_t previous = 0;
  };

  std::vector<Usage> usage_;
  std::vector<Use> uses_ = {Use{}};
};

/// The definitions of a global that may be in force when the code at `place` is evaluated.
std::span<const core::Define* const> definitionsAt(const core::Binding& binding,
                                                   const Surroundings& place);

/// Null when `expr` is not a reference.
inline const core::Binding* bindingOf(const core::Expr& expr) {
  const auto* reference = expr.as<core::Reference>();
  return reference != nullptr ? reference->binding : nullptr;
}

/// Whether a call is of `cons`, `list` or `cons*`, whose result holds its arguments in pairs.
bool buildsPairs(const core::Call& call);

/// Calls `visit(const core::Expr&)` on each part of a term that is not a pair built in place.
template <class Visit>
void forEachLeaf(const core::Expr& term, Visit&& visit) {
  const auto descend = [&](const core::Expr& part) { forEachLeaf(part, visit); };
  const auto* call = term.as<core::Call>();
  if (call != nullptr && buildsPairs(*call)) {
    for (const core::Expr* argument : call->arguments) descend(*argument);
  } else if (term.kind == core::Kind::List) {
    core::forEachChild(term, descend);
  } else {
    visit(term);
  }
}

/// Whether no definition or assignment anywhere gives the name a value.
inline bool isUnbound(const core::Binding& binding) {
  return binding.kind == core::BindingKind::Global && binding.definitions.empty() &&
         !binding.assigned;
}

}  // namespace relata::rules
