#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "scheme/runtime/runtime.h"
#include "scheme/runtime/stack.h"
#include "solver/logic/binding_map.h"

namespace relata::solver {

bool hasType(Value term, Sorts type);

/// What is known of an unbound variable. Immutable; a change makes a new one.
struct Constraints {
  Sorts type = sort::any;
  /// A list of pairs of terms that must stay different, newest first.
  Value disequalities = Value::nil();
  /// A list of terms that must not occur in the variable. An atom here also stands for the
  /// disequality with that atom, which is not listed.
  Value absent = Value::nil();
};

struct ConstraintGoal {
  const BuiltinGoal* goal;
  std::vector<Value> terms;
};

/// The bindings and constraints of the branch that is being explored: the one unifier and
/// constraint solver that every strategy uses.
///
/// A binding is written into its variable. If another branch can see that variable, the change
/// also goes on a trail, from which it is undone or copied into a `BindingMap`. Resuming a map
/// costs nothing up front: each entry moves into its variable when that is first looked at.
///
/// After an operation fails, the state means nothing until the next `undo` or `leave`.
class Store final : private Roots {
 public:
  explicit Store(Runtime& runtime);
  ~Store() override { leave(); }

  // Terms.

  /// The term itself, or what a bound variable stands for.
  [[gnu::always_inline]] Value walk(Value term) {
    while (term.isVariable()) {
      Variable& variable = term.asVariable();
      if (variable.has(Variable::mappedFlag)) [[unlikely]] {
        load(variable);
      }
      if (variable.content.isUnbound()) break;
      term = variable.content;
    }
    return term;
  }
  /// `walk` in a branch that was not resumed from a map.
  [[gnu::always_inline]] static Value walkInPlace(Value term) {
    while (term.isVariable() && !term.asVariable().content.isUnbound())
      term = term.asVariable().content;
    return term;
  }
  /// `walk` at every depth. Unchanged parts are shared.
  Value resolve(Value term);
  bool occursIn(Value variable, Value term);

  // Goals.

  [[gnu::always_inline]] bool unify(Value a, Value b) {
    return unifyTerms(a, b, checksOccurs_) && propagate();
  }
  bool unifyChecked(Value a, Value b) { return unifyTerms(a, b, true) && propagate(); }
  bool disunify(Value a, Value b);
  /// `b` means nothing to a constraint on one term.
  bool impose(const BuiltinGoal& constraint, Value a, Value b);

  // Unification in pieces, for compiled patterns. `propagate` ends a series of them.

  bool checksOccurs() const { return checksOccurs_; }
  [[gnu::always_inline]] bool unifyTerms(Value a, Value b, bool checkOccurs) {
    a = walk(a);
    b = walk(b);
    return a == b || unifyWalked(a, b, checkOccurs);
  }
  /// The terms are not identical.
  [[gnu::always_inline]] bool unifyWalked(Value a, Value b, bool checkOccurs) {
    if (a.isPair() && b.isPair()) return unifyPairs(a, b, checkOccurs);
    return (a.isVariable() || b.isVariable() || a.isObject()) && unifyOthers(a, b, checkOccurs);
  }
  /// `variable` is unbound and walked, and `term` is walked.
  [[gnu::always_inline]] void bind(Value variable, Value term) {
    const Value before = variable.asVariable().content;
    if (before != Value::unbound()) woken_.push({before, term});
    change(variable, term);
  }
  /// `bind` and `propagate`, with no other binding still to be propagated.
  [[gnu::always_inline]] bool bindAlone(Value variable, Value term) {
    const bool isPlain = !isConstrained(variable);
    bind(variable, term);
    return isPlain || wake();
  }
  /// The occurs check, for a `term` that is or is about to be part of the value of `variable`.
  [[gnu::always_inline]] bool wouldBeCyclic(Value variable, Value term) {
    return term.mayHoldVariables() && variable.asVariable().has(Variable::embeddedFlag) &&
           occursIn(variable, term);
  }
  [[gnu::always_inline]] bool bindUnlessCyclic(Value variable, Value term) {
    if (wouldBeCyclic(variable, term)) return false;
    bind(variable, term);
    return true;
  }
  /// Checks the constraints of the variables that were bound, in the order of their binding.
  [[gnu::always_inline]] bool propagate() { return woken_.empty() || wake(); }

  // Constraints.

  /// `variable` is unbound and walked.
  static Constraints constraintsOf(Value variable) { return unpack(variable.asVariable().content); }
  static bool isConstrained(Value variable) {
    return variable.asVariable().content != Value::unbound();
  }
  /// The goals that would put on it those of its constraints that can still fail.
  std::vector<ConstraintGoal> constraintGoalsOf(Value variable);
  /// The bindings that would make two terms equal, as a list of (variable . term), without making
  /// them. Nothing when the terms can never be equal. Constraints play no part.
  std::optional<Value> bindingsToUnify(Value a, Value b);
  /// A value that follows the branch as a binding does, but can be replaced; `()` at first.
  /// `holder` is a variable that no term contains.
  Value note(Value holder) { return constraintsOf(walk(holder)).absent; }
  void setNote(Value holder, Value value);

