#include "meaning/effects.h"

#include <algorithm>

#include "expand/core/conduct.h"
#include "expand/core/walk.h"
#include "meaning/terms.h"
#include "syntax/walk.h"

namespace relata::meaning {
namespace {

void addEffectsOf(const BuiltinGoal& goal, Effects& effects) {
  switch (goal.op) {
    case GoalOperator::Once:
    case GoalOperator::IfThenElse:
      return effects.add(Effect::Commits);
    case GoalOperator::LimitCalls:
      return effects.add(Effect::Changes);
    case GoalOperator::CallFresh:
      return effects.add(Effect::CallsUnknown);
    case GoalOperator::Succeed:
    case GoalOperator::Fail:
    case GoalOperator::Unify:
    case GoalOperator::UnifyChecked:
    case GoalOperator::Constrain:
    case GoalOperator::Conjoin:
    case GoalOperator::Disjoin:
      return;
  }
}

void addConductOf(const core::Primitive& primitive, core::Storage changed, Effects& effects) {
  using Kind = core::Conduct::Kind;
  const core::Conduct conduct = conductOf(primitive);
  if ((conduct.makes & changed) != 0) effects.add(Effect::MakesData);
  if ((conduct.changes & changed) != 0) {
    effects.state.writes |=
        conduct.changes == core::storage::plain ? StateUse::everywhere : StateUse::data;
  }
  if (conduct.kind == Kind::Names) effects.state.add({StateUse::newNames, StateUse::newNames});
  if (conduct.kind == Kind::Evaluates) effects.state.add({StateUse::all, StateUse::all});
  if (conduct.kind == Kind::Resumes) effects.add(Effect::Resumes);
  // One that no name stands for can be set by any call.
  if (primitive.name == "%make-parameter") {
    effects.add(Effect::MakesData);
    effects.state.writes |= StateUse::data;
  }
}

Effects effectsOf(const core::Primitive& primitive, core::Storage changed) {
  using core::Intrinsic;
  Effects effects;
  addConductOf(primitive, changed, effects);
  if (primitive.goal != nullptr) addEffectsOf(*primitive.goal, effects);
  if (primitive.hasEffect) effects.add(Effect::Changes);
  if (isVariableTest(primitive)) effects.add(Effect::Inspects);
  const Intrinsic intrinsic = primitive.intrinsic;
  if (intrinsic == Intrinsic::NewVariable) {
    effects.add(Effect::MakesVariables);
  } else if (intrinsic != Intrinsic::None && intrinsic != Intrinsic::Append &&
             intrinsic != Intrinsic::Values && !buildsList(primitive)) {
    effects.add(Effect::CallsUnknown);
  }
  return effects;
}

bool isProcedureText(const core::Expr& expr) {
  return expr.kind == core::Kind::Lambda || expr.kind == core::Kind::CaseLambda;
}

/// Null unless `value` is a call that makes a parameter.
const core::Call* asNewParameter(const core::Expr& value) {
  const auto* call = value.as<core::Call>();
  const core::Binding* callee = call != nullptr ? bindingUsedBy(*call->callee) : nullptr;
  const bool isBuiltIn =
      callee != nullptr && (callee->primitive != nullptr || callee->span.isBundled());
  return isBuiltIn && (callee->name == "make-parameter" || callee->name == "%make-parameter")
             ? call
             : nullptr;
}

bool holdsVector(const core::Constant& constant) {
  bool found = false;
  if (constant.datum == nullptr) return false;
  walkDatum(*constant.datum, [&](const Datum& part) {
    found |= part.kind == DatumKind::Vector || part.kind == DatumKind::Foreign;
  });
  return found;
}

}  // namespace

/// Whether that added anything.
bool EffectAnalysis::inherit(Effects& effects, const Effects& from, Link link) {
  const Effects before = effects;
  if (link == Link::ReadsResult) {
    if (from.has(Effect::MakesData)) effects.state.reads |= StateUse::data;
  } else {
    effects.add(from);
  }
  if (link == Link::Passes && from.isObservable()) effects.add(Effect::PassesEffects);
  return effects != before;
}

Effects EffectAnalysis::of(const core::Expr& expr) {
  const Summary& asked = summaryOf(expr);
  while (!unscanned_.empty()) {
    const core::Expr& code = *unscanned_.back();
    unscanned_.pop_back();
    Summary& summary = summaries_[&code];
    if (isProcedureText(code)) {
      core::forEachChild(code, [&](const core::Expr& body) { scan(body, summary); });
    } else {
      scan(code, summary);
    }
    changed_.push_back(&summary);
  }
  while (!changed_.empty()) {
    const Summary& source = *changed_.back();
    changed_.pop_back();
    for (const auto [dependent, link] : source.dependents) {
      if (inherit(dependent->effects, source.effects, link)) changed_.push_back(dependent);
    }
  }
  return asked.effects;
}

EffectAnalysis::Summary& EffectAnalysis::summaryOf(const core::Expr& expr) {
  const auto [entry, isNew] = summaries_.try_emplace(&expr);
  if (isNew) unscanned_.push_back(&expr);
  return entry->second;
}

void EffectAnalysis::depend(Summary& summary, const core::Expr& code, Link link) {
  Summary& source = summaryOf(code);
  source.dependents.push_back({&summary, link});
  inherit(summary.effects, source.effects, link);
}

/// A parameter that has a name counts as a variable.
void EffectAnalysis::scanValue(const core::Expr& value, Link link, Summary& summary) {
  const core::Call* parameter = asNewParameter(value);
  if (parameter == nullptr) return depend(summary, value, link);
  for (const core::Expr* argument : parameter->arguments) depend(summary, *argument, link);
}

void EffectAnalysis::scan(const core::Expr& expr, Summary& summary) {
  Effects& effects = summary.effects;
  if (isProcedureText(expr)) return depend(summary, expr, Link::Passes);
  if (const auto* name = expr.as<core::Reference>())
    return scanName(*name->binding, nullptr, summary);
  if (const auto* define = expr.as<core::Define>())
    return scanValue(*define->value, Link::Calls, summary);
  if (const auto* let = expr.as<core::Let>()) {
    for (const core::Expr* value : let->values) depend(summary, *value, Link::Calls);
    return scan(*let->body, summary);
  }
  if (const auto* assignment = expr.as<core::Assign>()) {
    const core::Binding& name = *assignment->binding;
    effects.state.writes |= isLocal(name) ? StateUse::data : StateUse::placeOf(name);
    if (isLocal(name)) effects.add(Effect::MakesData);
  }
  // A literal is one object for the whole run.
  if (const auto* constant = expr.as<core::Constant>();
      constant != nullptr && definitions_.changesData() && holdsVector(*constant)) {
    effects.state.reads |= StateUse::data;
  }
  if (const auto* call = expr.as<core::Call>()) {
    if (const auto* callee = call->callee->as<core::Reference>()) {
      scanName(*callee->binding, call, summary);
      for (const core::Expr* argument : call->arguments) scan(*argument, summary);
      return;
    }
    effects.add(Effect::CallsUnknown);
  }
  const auto* choice = expr.as<core::Disjunction>();
  if (choice != nullptr && choice->commits()) effects.add(Effect::Commits);
  if (expr.kind == core::Kind::Project) effects.add(Effect::Projects);
  if (expr.kind == core::Kind::Opaque) effects.add(Effect::Opaque);
  if (expr.kind == core::Kind::Assign || expr.kind == core::Kind::Test)
    effects.add(Effect::Changes);
  core::forEachChild(expr, [&](const core::Expr& child) { scan(child, summary); });
}

/// `call` is null when the name is used as a value.
void EffectAnalysis::scanName(const core::Binding& name, const core::Call* call, Summary& summary) {
  Effects& effects = summary.effects;
  const bool isCalled = call != nullptr;
  const Link link = isCalled ? Link::Calls : Link::Passes;
  const StateUse::Places own = StateUse::placeOf(name);
  bool isKnownProcedure = !name.assigned;
  const auto addValue = [&](const core::Expr& value) {
    scanValue(value, link, summary);
    isKnownProcedure &= isProcedureText(value);
    if (asNewParameter(value) != nullptr)
      effects.state.add({own, isCalled && call->arguments.empty() ? 0 : own});
    if (isLocal(name) || isProcedureText(value)) return;
    effects.add(Effect::ReadsData);
    // A miniKanren's `var` may count its variables, which no answer shows.
    if (name.name != "var" || name.span.file != definitions_.program().implementation.file)
      scanValue(value, Link::ReadsResult, summary);
  };
  if (name.assigned) effects.add(Effect::ReadsAssigned);
  if (name.assigned && !isLocal(name)) effects.state.reads |= own | StateUse::data;
  if (name.primitive != nullptr) {
    inherit(effects, effectsOf(*name.primitive, definitions_.changedStorage()), link);
  } else if (!isLocal(name)) {
    if (name.definitions.empty()) effects.add(Effect::Opaque);
    for (const core::Define* definition : name.definitions) addValue(*definition->value);
  } else if (const Definition local = definitions_.localValueOf(name); local.value != nullptr) {
    addValue(*local.value);
  } else {
    isKnownProcedure = false;
  }
  if (isCalled && !isKnownProcedure) effects.add(Effect::CallsUnknown);
}

/// Of every procedure and goal that the program handles as a value, and so may hand to anything.
Effects EffectAnalysis::ofStoredCode() {
  if (!ofStoredCode_) {
    Effects all;
    for (const TopLevelForm& form : definitions_.program().forms)
      addStoredCode(*form.expr, false, all);
    ofStoredCode_ = all;
  }
  return *ofStoredCode_;
}

/// With `isValue`, what `expr` gives is passed on or kept, and is not run where it stands.
void EffectAnalysis::addStoredCode(const core::Expr& expr, bool isValue, Effects& effects) {
  const auto* lambda = expr.as<core::Lambda>();
  const bool isNamed = lambda != nullptr && lambda->name && !isValue;
  if ((isProcedureText(expr) && !isNamed) || expr.kind == core::Kind::Reference ||
      (isValue && definitions_.givesGoal(expr))) {
    inherit(effects, of(expr), Link::Passes);
    return;
  }
  const auto* call = expr.as<core::Call>();
  const bool holdsValues =
      call != nullptr || expr.kind == core::Kind::List || expr.kind == core::Kind::Assign;
  core::forEachChild(expr, [&](const core::Expr& child) {
    const bool isCalledName =
        call != nullptr && &child == call->callee && child.kind == core::Kind::Reference;
    if (!isCalledName) addStoredCode(child, holdsValues, effects);
  });
}

Effects EffectAnalysis::ofQuery(const core::Expr& query) {
  Effects effects = of(query);
  const auto mayHoldCode = [&](const core::Binding* name) {
    const core::Expr* value = definitions_.localValueOf(*name).value;
    return value == nullptr || value->kind != core::Kind::Constant;
  };
  const bool readsState = effects.has(Effect::ReadsAssigned) ||
                          (effects.has(Effect::ReadsData) && definitions_.changesData());
  if (readsState || std::ranges::any_of(definitions_.freeNamesOf(query), mayHoldCode)) {
    effects.add(ofStoredCode());
  }
  return effects;
}

StateUse EffectAnalysis::stateUseOf(const core::Expr& expr) {
  const auto* definition = expr.as<core::Define>();
  if (definition != nullptr && isProcedureText(*definition->value)) return {};
  const Effects own = of(expr);
  StateUse use = own.state;
  // State may hold any procedure that the program has put away, a continuation too.
  if (own.has(Effect::CallsUnknown) && use.reads != 0 &&
      (use.reads & stateWrittenAnywhere()) != 0) {
    const Effects stored = ofStoredCode();
    use.add(stored.has(Effect::Resumes) ? StateUse{stateWrittenAnywhere(), stateWrittenAnywhere()}
                                        : stored.state);
  }
  // Code that comes by no older object can change only those that it makes.
  if ((use.reads & StateUse::data) == 0) use.writes &= ~StateUse::data;
  return use;
}

StateUse::Places EffectAnalysis::stateWrittenAnywhere() {
  if (!writtenAnywhere_) {
    StateUse all;
    for (const TopLevelForm& form : definitions_.program().forms) all.add(of(*form.expr).state);
    writtenAnywhere_ = all.writes & ~StateUse::newNames;
  }
  return *writtenAnywhere_;
}

bool EffectAnalysis::isObservable(const core::Expr& expr) {
  const Effects own = of(expr);
  return own.isObservableIn(own.has(Effect::CallsUnknown) ? ofStoredCode() : own);
}

bool EffectAnalysis::isVolatile(const core::Expr& expr) {
  const Effects own = of(expr);
  if (own.has(Effect::Changes) || own.has(Effect::MakesVariables) ||
      own.has(Effect::ReadsAssigned) || own.has(Effect::Opaque)) {
    return true;
  }
  return definitions_.changesData() &&
         (own.has(Effect::ReadsData) || !definitions_.capturesOf(expr).empty());
}

}  // namespace relata::meaning
