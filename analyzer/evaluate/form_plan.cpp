#include "evaluate/form_plan.h"

#include <algorithm>

#include "evaluate/submodules.h"
#include "expand/core/walk.h"
#include "syntax/walk.h"

namespace relata::evaluate {
namespace {

using meaning::StateUse;

std::optional<std::size_t> formHolding(const Program& program, const core::Expr& expr) {
  for (std::size_t index = program.forms.size(); index > 0; --index) {
    const auto isSought = [&](const core::Expr& part) { return &part == &expr; };
    if (core::holds(*program.forms[index - 1].expr, isSought)) return index - 1;
  }
  return std::nullopt;
}

bool isNamedAsQuery(const Datum& form) { return form.startsWith("run") || form.startsWith("run*"); }

}  // namespace

Approach approachTo(const Program& program, const core::Expr& target) {
  const std::size_t index = formHolding(program, target).value_or(program.forms.size());
  const core::Expr& form = index < program.forms.size() ? *program.forms[index].expr : target;
  // A procedure is called after its definition, when the later definitions have been made too.
  const auto* definition = form.as<core::Define>();
  if (definition != nullptr && definition->value->kind == core::Kind::Lambda) {
    return {&target, program.forms.size()};
  }
  // So is a suite run.
  const core::Expr* suite = suiteBodyOf(form);
  const core::Expr& around = suite != nullptr ? *suite : form;
  return {meaning::freeNamesOf(target).empty() ? &target : &around,
          suite != nullptr ? program.forms.size() : index};
}

FormPlan::FormPlan(const Program& written, const Program& program, Selection::Kind asked,
                   OpaqueCode opaque)
    : program_(program),
      asked_(asked),
      leftOut_(submoduleLeftOut(program, asked)),
      opaque_(opaque),
      hasOwnQueries_(program.options.interpretImplementation) {
  for (const TopLevelForm& form : written.forms) {
    if (form.origin == Origin::Bundled) continue;
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (const auto* query = expr.as<core::Run>())
        writtenQueries_.emplace(textPlaceOf(expr.span), query);
    });
  }
}

const core::Run* FormPlan::writtenQueryAt(const Span& span) const {
  const auto found = writtenQueries_.find(textPlaceOf(span));
  return found != writtenQueries_.end() ? found->second : nullptr;
}

const core::Expr* FormPlan::queryGivingValueOf(const core::Expr& form) {
  return core::findInTail(form, [&](const core::Expr& tail) {
    return tail.kind == core::Kind::Run || isOwnQuery(tail);
  });
}

bool FormPlan::isOwnQuery(const core::Expr& expr) {
  const auto isTest = [](const core::Expr& part) { return part.kind == core::Kind::Test; };
  const Datum* text = expr.kind != core::Kind::Define ? datumAt(program_, expr.span) : nullptr;
  if (text == nullptr || text->items.empty() || core::holds(expr, isTest)) return false;
  // The user's own Scheme may have a miniKanren that Relata cannot read.
  if (expr.kind == core::Kind::Opaque) return isNamedAsQuery(*text);
  if (!hasOwnQueries_) return false;
  if (writtenQueryAt(expr.span) != nullptr || isNamedAsQuery(*text)) return true;

  if (!reachesGoal_) {
    reachesGoal_.emplace(program_, core::namesGoal);
    for (const Occurrence& use : program_.occurrences) {
      if (use.binding->span && !use.binding->span.isBundled())
        ownNames_.emplace(textPlaceOf(use.span), use.binding);
    }
  }
  const auto head = ownNames_.find(textPlaceOf(text->items[0]->span));
  if (head == ownNames_.end() || head->second->span.file != program_.implementation.file)
    return false;
  bool holdsQuery = false;
  walkDatum(*text, [&](const Datum& part) { holdsQuery |= isNamedAsQuery(part); });
  return !holdsQuery && core::holds(expr, [&](const core::Expr& part) {
    return part.span != expr.span && part.span != text->items[0]->span && (*reachesGoal_)(part);
  });
}

