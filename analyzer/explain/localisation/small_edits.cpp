#include "explain/localisation/small_edits.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "language/goals.h"
#include "rules/written.h"
#include "syntax/walk.h"
#include "syntax/write.h"

namespace relata::explain {
namespace {

constexpr std::size_t mostVariablesTried = 12;
constexpr std::size_t mostAtomsTried = 6;

/// How well each kind of edit suits a symptom.
struct EditOdds {
  double narrowing;  ///< one more goal
  double widening;   ///< one goal less
  double changing;
  double reordering;
};

EditOdds oddsFor(Symptom symptom) {
  switch (symptom) {
    case Symptom::Error:
      return {0.05, 0.05, 1, 0.5};
    case Symptom::Endless:
      return {0.6, 0, 0.4, 1};
    case Symptom::Missing:
      return {0, 0.3, 1, 0.2};
    case Symptom::Extra:
      return {1, 0, 0.4, 0.6};
    case Symptom::Reordered:
      return {0, 0, 0.1, 1};
    case Symptom::Differs:
      break;
  }
  return {0.7, 0.2, 0.7, 0.5};
}

bool isBuiltinCall(const core::Expr& goal) {
  const auto* call = goal.as<core::Call>();
  const auto* callee = call != nullptr ? call->callee->as<core::Reference>() : nullptr;
  return callee != nullptr && callee->binding->primitive != nullptr;
}

class EditMaker {
 public:
  EditMaker(const Program& program, const CodeMap& map, const Suspect& suspect, Symptom symptom)
      : program_(program),
        map_(map),
        suspect_(suspect),
        region_(map.regions()[suspect.region]),
        odds_(oddsFor(symptom)) {
    for (const auto& document : program.documents) {
      if (document->file.get() == region_.span.file) document_ = document.get();
    }
    if (document_ == nullptr) return;
    core::walk(*region_.form, [&](const core::Expr& expr) {
      const auto* constant = expr.as<core::Constant>();
      const Datum* atom = constant != nullptr ? constant->datum : nullptr;
      if (atom != nullptr && !atom->isList() && atoms_.size() < mostAtomsTried)
        atoms_.insert((atom->isSymbol() ? "'" : "") + writeDatum(*atom));
    });
    visit(*region_.form);
  }

  std::vector<SmallEdit> edits;

 private:
  bool isOwn(const core::Expr& expr) const {
    return !expr.generated && region_.span.contains(expr.span) &&
           map_.regionAt(expr.span) == suspect_.region;
  }
  bool isLoose(const core::Binding* variable) const {
    return std::ranges::count(suspect_.looseVariables, variable) > 0;
  }
  static std::string nameOf(const core::Binding* variable) {
    return std::string(variable->span.text());
  }

  void offer(double likelihood, std::string title, std::vector<TextEdit> changes) {
    if (likelihood > 0) edits.push_back({{std::move(title), std::move(changes)}, likelihood});
  }

  /// The innermost ones.
  core::Bindings variables() const {
    return core::Bindings(scope_).last(std::min(scope_.size(), mostVariablesTried));
  }

  void visit(const core::Expr& expr) {
    const std::size_t outer = scope_.size();
    const auto bind = [&](core::Bindings names) {
      for (const core::Binding* name : names) {
        if (!name->generated) scope_.push_back(name);
      }
    };
    if (const auto* lambda = expr.as<core::Lambda>()) bind(lambda->parameters);
    if (const auto* query = expr.as<core::Run>()) bind(query->variables);
    if (const auto* fresh = expr.as<core::Fresh>()) {
      bind(fresh->variables);
      editGoals(fresh->goals);
    }
    if (const auto* all = expr.as<core::Conjunction>()) editGoals(all->goals);
    if (const auto* choice = expr.as<core::Disjunction>()) {
      for (const core::Clause& clause : choice->clauses) editGoals(clause.goals);
    }
    if (isOwn(expr)) editTerm(expr);
    core::forEachChild(expr, [&](const core::Expr& part) { visit(part); });
    scope_.resize(outer);
  }