  // Branches.

  /// Undoes, when it ends, every change made while it lived. No collection may fall within it.
  class Trial {
   public:
    explicit Trial(Store& store)
        : store_(store),
          shared_(store.shared_),
          trailSize_(store.trail_.size()),
          wokenSize_(store.woken_.size()) {
      store.shareAll();
    }
    ~Trial() {
      store_.revert(trailSize_);
      store_.woken_.truncate(wokenSize_);
      store_.shared_ = shared_;
    }
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;

   private:
    Store& store_;
    const Value* shared_;
    std::size_t trailSize_;
    std::size_t wokenSize_;
  };

  /// Variables below `boundary` may be seen by another branch, so changes to them are trailed.
  void shareBelow(const Value* boundary) { shared_ = boundary; }
  void shareAll() { shared_ = runtime_.heap.top(); }
  std::size_t trailSize() const { return trail_.size(); }
  [[gnu::always_inline]] void undo(std::size_t size) {
    revert(size);
    woken_.clear();
  }
  /// `map` with the changes [first, last) of the trail added. The caller then pins the heap.
  Value extend(Value map, std::size_t first, std::size_t last);
  /// The map that the current branch started from.
  Value resumedMap() const { return map_; }
  /// All that the current branch knows, for a later `resume`.
  Value snapshot();
  /// Leaves the current branch for that of `map`, with every variable shared.
  void resume(Value map);
  /// Takes the current branch out of all shared variables.
  void leave();
  /// There is no other branch, so the bindings of variables from `firstAge` on stay in place.
  void keepChanges(std::uint64_t firstAge);
  /// Call after another store may have marked this branch's variables, as a nested query does.
  void reclaim();

 private:
  struct Change {
    Value variable;
    Value before;
    Value after;
  };
  struct TermPair {
    Value first;
    Value second;
  };

  void traceRoots(Heap& heap) override;
  [[gnu::always_inline]] void change(Value variable, Value content) {
    Variable& target = variable.asVariable();
    if (&target.content < shared_) trail_.push({variable, target.content, content});
    target.content = content;
  }
  [[gnu::always_inline]] void revert(std::size_t size) {
    for (const Change *first = trail_.begin() + size, *undone = trail_.end(); undone != first;) {
      --undone;
      undone->variable.asVariable().content = undone->before;
    }
    trail_.truncate(size);
  }
  [[gnu::noinline]] void load(Variable& variable) {
    loaded_.push({Value::tagged(&variable, Value::VariableTag), variable.content});
    variable.clear(Variable::mappedFlag);
    const Value content = BindingMap::find(map_, variable.age());
    if (content != Value::absent()) variable.content = content;
  }
  /// Whether, of two walked terms, `a` is the one to bind. The younger of two variables is bound to
  /// the older, which decides how disequalities are printed.
  [[gnu::always_inline]] static bool isBoundFirst(Value a, Value b) {
    return a.isVariable() && (!b.isVariable() || b.asVariable().age() < a.asVariable().age());
  }
  bool unifyPairs(Value a, Value b, bool checkOccurs);
  bool unifyNested(Value a, Value b, bool checkOccurs);
  bool unifyOthers(Value a, Value b, bool checkOccurs);
  bool unifyLeaves(Value a, Value b, bool checkOccurs);
  bool equalAtoms(Value a, Value b);
  void paceGrowth();

  static Constraints unpack(Value content) {
    if (content == Value::unbound()) return {};
    Object& record = *std::bit_cast<Object*>(content.address());
    return {static_cast<Sorts>(record.detail()), record[0], record[1]};
  }
  void constrain(Value variable, const Constraints& constraints);
  bool requireType(Value term, Sorts type);
  bool requireAbsent(Value part, Value whole);
  bool wake();
  void watch(Value variable, Value disequality);
  bool disunifyPairs(Value a, Value b);
  bool keepAbsent(Value part, Value term);

  Runtime& runtime_;
  const Value* shared_;
  Value map_ = BindingMap::empty;
  bool checksOccurs_;
  Stack<Change> trail_;
  /// Variables that were looked up in `map_`, each with the content that it had before.
  Stack<TermPair> loaded_;
  /// Variables that went into a map. Their flag is set only on leaving, since it would make this
  /// branch load an older content over its own.
  Stack<Value> mapped_;
  /// The old content of each variable just bound, with its new value.
  Stack<TermPair> woken_;
  /// What the loops over terms have yet to visit. They nest, and each leaves it as it found it.
  Stack<TermPair> work_;
};

}  // namespace relata::solver
