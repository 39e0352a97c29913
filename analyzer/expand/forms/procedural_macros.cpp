#include "expand/forms/procedural_macros.h"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>

#include "base/text.h"
#include "expand/forms/expander.h"

namespace relata::expand {

ProceduralMacros::ProceduralMacros(Expander& expander, const ExpandOptions& options,
                                   SyntaxEnvironment& environment, Budget& budget)
    : x_(expander),
      options_(options),
      environment_(environment),
      budget_(budget),
      syntaxObjects_(expander.program(), expander.names(), expander.data()) {}

Scope& ProceduralMacros::scopeOfTemplates(Scope& scope) const {
  Scope* outer = &scope;
  while (outer != transformerScope_ && outer->kind == Scope::Kind::Local) outer = outer->parent;
  return *outer;
}

void ProceduralMacros::noteEffect(const Pending& expression, bool always) {
  const Datum& form = *expression.form;
  if (always || (form.items.size() > 1 && form.items[1]->isSymbol()))
    effects_.push_back({expression, always});
}

const Datum& ProceduralMacros::apply(const Meaning& macro, const Datum& use, Scope& scope) {
  Transformer& transformer = *macro.transformer;
  const auto refusal = [&](std::string_view cause) {
    return Refusal{
        nullptr, format("the macro `{}` could not be run: {}", macro.binding->name.text(), cause)};
  };
  if (call_ != nullptr) throw refusal("another macro is running");
  if (transformer.call == nullptr && transformer.failure.empty()) prepare(transformer, use);
  if (!transformer.failure.empty()) throw refusal(transformer.failure);

  MacroCall call(use, scope, *transformer.scope, x_.data());
  const Replaced current(call_, &call);
  const std::optional<SyntaxFailure> failure = evaluate(*transformer.call);
  if (failure && failure->passedLimit)
    transformer.failure = x_.scratch().copyText(failure->message);
  if (!failure && call.output != nullptr) return *call.output;
  if (!failure) throw refusal("it gave no result");
  // Any other error may come from how Relata represents syntax, so it is never the user's.
  if (failure->isError && call.rejected) malformed(use, failure->message);
  throw refusal(failure->message);
}

void ProceduralMacros::prepare(Transformer& transformer, const Datum& use) {
  const Expander::Deeper deeper(x_);
  prepared_.push_back(&transformer);
  const Replaced inProgress(transformer.failure, std::string_view("its own code uses it"));
  Builder build = x_.builder(use);
  std::vector<Meaning*> wanted;
  Meaning& holder =
      x_.names().declare(*build.temporary(), Meaning::Kind::Variable, core::BindingKind::Global);
  auto* definition = x_.generated<core::Define>(use);
  definition->binding = holder.binding;
  {
    const Replaced outside(transformerScope_, transformer.scope);
    definition->value = expandApart({.form = build({"%macro-runner", transformer.expression}),
                                     .scope = transformer.scope,
                                     .position = transformer.position},
                                    wanted);
  }
  const std::vector<Pending> needed = expandNeeded(wanted);

  // A definition that fails says so to whatever uses it.
  MacroCall call(use, *transformer.scope, *transformer.scope, x_.data());
  const Replaced current(call_, &call);
  for (const Pending& each : needed) {
    if (each.defined == nullptr || defined_.insert(each.defined).second) evaluate(*each.expr);
  }
  evaluate(*definition);
  auto* runner = x_.generated<core::Reference>(use);
  runner->binding = holder.binding;
  auto* made = x_.generated<core::Call>(use);
  made->callee = runner;
  transformer.call = made;
}

/// The definitions and effects that `wanted` leads to and that have not been evaluated, in order.
std::vector<Pending> ProceduralMacros::expandNeeded(std::vector<Meaning*>& wanted) {
  Names& names = x_.names();
  std::vector<Pending> needed;
  std::unordered_set<const Meaning*> reached = defined_;
  const auto need = [&](Pending pending) {
    pending.expr = expandApart(pending, wanted);
    needed.push_back(pending);
  };
  do {
    while (!wanted.empty()) {
      Meaning& global = *wanted.back();
      wanted.pop_back();
      const Pending* definition = names.definitionOf(global);
      if (definition == nullptr || !reached.insert(&global).second) continue;
      while (definition->position > names.position && definition->earlierDefinition != nullptr) {
        definition = definition->earlierDefinition;
      }
      need(*definition);
    }
    // By index, since expanding an effect may use another macro.
    for (std::size_t index = 0; index < effects_.size(); ++index) {
      const Effect effect = effects_[index];
      const Pending& form = effect.expression;
      if (effect.done || form.position > names.position) continue;
      if (!effect.always && !reached.contains(&names.resolve(*form.form->items[1], *form.scope)))
        continue;
      effects_[index].done = true;
      need(form);
    }
  } while (!wanted.empty());
  std::ranges::stable_sort(needed, {}, placeInOrder);
  return needed;
}

/// Expands a copy of `pending` that leaves no trace in the program.
core::Expr* ProceduralMacros::expandApart(const Pending& pending, std::vector<Meaning*>& wanted) {
  Names& names = x_.names();
  const Replaced collected(names.wantedByMacro, &wanted);
  const Replaced position(names.position, pending.position);
  const Replaced delay(names.delay, std::size_t{0});
  const Replaced queries(x_.queries, std::size_t{0});
  const Expander::Unnoticed unnoticed(x_);
  if (pending.defined == nullptr) return x_.expand(*pending.form, *pending.scope);
  auto* define = x_.node<core::Define>(*pending.form);
  define->binding = pending.defined->binding;
  define->value =
      x_.expandDefinition(*pending.definer, *pending.form, *pending.name, *pending.scope);
  return define;
}

/// On half the time that is left, so that a macro which never ends leaves some for the rest.
std::optional<SyntaxFailure> ProceduralMacros::evaluate(const core::Expr& form) {
  using std::chrono::milliseconds;
  if (!evaluator_) evaluator_ = options_.makeMacroEvaluator(x_.program(), environment_);
  Allowance allowance = budget_.allowance();
  const auto left = allowance.time - std::chrono::duration_cast<milliseconds>(budget_.elapsed());
  allowance.time = std::max(left / 2, milliseconds(1));
  return evaluator_->evaluate(form, allowance);
}

void ProceduralMacros::rest() {
  evaluator_.reset();
  defined_.clear();
  for (Effect& effect : effects_) effect.done = false;
  for (Transformer* transformer : std::exchange(prepared_, {})) transformer->call = nullptr;
}

}  // namespace relata::expand