  void editTerm(const core::Expr& expr) {
    if (const auto* use = expr.as<core::Reference>()) replaceVariable(*use);
    if (const auto* constant = expr.as<core::Constant>()) addCommas(*constant);
    const auto* call = expr.as<core::Call>();
    if (call == nullptr || isBuiltinCall(*call)) return;
    for (std::size_t at = 1; at < call->arguments.size(); ++at) {
      const Span& left = call->arguments[at - 1]->span;
      const Span& right = call->arguments[at]->span;
      if (left.end > right.begin) continue;
      offer(0.15 * odds_.changing,
            format("Swap {} and {}", excerpt(left.text()), excerpt(right.text())),
            {{left, std::string(right.text())}, {right, std::string(left.text())}});
    }
  }

  void replaceVariable(const core::Reference& use) {
    const core::Binding* old = use.binding;
    const bool isUnbound = old->kind == core::BindingKind::Global && old->definitions.empty();
    if ((!isUnbound && std::ranges::count(scope_, old) == 0) || use.span.text() != old->name.text())
      return;
    for (const core::Binding* other : variables()) {
      if (other->name == old->name) continue;
      offer(odds_.changing * (isUnbound        ? 0.9
                              : isLoose(other) ? 0.5
                                               : 0.1),
            format("Change `{}` to `{}`", use.span.text(), nameOf(other)),
            {{use.span, nameOf(other)}});
    }
  }

  void addCommas(const core::Constant& constant) {
    if (constant.datum == nullptr || constant.quoting == core::Quoting::None) return;
    walkDatum(*constant.datum, [&](const Datum& datum) {
      if (!datum.isSymbol() || !region_.span.contains(datum.span) ||
          std::ranges::count(scope_, datum.name, &core::Binding::name) == 0) {
        return;
      }
      std::vector<TextEdit> changes{rules::insertBefore(datum.span, ",")};
      if (constant.quoting == core::Quoting::Quote) {
        if (!constant.span.text().starts_with('\'')) return;
        const Span quote{constant.span.file, constant.span.begin, constant.span.begin + 1};
        changes = &datum == constant.datum ? std::vector<TextEdit>{{quote, ""}}
                                           : std::vector<TextEdit>{changes[0], {quote, "`"}};
      }
      offer(1, format("Use the variable `{}`, not the symbol", datum.name.text()),
            std::move(changes));
    });
  }

  void editGoals(core::Exprs all) {
    std::vector<const core::Expr*> goals;
    for (const core::Expr* goal : all) {
      if (isOwn(*goal) && rules::writtenAt(*document_, goal->span).datum != nullptr)
        goals.push_back(goal);
    }
    if (goals.empty()) return;
    for (std::size_t at = 0; at < goals.size() && goals.size() > 1; ++at) {
      offer(0.3 * odds_.widening, format("Remove {}", excerpt(goals[at]->span.text())),
            {rules::removeItem(goals[at]->span)});
      for (std::size_t after = at + 1; after < goals.size(); ++after) moveGoal(goals, at, after);
    }
    // Where a `fresh` is all there is, a goal fits as well inside it.
    if (goals.size() > 1 || goals[0]->kind != core::Kind::Fresh) addGoals(goals);
  }

  void moveGoal(const std::vector<const core::Expr*>& goals, std::size_t from, std::size_t after) {
    std::vector<TextEdit> changes;
    for (std::size_t at = from; at <= after; ++at)
      changes.push_back(
          {goals[at]->span, std::string(goals[at == after ? from : at + 1]->span.text())});
    // Putting a test later rarely helps, and a call that comes before one is the usual slip.
    const bool passesTest =
        std::any_of(goals.begin() + from + 1, goals.begin() + after + 1,
                    [](const core::Expr* goal) { return isBuiltinCall(*goal); });
    offer(odds_.reordering *
              (isBuiltinCall(*goals[from]) ? 0.03
               : passesTest                ? 0.9
                                           : 0.4) *
              (after + 1) / goals.size(),
          format("Move {} after {}", excerpt(goals[from]->span.text()),
                 excerpt(goals[after]->span.text())),
          std::move(changes));
  }

