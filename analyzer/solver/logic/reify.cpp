#include "solver/logic/reify.h"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "scheme/runtime/data.h"
#include "solver/logic/term_order.h"

namespace relata::solver {
namespace {

struct Association {
  Value left;
  Value right;
};

/// Violated when all of its associations hold.
using Disequality = std::vector<Association>;

/// Calls `visit` on each part of a resolved term, left to right, until it gives true.
/// With `Everywhere` false, parts that hold no variable are not entered.
template <bool Everywhere, class Visit>
bool anyPart(Runtime& runtime, Value term, Visit visit) {
  if (!term.isPair()) return visit(term);
  std::vector<Value> waiting = {term};
  while (!waiting.empty()) {
    const Value part = waiting.back();
    waiting.pop_back();
    runtime.spend();
    if (visit(part)) return true;
    if (Everywhere ? part.isPair() : part.tag() == Value::PairTag) {
      waiting.insert(waiting.end(), {part.cdr(), part.car()});
    }
  }
  return false;
}

/// Drops, first to last, each item for which `isImplied(item, anyOther)` holds. `anyOther(test)`
/// looks among the items that are left, so of equivalent ones the last stays.
template <class Item, class IsImplied>
void dropWhere(std::vector<Item>& items, IsImplied isImplied) {
  std::vector<Item> kept;
  for (auto item = items.begin(); item != items.end(); ++item) {
    const auto anyOther = [&](auto test) {
      return std::any_of(item + 1, items.end(), test) || std::ranges::any_of(kept, test);
    };
    if (!isImplied(*item, anyOther)) kept.push_back(std::move(*item));
  }
  items = std::move(kept);
}

/// The two sides in a fixed order, when each is a variable or an atom that only equals itself.
using LeafPair = std::pair<std::uint64_t, std::uint64_t>;

std::optional<LeafPair> leavesOf(const Association& pair) {
  if (pair.left.isPair() || pair.left.isObject() || pair.right.isPair() || pair.right.isObject())
    return std::nullopt;
  return LeafPair(std::minmax({pair.left.bits(), pair.right.bits()}));
}

std::optional<LeafPair> leavesOf(const Disequality& disequality) {
  return disequality.size() == 1 ? leavesOf(disequality.front()) : std::nullopt;
}

class Reifier {
 public:
  Reifier(Runtime& runtime, Store& store) : runtime_(runtime), heap_(runtime.heap), store_(store) {}

  Value reify(Value term) {
    term = store_.resolve(term);
    if (!term.mayHoldVariables()) return term;
    findVariables(term);
    for (const Value variable : inGatheringOrder(term)) gatherConstraints(variable);
    dropRedundantDisequalities();
    dropRedundantAbsences();

    const Store::Trial naming(store_);
    const std::string prefix(traitsOf(runtime_.program.dialect).variablePrefix);
    for (std::size_t index = 0; index < variables_.size(); ++index) {
      store_.bind(variables_[index], makeSymbol(prefix + std::to_string(index)));
    }
    std::vector<Value> parts = {store_.resolve(term)};
    for (const BuiltinGoal& row : builtinGoals) {
      if (row.op == GoalOperator::Constrain) addSection(parts, row.label, sectionOf(row));
    }
    return parts.size() == 1 ? parts.front() : makeList(heap_, parts);
  }

 private:
  void findVariables(Value term) {
    anyPart<false>(runtime_, term, [&](Value part) {
      if (part.isVariable() && types_.emplace(part.bits(), Store::constraintsOf(part).type).second)
        variables_.push_back(part);
      return false;
    });
  }

  /// This order decides which of two equivalent disequalities is printed. It is from the right, by
  /// each variable's first appearance under Chez Scheme, and by its last under Racket.
  std::vector<Value> inGatheringOrder(Value term) const {
    std::vector<Value> ordered(variables_.rbegin(), variables_.rend());
    if (runtime_.program.host == Host::Chez) return ordered;
    std::unordered_map<std::uint64_t, std::size_t> lastPlace;
    std::size_t place = 0;
    anyPart<false>(runtime_, term, [&](Value part) {
      if (part.isVariable()) lastPlace[part.bits()] = ++place;
      return false;
    });
    std::ranges::sort(ordered, std::greater<>(),
                      [&](Value variable) { return lastPlace[variable.bits()]; });
    return ordered;
  }

  Sorts typeOf(Value variable) const { return types_.at(variable.bits()); }

  /// A constraint that mentions a variable outside the answer can always be met through it.
  bool isVisible(Value term) const {
    return !anyPart<false>(runtime_, term, [&](Value part) {
      return part.isVariable() && !types_.contains(part.bits());
    });
  }

  void gatherConstraints(Value variable) {
    const Constraints constraints = Store::constraintsOf(variable);
    for (Value rest = constraints.disequalities; rest.isPair(); rest = rest.cdr()) {
      const std::optional<Value> bindings =
          store_.bindingsToUnify(rest.car().car(), rest.car().cdr());
      if (!bindings) continue;
      Disequality disequality;
      for (Value binding = *bindings; binding.isPair(); binding = binding.cdr()) {
        disequality.push_back({binding.car().car(), store_.resolve(binding.car().cdr())});
      }
      if (std::ranges::all_of(disequality, [&](const Association& pair) {
            return isVisible(pair.left) && isVisible(pair.right);
          })) {
        disequalities_.push_back(std::move(disequality));
      }
    }
    for (Value rest = constraints.absent; rest.isPair(); rest = rest.cdr()) {
      const Value part = store_.resolve(rest.car());
      if (!rest.car().isVariable() && !rest.car().isPair())
        disequalities_.push_back({{variable, part}});
      // On a variable of an atomic type, the disequality says it all.
      if (constraints.type == sort::any && isVisible(part)) absences_.push_back({part, variable});
    }
  }

