#include "expand/modules/top_level.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "expand/implementation/implementation.h"
#include "expand/modules/library_order.h"
#include "expand/modules/test_order.h"

namespace relata::expand {
namespace {

/// Follows the top level in order, to find the globals that can be used before they are defined.
class EarlyUses {
 public:
  /// The globals that evaluating `form` may use, that have no definition yet and that no earlier
  /// form may have used.
  std::vector<const core::Binding*> of(const core::Expr& form) {
    const auto* define = form.as<core::Define>();
    std::vector<const core::Expr*> work;
    if (!definesProcedure(form) || reached_.contains(define->binding)) work.push_back(&form);
    std::vector<const core::Binding*> early;
    while (!work.empty()) {
      const core::Expr& next = *work.back();
      work.pop_back();
      core::walk(next, [&](const core::Expr& expr) {
        const auto* reference = expr.as<core::Reference>();
        if (reference == nullptr || reference->binding->kind != core::BindingKind::Global ||
            !reached_.insert(reference->binding).second) {
          return;
        }
        const auto defined = latest_.find(reference->binding);
        if (defined == latest_.end()) return early.push_back(reference->binding);
        work.push_back(defined->second);
      });
    }
    if (define != nullptr) latest_[define->binding] = define;
    return early;
  }

 private:
  std::unordered_set<const core::Binding*> reached_;
  std::unordered_map<const core::Binding*, const core::Expr*> latest_;
};

}  // namespace

Pending& TopLevel::add(const Pending& pending) {
  Pending& added = *pending_.emplace_back(x_.scratch().make(pending));
  added.position = x_.names().position++;
  // A module that a submodule requires may be needed by others too.
  if (added.origin == Origin::Entry || added.origin == Origin::Loaded) added.submodule = submodule;
  return added;
}

void TopLevel::addExpression(const Datum& form, Scope& scope, Origin origin) {
  add({.form = &form, .scope = &scope, .origin = origin});
}

void TopLevel::addExpanded(core::Expr& expr, Origin origin) {
  add({.origin = origin, .expr = &expr});
}

void TopLevel::addDefinition(const Form& definer, const Datum& form, const Datum& name,
                             Scope& scope, Origin origin, bool internal) {
  const Scope::Key key = {name.name, name.mark};
  const Entry* entry = Scopes::findIn(scope, key);
  Meaning* meaning = entry != nullptr && !entry->imported ? entry->meaning : nullptr;
  const bool redefines = meaning != nullptr && meaning->definition != nullptr &&
                         !meaning->bundled && (internal || !meaning->internal);
  if (redefines) {
    x_.names().note(name, *meaning, Occurrence::Role::Definition);
  } else if (end_ && x_.names().resolve(name, scope).kind == Meaning::Kind::Unbound) {
    // The code that has been expanded already refers to this binding.
    meaning = &x_.names().resolve(name, scope);
    meaning->kind = Meaning::Kind::Variable;
  } else {
    meaning = &x_.names().declare(name, Meaning::Kind::Variable, core::BindingKind::Global);
    meaning->internal = internal;
  }
  meaning->definition = &add({.form = &form,
                              .scope = &scope,
                              .origin = origin,
                              .lazy = internal || origin == Origin::Context,
                              .definer = &definer,
                              .name = &name,
                              .defined = meaning,
                              .earlierDefinition = meaning->definition});
  if (!redefines) bind(scope, key, *meaning);
}

void TopLevel::bind(Scope& scope, Scope::Key key, Meaning& meaning, bool imported) {
  Entry* entry = Scopes::findIn(scope, key);
  if (entry != nullptr && entry->meaning == &meaning) return;
  // In a module, a definition hides an import wherever the two stand.
  if (entry != nullptr && scope.kind == Scope::Kind::Module && imported != entry->imported) {
    if (imported) return;
  } else {
    entry = &x_.names().scopes().bind(scope, key, meaning);
    entry->since = x_.names().position;
  }
  entry->meaning = &meaning;
  entry->imported = imported;
}

bool TopLevel::adoptAsSupport(const Scope& scope) {
  bool entryDefines = false;
  for (Pending* pending : pending_) {
    if (pending->defined == nullptr) continue;
    entryDefines |= pending->origin == Origin::Entry;
    if (pending->origin == Origin::Entry) continue;
    if (pending->scope != &scope && pending->scope->parent != &scope) continue;
    if (mentionsAny(*pending->form, "== fresh conde defrel run run*")) continue;
    pending->lazy = true;
    pending->defined->internal = true;
  }
  return entryDefines;
}

core::Expr* TopLevel::withinLimits(const Datum& form, const std::function<void()>& work) {
  std::string reason;
  try {
    x_.data().beginForm(form);
    work();
    return nullptr;
  } catch (LimitPassed& limit) {
    reason = std::move(limit.message);
  } catch (const BudgetExhausted& exhausted) {
    if (exhausted.cause() == BudgetExhausted::Cause::Cancelled) throw;
    reason = format("while expanding macros, {}", exhausted.what());
  }
  x_.program().hasUnknownNames = true;
  if (limitsReported_.insert(reason).second) x_.report({&form, reason});
  auto* refused = x_.node<core::Opaque>(form);
  refused->malformed = true;
  refused->reason = x_.program().arena.copyText(reason);
  return refused;
}

core::Expr* TopLevel::expandValue(const Pending& pending) {
  if (pending.defined == nullptr) return x_.expand(*pending.form, *pending.scope);
  if (pending.defined->internal && usesSearchInternals(*pending.form)) {
    auto* inner = x_.node<core::Opaque>(*pending.form);
    inner->reason = x_.program().arena.copyText(searchInternalReason(pending.name->name.text()));
    // As a procedure, so that only a call of it is refused.
    auto* lambda = x_.generated<core::Lambda>(*pending.form);
    lambda->rest = x_.names()
                       .declare(*x_.builder(*pending.form).temporary(), Meaning::Kind::Variable,
                                core::BindingKind::Parameter)
                       .binding;
    lambda->body = inner;
    return lambda;
  }
  return x_.expandDefinition(*pending.definer, *pending.form, *pending.name, *pending.scope);
}

void TopLevel::expand(Pending& pending) {
  if (pending.expr != nullptr) return;
  std::optional<Expander::Unnoticed> unnoticed;
  if (pending.lazy) unnoticed.emplace(x_);
  x_.names().position = pending.position;
  core::Expr* value = nullptr;
  if (core::Expr* refused = withinLimits(*pending.form, [&] { value = expandValue(pending); })) {
    value = refused;
  }
  pending.expr = value;
  if (pending.defined == nullptr) return;
  auto* define = x_.node<core::Define>(*pending.form);
  define->binding = pending.defined->binding;
  define->nameSpan = x_.data().written(*pending.name).span;
  define->value = value;
  pending.expr = define;
}

void TopLevel::expandWanted() {
  while (Pending* wanted = x_.names().takeWanted()) expand(*wanted);
}

/// A procedure that mentions a built-in name sees the built-in value until the user's own
/// definition runs. Where that can be observed, the user's variable starts out with the built-in
/// value.
void TopLevel::keepEarlierMeanings() {
  std::unordered_map<const core::Binding*, const Pending*> candidates;
  for (const Pending* pending : pending_) {
    if (pending->defined != nullptr && pending->defined->before != nullptr) {
      candidates.emplace(pending->defined->binding, pending);
    }
  }
  if (candidates.empty()) return;
  EarlyUses earlyUses;
  std::vector<Pending*> ordered;
  for (Pending* pending : pending_) {
    for (const core::Binding* binding : pending->expr != nullptr
                                            ? earlyUses.of(*pending->expr)
                                            : std::vector<const core::Binding*>()) {
      const auto candidate = candidates.find(binding);
      if (candidate == candidates.end()) continue;
      const Pending& own = *candidate->second;
      auto* define = x_.generated<core::Define>(*own.name);
      define->binding = binding;
      define->nameSpan = define->span;
      core::Expr* value = x_.reference(*own.name, *own.defined->before);
      value->generated = true;
      define->value = value;
      ordered.push_back(x_.scratch().make(
          Pending{.origin = Origin::Bundled, .defined = own.defined, .expr = define}));
    }
    ordered.push_back(pending);
  }
  pending_ = std::move(ordered);
  expandWanted();
}

void TopLevel::expandAll() {
  const std::uint32_t end = x_.names().position;
  for (Pending* pending : pending_) {
    if (!pending->lazy) expand(*pending);
  }
  expandWanted();
  pending_ = inOrderOfTests(x_, pending_);
  expandWanted();
  // What `eval` will use is not known, so there every library runs where it is imported.
  if (!waitingLibraries_.empty() && !x_.mayEvaluateData) {
    pending_ = withLibrariesAtFirstUse(pending_, waitingLibraries_);
  }
  keepEarlierMeanings();
  emit();
  end_ = end;
}

std::vector<const core::Expr*> TopLevel::expandMore(const std::function<void()>& scan,
                                                    std::vector<const core::Expr*>& late) {
  pending_.clear();
  x_.names().position = end_.value_or(0);
  scan();
  end_ = x_.names().position;
  std::vector<const core::Expr*> forms;
  for (Pending* pending : pending_) {
    expand(*pending);
    // What the program says of the name no longer holds.
    core::Binding* defined = pending->defined != nullptr ? pending->defined->binding : nullptr;
    if (defined != nullptr && !defined->definitions.empty()) defined->assigned = true;
    forms.push_back(pending->expr);
  }
  std::vector<Pending*> needed;
  while (Pending* wanted = x_.names().takeWanted()) {
    if (wanted->expr == nullptr) expand(*needed.emplace_back(wanted));
  }
  std::ranges::sort(needed, {}, [](const Pending* each) { return placeInOrder(*each); });
  for (const Pending* each : needed) late.push_back(each->expr);
  return forms;
}

void TopLevel::emit() {
  std::vector<Pending*> all = x_.names().bundled();
  std::ranges::sort(all, {}, [](const Pending* each) { return placeInOrder(*each); });
  all.insert(all.end(), pending_.begin(), pending_.end());

  Program& program = x_.program();
  std::vector<std::pair<core::Binding*, const core::Define*>> definitions;
  for (const Pending* pending : all) {
    if (pending->expr == nullptr) continue;
    if (pending->defined != nullptr) {
      definitions.emplace_back(pending->defined->binding, pending->expr->as<core::Define>());
    }
    program.forms.push_back(
        {pending->expr, pending->origin, pending->submodule, pending->isImplied});
  }
  std::ranges::stable_sort(definitions, {}, [](const auto& each) { return each.first->id; });
  const auto grouped = x_.allocate<const core::Define*>(definitions.size());
  for (std::size_t index = 0; index < definitions.size(); ++index) {
    grouped[index] = definitions[index].second;
    std::span<const core::Define* const>& own = definitions[index].first->definitions;
    own = grouped.subspan(index - own.size(), own.size() + 1);
  }
}

}  // namespace relata::expand
