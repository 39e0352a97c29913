#include "explain/localisation/loose_ends.h"

#include <algorithm>
#include <map>

#include "expand/core/walk.h"

namespace relata::explain {
namespace {

class LooseEndFinder {
 public:
  LooseEndFinder(const core::Expr& form, const CodeMap& map) : map_(map) {
    core::walk(form, [&](const core::Expr& expr) {
      const auto* use = expr.as<core::Reference>();
      if (use != nullptr) uses_[use->binding].push_back(use->span);
    });
    core::walk(form, [&](const core::Expr& expr) { visit(expr); });
  }

  std::vector<LooseEnd> found;

 private:
  static bool isMeantToBeUsed(const core::Binding& variable) {
    return !variable.generated && !variable.name.text().starts_with('_');
  }

  void add(LooseEnd::Kind kind, const Span& place, const core::Binding* variable = nullptr) {
    if (const auto region = map_.regionAt(place)) found.push_back({kind, *region, variable});
  }

  std::size_t usesIn(const Span& span, const core::Binding* variable) {
    return static_cast<std::size_t>(std::ranges::count_if(
        uses_[variable], [&](const Span& use) { return span.contains(use); }));
  }

  void visit(const core::Expr& expr) {
    if (const auto* fresh = expr.as<core::Fresh>()) {
      for (const core::Binding* variable : fresh->variables) {
        if (isMeantToBeUsed(*variable) && uses_[variable].size() <= 1)
          add(LooseEnd::Kind::LoneVariable, variable->span, variable);
      }
    } else if (const auto* choice = expr.as<core::Disjunction>()) {
      if (choice->clauses.size() == 1 && !choice->generated)
        add(LooseEnd::Kind::LoneClause, choice->span);
      visitParameters(*choice);
    } else if (const auto* lambda = expr.as<core::Lambda>()) {
      for (const core::Binding* parameter : lambda->parameters) {
        if (isMeantToBeUsed(*parameter) && uses_[parameter].empty())
          add(LooseEnd::Kind::UnusedParameter, parameter->span, parameter);
      }
    }
  }

  void visitParameters(const core::Disjunction& choice) {
    const auto around = map_.regionAt(choice.span);
    if (!around) return;
    const core::Lambda* procedure = map_.regions()[*around].procedure;
    if (procedure == nullptr) return;
    const Span& outer = map_.regions()[*around].span;
    for (const core::Binding* parameter : procedure->parameters) {
      const std::size_t inChoice = usesIn(choice.span, parameter);
      if (!isMeantToBeUsed(*parameter) || inChoice == 0 || usesIn(outer, parameter) > inChoice)
        continue;
      for (const core::Clause& clause : choice.clauses) {
        const bool isSubject = std::ranges::any_of(uses_[parameter], [&](const Span& use) {
          return choice.span.contains(use) && use.end <= choice.clauses.front().span.begin;
        });
        if (!isSubject && usesIn(clause.span, parameter) == 0)
          add(LooseEnd::Kind::UnusedParameter, clause.span, parameter);
      }
    }
  }

  const CodeMap& map_;
  std::map<const core::Binding*, std::vector<Span>> uses_;
};

}  // namespace

std::vector<LooseEnd> looseEndsIn(const core::Expr& form, const CodeMap& map) {
  return LooseEndFinder(form, map).found;
}

}  // namespace relata::explain