  bool typesDiffer(const Association& pair) const {
    const Sorts type = typeOf(pair.left);
    if (type == sort::any) return false;
    if (!pair.right.isVariable()) return !hasType(pair.right, type);
    return typeOf(pair.right) != sort::any && typeOf(pair.right) != type;
  }

  /// Whether both sides of `pair` are the same already.
  bool holds(const Association& pair) {
    const Value left = store_.walk(pair.left);
    const Value right = store_.walk(pair.right);
    if (left == right) return true;
    if (left.isVariable() || right.isVariable()) return false;
    return store_.bindingsToUnify(left, right) == Value::nil();
  }

  /// Most disequalities are between two leaves. Only its twin, or an absence between the same two,
  /// implies one of those, so they are sifted without comparing each with all.
  void dropRepeatedLeafPairs() {
    std::set<LeafPair> seen;
    for (const Association& absence : absences_) {
      if (const auto leaves = leavesOf(absence)) seen.insert(*leaves);
    }
    std::erase_if(disequalities_, [&](const Disequality& disequality) {
      const std::optional<LeafPair> leaves = leavesOf(disequality);
      return leaves && !seen.insert(*leaves).second;
    });
  }

  /// A disequality is implied by any absence or other disequality that its violation would violate.
  void dropRedundantDisequalities() {
    std::erase_if(disequalities_, [&](const Disequality& disequality) {
      return std::ranges::any_of(disequality,
                                 [&](const Association& pair) { return typesDiffer(pair); });
    });
    dropRepeatedLeafPairs();
    const auto isViolated = [&](const Association& pair) { return holds(pair); };
    dropWhere(disequalities_, [&](const Disequality& disequality, auto anyOther) {
      if (leavesOf(disequality)) return false;
      runtime_.spend(static_cast<std::int64_t>(absences_.size() + disequalities_.size()));
      const Store::Trial violation(store_);
      for (const Association& pair : disequality) store_.unifyTerms(pair.left, pair.right, true);
      return std::ranges::any_of(absences_, isViolated) || anyOther([&](const Disequality& other) {
               return std::ranges::all_of(other, isViolated);
             });
    });
  }

  /// The absence of a term is implied by that of any of its parts, and by the occurs check.
  std::vector<Value> essentialAbsences(Value variable, std::vector<Value> terms) {
    std::erase_if(terms, [&](Value term) { return store_.occursIn(variable, term); });
    dropWhere(terms, [&](Value term, auto anyOther) {
      return anyOther([&](Value other) {
        return anyPart<true>(runtime_, term,
                             [&](Value part) { return areEqual(runtime_, part, other); });
      });
    });
    return terms;
  }

  void dropRedundantAbsences() {
    std::vector<Association> essential;
    for (auto next = absences_.begin(); next != absences_.end();) {
      const Value variable = next->right;
      std::vector<Value> terms;
      for (; next != absences_.end() && next->right == variable; ++next)
        terms.push_back(next->left);
      for (const Value term : essentialAbsences(variable, std::move(terms)))
        essential.push_back({term, variable});
    }
    absences_ = std::move(essential);
  }

  Value sortedList(std::vector<Value> items) {
    std::ranges::stable_sort(
        items, [&](Value a, Value b) { return std::is_lt(compareTerms(runtime_, a, b)); });
    return makeList(heap_, items);
  }

  void addSection(std::vector<Value>& parts, std::string_view label, std::vector<Value> items) {
    if (!items.empty())
      parts.push_back(heap_.cons(makeSymbol(label), sortedList(std::move(items))));
  }

  std::vector<Value> sectionOf(const BuiltinGoal& row) {
    switch (row.constraint) {
      case ConstraintKind::Disequality:
        return printedDisequalities();
      case ConstraintKind::Type:
        return printedOfType(row.sorts);
      case ConstraintKind::Absence:
        return printedAbsences();
    }
    return {};
  }

  std::vector<Value> printedDisequalities() {
    std::vector<Value> printed;
    for (const Disequality& disequality : disequalities_) {
      std::vector<Value> pairs;
      for (const Association& pair : disequality) {
        std::array sides = {store_.resolve(pair.left), store_.resolve(pair.right)};
        const bool twoNames = sides[1].isSymbol() && nameOfSymbol(sides[1]).starts_with('_');
        if (twoNames && nameOfSymbol(sides[1]) < nameOfSymbol(sides[0]))
          std::swap(sides[0], sides[1]);
        pairs.push_back(makeList(heap_, sides));
      }
      printed.push_back(sortedList(std::move(pairs)));
    }
    return printed;
  }

  std::vector<Value> printedOfType(Sorts type) {
    std::vector<Value> names;
    for (const Value variable : variables_) {
      if (typeOf(variable) == type) names.push_back(store_.walk(variable));
    }
    return names;
  }

  std::vector<Value> printedAbsences() {
    std::vector<Value> printed;
    printed.reserve(absences_.size());
    for (const Association& pair : absences_) {
      printed.push_back(
          makeList(heap_, std::array{store_.resolve(pair.left), store_.walk(pair.right)}));
    }
    return printed;
  }

  Runtime& runtime_;
  Heap& heap_;
  Store& store_;
  /// In the order of their first appearance, which gives their names.
  std::vector<Value> variables_;
  std::unordered_map<std::uint64_t, Sorts> types_;
  std::vector<Disequality> disequalities_;
  /// `left` must not occur in the variable `right`. Those of one variable stand together.
  std::vector<Association> absences_;
};

}  // namespace

Value reify(Runtime& runtime, Store& store, Value term) {
  return Reifier(runtime, store).reify(term);
}

}  // namespace relata::solver