bool FormPlan::onlyAsks(std::size_t index) {
  const core::Expr& form = formAt(index);
  if (const auto* test = form.as<core::Test>())
    return test->harness == nullptr || test->harness->onlyChecks;
  if (queryGivingValueOf(form) != &form) return false;
  const Datum* text = datumAt(program_, form.span);
  return writtenQueryAt(form.span) != nullptr || text == nullptr || isNamedAsQuery(*text);
}

bool FormPlan::isReported(std::size_t index) const {
  if (isLeftOut(index)) return false;
  const Origin origin = program_.forms[index].origin;
  const bool isTest = formAt(index).kind == core::Kind::Test;
  if (asked_ == Selection::Kind::Tests) return isTest && countsTests(origin);
  return !isTest && origin == (program_.options.queryDocument ? Origin::Query : Origin::Entry);
}

meaning::EffectAnalysis& FormPlan::effects() {
  return (analysis_ ? *analysis_ : analysis_.emplace(program_)).effects;
}

StateUse FormPlan::stateUseOf(const core::Expr& expr) {
  const bool mayDoAnything = opaque_ == OpaqueCode::Runs && expr.kind != core::Kind::Define &&
                             effects().of(expr).has(meaning::Effect::Opaque);
  return mayDoAnything ? StateUse{StateUse::all, StateUse::all} : effects().stateUseOf(expr);
}

bool FormPlan::readsState(std::size_t index) {
  return program_.environment != nullptr || stateUseOf(formAt(index)).reads != 0;
}

void FormPlan::findSeenForms() {
  if (!isSeenLater_.empty()) return;
  isSeenLater_.resize(program_.forms.size());
  bool isAnyEvaluated = false;
  for (std::size_t index = program_.forms.size(); index-- > 0;) {
    if (isLeftOut(index)) continue;
    const StateUse use = stateUseOf(formAt(index));
    isSeenLater_[index] = isAnyEvaluated && wholeRun_.sees(use);
    if (!isSeenLater_[index] && !isReported(index) && onlyAsks(index)) continue;
    isAnyEvaluated = true;
    wholeRun_.add(use);
  }
}

bool FormPlan::isSeenLater(std::size_t index) {
  if (!changesState(index)) return false;
  findSeenForms();
  return isSeenLater_[index];
}

bool FormPlan::isSeen(const core::Test& test) {
  // It may be handed any object, or change a variable of the code around it.
  StateUse use = stateUseOf(test);
  if (!meaning::freeNamesOf(test).empty() && (effects().of(test).state.writes != 0)) return true;
  if (use.writes == 0) return false;
  findSeenForms();
  return wholeRun_.sees(use);
}

std::vector<std::size_t> FormPlan::formsNeededBy(const core::Expr& target,
                                                 const Approach& approach) {
  StateUse later = stateUseOf(*approach.start);
  // The verdict does not depend on what the harness counts.
  const auto* test = target.as<core::Test>();
  if (test != nullptr && approach.start == test && test->style == core::Test::Style::Equal) {
    later = stateUseOf(*test->actual);
    later.add(stateUseOf(*test->expected));
  }
  const Submodule leftOut = submoduleLeftOut(program_, asked_, target);
  std::vector<const core::Expr*> roots = {approach.start};
  std::vector<std::size_t> needed;
  for (std::size_t index = approach.end; index-- > 0;) {
    const StateUse use = stateUseOf(formAt(index));
    if (!later.sees(use)) continue;
    later.add(use);
    roots.push_back(&formAt(index));
    needed.push_back(index);
  }
  for (const core::Define* definition : core::definitionsReachedBy(roots, approach.end))
    needed.push_back(definition->order);
  // `eval` can name any definition.
  for (std::size_t index = 0; later.reads == StateUse::all && index < approach.end; ++index) {
    if (formAt(index).kind == core::Kind::Define) needed.push_back(index);
  }
  std::ranges::sort(needed);
  std::erase_if(needed,
                [&](std::size_t index) { return program_.forms[index].submodule == leftOut; });
  needed.erase(std::unique(needed.begin(), needed.end()), needed.end());
  return needed;
}

}  // namespace relata::evaluate
