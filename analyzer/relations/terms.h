#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "meaning/effects.h"
#include "relations/relation_builder.h"

namespace relata::relations {

/// Data that is not taken apart. Where equality is not simple, it is a ground host term.
Term leafOf(const Datum& datum);

/// Lowers expressions to the terms of a builder, and knows what each local name stands for.
class TermLowering {
 public:
  TermLowering(meaning::CodeAnalysis& code, RelationBuilder& builder)
      : definitions_(code.definitions),
        effects_(code.effects),
        builder_(builder),
        meanings_(definitions_.program().bindingCount) {}

  /// Forgets the names of the last relation.
  void beginRelation();
  Range addVariables(core::Bindings bindings);
  void addAlias(const core::Binding& binding, TermId term);

  TermId lower(const core::Expr& expr);
  TermId valueOf(const core::Binding& local);
  /// Pushes the terms of the local names in `expr` on the builder's stack.
  void pushMentions(const core::Expr& expr);
  /// Whether any host term since the last call was observable.
  bool takeObservable() { return std::exchange(sawObservable_, false); }

 private:
  struct Meaning {
    /// Which relation it belongs to.
    std::uint32_t stamp = 0;
    TermId term = none;
  };

  TermId leaf(const Datum& datum);
  TermId constant(const Datum& datum);
  TermId boundedConstant(const Datum& datum);
  TermId reference(const core::Reference& reference);
  TermId call(const core::Call& call);
  TermId list(const core::Expr& expr, core::Exprs items, const core::Expr* tail);
  TermId construction(const core::Call& call, const core::Lambda& constructor);
  TermId operation(const core::Call& call, Operation operation);
  TermId host(const core::Expr& expr);
  TermId hostOf(const core::Expr& expr, std::size_t operands, Term term);
  TermId chain(std::size_t items, TermId tail);
  TermId emptyList();
  TermId add(const Term& term);

  Definitions& definitions_;
  meaning::EffectAnalysis& effects_;
  RelationBuilder& builder_;
  std::vector<Meaning> meanings_;
  std::uint32_t stamp_ = 0;
  TermId emptyList_ = none;
  bool sawObservable_ = false;
};

}  // namespace relata::relations
