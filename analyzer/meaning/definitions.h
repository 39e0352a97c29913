#pragma once

#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "base/budget.h"
#include "expand/core/conduct.h"
#include "expand/core/core.h"
#include "expand/core/program.h"
#include "meaning/value_inference.h"

namespace relata::meaning {

constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// What becomes of a query's answers, which tells what its author expects.
enum class Purpose : std::uint8_t {
  Shown,           ///< a top-level form, or displayed or named by one
  ExpectsAnswers,  ///< a test compares them with a list that is not empty
  Examined,        ///< other code looks at them, and may expect anything
  Withheld,        ///< in a thunk, or in a test that expects no value
};

/// A moment of the program's evaluation: the forms before this index have been evaluated.
using Moment = std::uint32_t;
constexpr Moment unknownMoment = none;

/// An expression that may be a relation or a query, with what names it.
struct Definition {
  /// Null when nothing is known.
  const core::Expr* value = nullptr;
  const core::Binding* binding = nullptr;
  /// The index of its top-level form.
  std::uint32_t form = 0;
};

/// What the names of a program stand for, as far as that can be told without running it.
class Definitions {
 public:
  struct Query {
    Definition definition;
    Purpose purpose = Purpose::Examined;
    Moment moment = unknownMoment;
    const Datum* expected = nullptr;
  };

  explicit Definitions(const Program& program);

  const Program& program() const { return program_; }
  const std::vector<Query>& queries() const { return queries_; }
  /// Every procedure, and every global that may be a goal.
  const std::vector<Definition>& candidates() const { return candidates_; }

  /// Follows names and `let` bodies from `expr`, in the form `form`, to what gives its value.
  /// A parameter, an assigned name and a name with no definition give no value.
  Definition resolve(const core::Expr& expr, std::uint32_t form = 0,
                     Moment moment = unknownMoment) const;
  /// What a `let` binds the name to; no value for any other name.
  Definition localValueOf(const core::Binding& name) const;
  /// The primitive that a resolved value names, or null.
  static const core::Primitive* primitiveOf(const Definition& definition);
  /// The `lambda` that `callee` is, if it takes just the arguments of `call`; else null.
  static const core::Lambda* procedureCalledBy(const core::Call& call, const Definition& callee);

  KnownValue valueOf(const core::Expr& expr) { return values_.of(expr); }
  /// Whether `expr` evaluates to a goal on some path.
  bool givesGoal(const core::Expr& expr) { return valueOf(expr).mayBeGoal; }
  /// Whether a `let` name stands for a procedure or a goal, which is lowered where it is used.
  bool isDeferred(const core::Binding& binding);
  /// `meaning::freeNamesOf`, remembered.
  const std::vector<const core::Binding*>& freeNamesOf(const core::Expr& expr);
  /// The same, with each deferred name replaced by those that it uses.
  /// Throws `BudgetExhausted` once these are out of all proportion to the program.
  const std::vector<const core::Binding*>& capturesOf(const core::Expr& expr);

  /// When a definition is first used: at the end of the run of definitions that it stands in.
  Moment firstUseOf(std::uint32_t form) const { return firstUses_[form]; }
  /// Equal for two moments at which all that `form` refers to, however indirectly, is the same.
  std::uint32_t epochOf(std::uint32_t form, Moment moment) const;

  /// The kinds of object that the program both has and may change in place.
  core::Storage changedStorage() const {
    return changed_ &
           (made_ | core::storage::plain | core::storage::vectors | core::storage::boxes);
  }
  /// Whether it may change any table, vector or other object.
  bool changesData() const { return changedStorage() != 0 || hasUnboundName_; }

 private:
  struct Site {
    std::uint32_t form = 0;
    Purpose purpose = Purpose::Examined;
    bool inProcedure = false;
    const Datum* expected = nullptr;
    /// The test whose operands are still to come.
    const core::Test* test = nullptr;
  };

  void scan(const core::Expr& expr, Site site);
  void scanNamed(const core::Expr& value, const core::Binding& binding, Site site);
  void findFirstUses();
  void findUnstableForms();
  const std::vector<const core::Binding*>& findCaptures(const core::Expr& expr);

  const Program& program_;
  Budget captureBudget_;
  std::vector<Query> queries_;
  std::vector<Definition> candidates_;
  /// By binding: the index in `localValues_` of a `let` name's value.
  std::vector<std::uint32_t> localIndices_;
  std::vector<Definition> localValues_;
  std::vector<Moment> firstUses_;
  /// The forms that replace an earlier definition, in order.
  std::vector<std::uint32_t> redefinitions_;
  /// By form: it refers, however indirectly, to a name with several definitions.
  std::vector<bool> unstable_;
  core::Storage made_ = core::storage::none;
  core::Storage changed_ = core::storage::none;
  bool hasUnboundName_ = false;
  ValueInference values_;
  std::unordered_map<const core::Expr*, std::vector<const core::Binding*>> freeNames_;
  std::unordered_map<const core::Expr*, std::vector<const core::Binding*>> captures_;
};

/// Apart from the rest parameter of a `lambda`.
core::Bindings namesBoundBy(const core::Expr& expr);

/// The local names that `expr` uses and does not bind.
std::vector<const core::Binding*> freeNamesOf(const core::Expr& expr);

}  // namespace relata::meaning
