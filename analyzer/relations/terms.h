#pragma once

#include <cstdint>
#include <vector>

#include "relations/definitions.h"
#include "relations/relation_builder.h"

namespace relata::relations {

/// Lowers expressions to the terms of a builder, and knows what each local name stands for.
class TermLowering {
 public:
  /// How code has treated a name of `project`.
  struct Usage {
    /// Something other than a unification or a constraint has its value.
    bool computed = false;
    bool strict = false;
    /// The enclosing `if` tests that look at it, and so may protect a strict use.
    std::uint32_t tests = 0;
  };

  TermLowering(Definitions& definitions, RelationBuilder& builder, std::uint32_t bindingCount)
      : definitions_(definitions), builder_(builder), meanings_(bindingCount) {}

  /// Forgets the names of the last relation.
  void beginRelation();
  Range addVariables(core::Bindings bindings);
  void addAlias(const core::Binding& binding, TermId term);
  Usage& usageOf(const core::Binding& binding) { return meanings_[binding.id].usage; }

  /// An operand of a unification or a constraint, which does not compute with it.
  TermId data(const core::Expr& expr);
  /// An argument of code that may compute with it.
  TermId value(const core::Expr& expr);
  TermId valueOf(const core::Binding& local);
  /// Pushes the terms of the local names in `expr` on the builder's stack.
  void pushMentions(const core::Expr& expr);

 private:
  struct Meaning {
    /// Which relation it belongs to.
    std::uint32_t stamp = 0;
    TermId term = none;
    Usage usage = {};
  };

  TermId lower(const core::Expr& expr);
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
  bool isPlainData(const core::Expr& expr, core::Bindings parameters, int& fuel) const;
  void noteStrictUses(const core::Expr& expr);

  Definitions& definitions_;
  RelationBuilder& builder_;
  std::vector<Meaning> meanings_;
  std::uint32_t stamp_ = 0;
  TermId emptyList_ = none;
  bool computing_ = false;
  bool projects_ = false;
};

}  // namespace relata::relations