  /// On a line of its own where its neighbour has one.
  static std::string gapBefore(const Span& goal) {
    const std::string_view line = goal.file->text()
                                      .substr(0, goal.begin)
                                      .substr(goal.file->lineStart(goal.file->lineOf(goal.begin)));
    return line.find_first_not_of(" \t") == std::string_view::npos
               ? format("{}{}", goal.file->lineEnd(), line)
               : " ";
  }

  void addGoals(const std::vector<const core::Expr*>& goals) {
    const auto firstCall = std::ranges::find_if_not(
        goals, [](const core::Expr* goal) { return isBuiltinCall(*goal); });
    const auto add = [&](double likelihood, const std::string& goal, bool goesLast = false) {
      const bool leads = !goesLast && firstCall == goals.begin();
      const Span& next = (goesLast ? goals.back() : leads ? goals.front() : *(firstCall - 1))->span;
      offer(likelihood * odds_.narrowing, "Add " + goal,
            {leads ? rules::insertBefore(next, goal + gapBefore(next))
                   : rules::insertAfter(next, gapBefore(next) + goal)});
    };
    for (const BuiltinGoal& builtin : builtinGoals) {
      if ((builtin.dialects & setOf(program_.dialect)) != 0) addBuiltin(builtin, add);
    }
    for (const std::string& call : recursiveCalls()) add(0.6, call, true);
  }

  template <class Add>
  void addBuiltin(const BuiltinGoal& builtin, const Add& add) {
    const bool unifies = builtin.op == GoalOperator::Unify;
    if (!unifies &&
        (builtin.op != GoalOperator::Constrain || builtin.constraint == ConstraintKind::Absence))
      return;
    const core::Bindings names = variables();
    for (std::size_t at = 0; at < names.size(); ++at) {
      const auto goal = [&](const std::string& other) {
        return format("({} {}{}{})", builtin.name(), nameOf(names[at]), other.empty() ? "" : " ",
                      other);
      };
      const bool loose = isLoose(names[at]);
      if (builtin.termCount == 1) {
        add(builtin.sorts == sort::string ? 0.03 : 0.3, goal(""));
        continue;
      }
      for (const core::Binding* other : names.first(at))
        add(!unifies ? 0.35 : loose || isLoose(other) ? 0.7 : 0.1, goal(nameOf(other)));
      add(unifies && loose ? 0.7 : 0.12, goal("'()"));
      for (const std::string& atom : atoms_)
        add(unifies && loose ? 0.3 : unifies ? 0.02 : 0.06, goal(atom));
    }
  }

  /// Calls of the relation in which loose variables take the places of some parameters.
  std::vector<std::string> recursiveCalls() const {
    constexpr std::size_t mostCalls = 24;
    std::vector<const core::Binding*> loose;
    for (const core::Binding* variable : scope_) {
      if (variable->kind == core::BindingKind::Logic && isLoose(variable))
        loose.push_back(variable);
    }
    if (region_.procedure == nullptr || loose.empty()) return {};
    std::vector<std::string> calls;
    const core::Bindings parameters = region_.procedure->parameters;
    const auto extend = [&](const auto& self, std::size_t at, const std::string& text) -> void {
      if (calls.size() == mostCalls || loose.size() > parameters.size() - at) return;
      if (at == parameters.size()) return calls.push_back(text + ")");
      for (std::size_t pick = 0; pick < loose.size(); ++pick) {
        const core::Binding* variable = loose[pick];
        loose.erase(loose.begin() + pick);
        self(self, at + 1, text + " " + nameOf(variable));
        loose.insert(loose.begin() + pick, variable);
      }
      self(self, at + 1, text + " " + nameOf(parameters[at]));
    };
    extend(extend, 0, "(" + writeSymbol(region_.name));
    return calls;
  }

  const Program& program_;
  const CodeMap& map_;
  const Suspect& suspect_;
  const Region& region_;
  EditOdds odds_;
  const Document* document_ = nullptr;
  std::vector<const core::Binding*> scope_;
  std::set<std::string> atoms_;
};

}  // namespace

std::vector<SmallEdit> smallEditsOf(const Program& program, const CodeMap& map,
                                    const Suspect& suspect, Symptom symptom) {
  return EditMaker(program, map, suspect, symptom).edits;
}

}  // namespace relata::explain
