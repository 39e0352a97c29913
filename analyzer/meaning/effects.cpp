#include "meaning/effects.h"

#include <algorithm>

#include "expand/core/walk.h"
#include "meaning/reach.h"
#include "meaning/terms.h"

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

Effects effectsOf(const core::Primitive& primitive) {
  using core::Intrinsic;
  Effects effects;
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

bool isChangeable(const core::Binding& binding) {
  constexpr std::string_view readers[] = {"vector-ref", "vector->list", "vector-copy",
                                          "unbox",      "%record-ref",  "%make-parameter"};
  if (binding.primitive == nullptr) return binding.assigned;
  return std::ranges::count(readers, binding.primitive->name) > 0;
}

/// Whether any code may be reading state: `eval` can reach every name, and nearly all code reads
/// pairs or strings.
bool changesPlainData(const Program& program) {
  constexpr std::string_view writers[] = {"set-car!", "set-cdr!", "string-set!",
                                          "bytevector-u8-set!", "%record-type-property!"};
  bool found = program.environment != nullptr;
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& part) {
      const core::Binding* used = bindingUsedBy(part);
      found = found || (used != nullptr && used->primitive != nullptr &&
                        std::ranges::count(writers, used->primitive->name) > 0);
    });
  }
  return found;
}

/// Whether that added anything.
bool inherit(Effects& effects, Effects from, bool passes) {
  const Effects before = effects;
  effects.add(from);
  if (passes && from.isObservable()) effects.add(Effect::PassesEffects);
  return effects != before;
}

}  // namespace

bool readsState(const Program& program, const core::Expr& expr, std::size_t end) {
  bool found = changesPlainData(program);
  const auto visit = [&](const core::Expr& part) {
    const core::Binding* used = bindingUsedBy(part);
    found = found || (used != nullptr && isChangeable(*used));
  };
  core::walk(expr, visit);
  for (const core::Define* definition : definitionsReachedBy(expr, end))
    core::walk(*definition, visit);
  return found;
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
    for (const auto [dependent, passes] : source.dependents) {
      if (inherit(dependent->effects, source.effects, passes)) changed_.push_back(dependent);
    }
  }
  return asked.effects;
}

EffectAnalysis::Summary& EffectAnalysis::summaryOf(const core::Expr& expr) {
  const auto [entry, isNew] = summaries_.try_emplace(&expr);
  if (isNew) unscanned_.push_back(&expr);
  return entry->second;
}

void EffectAnalysis::depend(Summary& summary, const core::Expr& code, bool passes) {
  Summary& source = summaryOf(code);
  source.dependents.push_back({&summary, passes});
  inherit(summary.effects, source.effects, passes);
}

void EffectAnalysis::scan(const core::Expr& expr, Summary& summary) {
  Effects& effects = summary.effects;
  if (isProcedureText(expr)) return depend(summary, expr, true);
  if (const auto* name = expr.as<core::Reference>())
    return scanName(*name->binding, false, summary);
  if (const auto* define = expr.as<core::Define>()) return depend(summary, *define->value, false);
  if (const auto* let = expr.as<core::Let>()) {
    for (const core::Expr* value : let->values) depend(summary, *value, false);
    return scan(*let->body, summary);
  }
  if (const auto* call = expr.as<core::Call>()) {
    if (const auto* callee = call->callee->as<core::Reference>()) {
      scanName(*callee->binding, true, summary);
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

void EffectAnalysis::scanName(const core::Binding& name, bool isCalled, Summary& summary) {
  Effects& effects = summary.effects;
  bool isKnownProcedure = !name.assigned;
  const auto addValue = [&](const core::Expr& value) {
    depend(summary, value, !isCalled);
    isKnownProcedure &= isProcedureText(value);
    if (!isLocal(name) && !isProcedureText(value)) effects.add(Effect::ReadsData);
  };
  if (name.assigned) effects.add(Effect::ReadsAssigned);
  if (name.primitive != nullptr) {
    inherit(effects, effectsOf(*name.primitive), !isCalled);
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
    inherit(effects, of(expr), true);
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
