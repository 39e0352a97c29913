#include "meaning/definitions.h"

#include <algorithm>
#include <unordered_set>

#include "expand/core/reach.h"
#include "expand/core/walk.h"

namespace relata::meaning {
namespace {

/// How many names in a row are followed.
constexpr int longestNameChain = 64;

/// A chain of local relations can capture a number of names that is the square of its length.
Allowance allowanceForCaptures(const Program& program) {
  constexpr std::uint64_t leastSteps = 5'000'000;
  constexpr std::uint64_t stepsPerBinding = 20;
  return {.steps = leastSteps + stepsPerBinding * program.bindingCount};
}

bool isNonEmptyConstant(const core::Expr* expr) {
  const auto* constant = expr != nullptr ? expr->as<core::Constant>() : nullptr;
  return constant != nullptr && constant->datum != nullptr && constant->datum->isProperList() &&
         !constant->datum->items.empty();
}

const core::Primitive* calledPrimitive(const core::Call& call) {
  const auto* callee = call.callee->as<core::Reference>();
  return callee != nullptr ? callee->binding->primitive : nullptr;
}

const core::Define* definitionAt(const core::Binding& global, Moment moment) {
  const auto definitions = global.definitions;
  if (definitions.empty()) return nullptr;
  if (definitions.size() == 1) return definitions.front();
  if (moment == unknownMoment) return nullptr;
  const auto after = std::partition_point(definitions.begin() + 1, definitions.end(),
                                          [&](const auto* each) { return each->order < moment; });
  return *(after - 1);
}

/// Calls `visit` on each name that this node itself refers to.
template <class Visit>
void forEachMention(const core::Expr& expr, Visit&& visit) {
  if (const auto* reference = expr.as<core::Reference>()) visit(*reference->binding);
  if (const auto* assign = expr.as<core::Assign>()) visit(*assign->binding);
  if (const auto* opaque = expr.as<core::Opaque>()) {
    for (const core::Binding* binding : opaque->mentions) visit(*binding);
  }
}

}  // namespace

core::Bindings namesBoundBy(const core::Expr& expr) {
  if (const auto* lambda = expr.as<core::Lambda>()) return lambda->parameters;
  if (const auto* let = expr.as<core::Let>()) return let->bindings;
  if (const auto* fresh = expr.as<core::Fresh>()) return fresh->variables;
  if (const auto* project = expr.as<core::Project>()) return project->variables;
  if (const auto* run = expr.as<core::Run>()) return run->variables;
  return {};
}

std::vector<const core::Binding*> freeNamesOf(const core::Expr& expr) {
  std::vector<const core::Binding*> names;
  std::unordered_set<const core::Binding*> seen;
  core::walk(expr, [&](const core::Expr& node) {
    for (const core::Binding* bound : namesBoundBy(node)) seen.insert(bound);
    if (const auto* lambda = node.as<core::Lambda>()) seen.insert(lambda->rest);
    forEachMention(node, [&](const core::Binding& binding) {
      if (isLocal(binding) && seen.insert(&binding).second) names.push_back(&binding);
    });
  });
  return names;
}

Definitions::Definitions(const Program& program)
    : program_(program),
      captureBudget_(allowanceForCaptures(program)),
      localIndices_(program.bindingCount, none),
      values_(program) {
  for (std::uint32_t form = 0; form < program.forms.size(); ++form) {
    scan(*program.forms[form].expr, {form, Purpose::Shown, false});
  }
  findFirstUses();
  if (!redefinitions_.empty()) findUnstableForms();
}

void Definitions::scan(const core::Expr& expr, Site site) {
  if (const core::Test* test = site.test;
      test != nullptr && (&expr == test->actual || &expr == test->expected)) {
    const core::Expr* other = &expr == test->actual ? test->expected : test->actual;
    const bool expectsAnswers =
        test->style == core::Test::Style::Equal && isNonEmptyConstant(other);
    site = {site.form, expectsAnswers ? Purpose::ExpectsAnswers : Purpose::Examined,
            site.inProcedure, expectsAnswers ? other->as<core::Constant>()->datum : nullptr};
  }
  Site inner = site;
  if (site.purpose != Purpose::Withheld) inner.purpose = Purpose::Examined;
  switch (expr.kind) {
    case core::Kind::Constant:
      return;
    case core::Kind::Reference: {
      const core::Binding& name = *expr.as<core::Reference>()->binding;
      const core::Conduct conduct =
          name.primitive != nullptr ? conductOf(*name.primitive) : core::Conduct();
      made_ |= conduct.makes;
      changed_ |= conduct.changes;
      hasUnboundName_ |= name.kind == core::BindingKind::Global && name.definitions.empty();
      return;
    }
    case core::Kind::Define: {
      const auto& define = *expr.as<core::Define>();
      const auto all = define.binding->definitions;
      if (all.size() > 1 && all.front() != &define) redefinitions_.push_back(site.form);
      return scanNamed(*define.value, *define.binding, site);
    }
    case core::Kind::Let: {
      const auto& let = *expr.as<core::Let>();
      values_.enter(let);
      for (std::size_t i = 0; i < let.bindings.size(); ++i) {
        localIndices_[let.bindings[i]->id] = static_cast<std::uint32_t>(localValues_.size());
        localValues_.push_back({let.values[i], let.bindings[i], site.form});
        scanNamed(*let.values[i], *let.bindings[i], inner);
      }
      return scan(*let.body, site);
    }
    case core::Kind::Lambda:
      candidates_.push_back({&expr, nullptr, site.form});
      inner.inProcedure = true;
      if (expr.as<core::Lambda>()->parameters.empty()) inner.purpose = Purpose::Withheld;
      break;
    case core::Kind::Call: {
      const core::Primitive* primitive = calledPrimitive(*expr.as<core::Call>());
      if (primitive != nullptr && primitive->hasEffect) inner = site;
      break;
    }
    case core::Kind::Run:
      queries_.push_back({{&expr, nullptr, site.form},
                          site.purpose,
                          site.inProcedure ? unknownMoment : site.form,
                          site.expected});
      break;
    case core::Kind::Test: {
      using Style = core::Test::Style;
      const auto* test = expr.as<core::Test>();
      const bool expectsValue = test->style == Style::Equal || test->style == Style::True;
      inner.test = expectsValue && site.purpose != Purpose::Withheld ? test : nullptr;
      inner.purpose = Purpose::Withheld;
      break;
    }
    default:
      break;
  }
  core::forEachChild(expr, [&](const core::Expr& child) { scan(child, inner); });
}

void Definitions::scanNamed(const core::Expr& value, const core::Binding& binding, Site site) {
  const auto* lambda = value.as<core::Lambda>();
  if (lambda != nullptr || !isLocal(binding)) candidates_.push_back({&value, &binding, site.form});
  if (lambda == nullptr) return scan(value, site);
  const bool thunk = lambda->parameters.empty() || site.purpose == Purpose::Withheld;
  scan(*lambda->body,
       {site.form, thunk ? Purpose::Withheld : Purpose::Examined, true, nullptr, site.test});
}

void Definitions::findFirstUses() {
  const auto count = static_cast<std::uint32_t>(program_.forms.size());
  firstUses_.resize(count);
  Moment endOfRun = count;
  for (std::uint32_t form = count; form-- > 0;) {
    const auto* define = program_.forms[form].expr->as<core::Define>();
    if (define == nullptr) endOfRun = form;
    firstUses_[form] = endOfRun;
    if (define == nullptr) continue;
    const auto all = define->binding->definitions;
    const auto next = std::partition_point(all.begin(), all.end(),
                                           [&](const auto* each) { return each->order <= form; });
    if (next != all.end()) firstUses_[form] = std::min(endOfRun, (*next)->order);
  }
}

void Definitions::findUnstableForms() {
  const core::Reaches isUnstable(program_, [](const core::Expr& part) {
    const auto* reference = part.as<core::Reference>();
    return reference != nullptr && reference->binding->definitions.size() > 1;
  });
  for (const TopLevelForm& form : program_.forms) unstable_.push_back(isUnstable(*form.expr));
}

std::uint32_t Definitions::epochOf(std::uint32_t form, Moment moment) const {
  if (redefinitions_.empty() || !unstable_[form]) return 0;
  if (moment == unknownMoment) return none;
  return static_cast<std::uint32_t>(
      std::lower_bound(redefinitions_.begin(), redefinitions_.end(), moment) -
      redefinitions_.begin());
}

Definition Definitions::resolve(const core::Expr& expr, std::uint32_t form, Moment moment) const {
  Definition found{&expr, nullptr, form};
  for (int step = 0; step < longestNameChain; ++step) {
    if (const auto* let = found.value->as<core::Let>(); let != nullptr && step > 0) {
      // Only a procedure can be taken out of its `let`, whose names become its captures.
      const core::Kind body = let->body->kind;
      if (body != core::Kind::Lambda && body != core::Kind::Reference) return found;
      found.value = let->body;
      continue;
    }
    const auto* reference = found.value->as<core::Reference>();
    if (reference == nullptr || reference->binding->primitive != nullptr) return found;
    const core::Binding& binding = *reference->binding;
    if (binding.assigned) return {};
    if (isLocal(binding)) {
      found = localValueOf(binding);
      if (found.value == nullptr) return {};
      moment = unknownMoment;
    } else {
      const core::Define* define = definitionAt(binding, moment);
      if (define == nullptr) return {};
      found = {define->value, &binding, define->order};
      moment = define->order;
    }
  }
  return {};
}

const core::Primitive* Definitions::primitiveOf(const Definition& definition) {
  const auto* reference =
      definition.value != nullptr ? definition.value->as<core::Reference>() : nullptr;
  return reference != nullptr ? reference->binding->primitive : nullptr;
}

Definition Definitions::localValueOf(const core::Binding& name) const {
  const bool isKnown = name.id < localIndices_.size() && localIndices_[name.id] != none;
  return isKnown ? localValues_[localIndices_[name.id]] : Definition{};
}

const core::Lambda* Definitions::procedureCalledBy(const core::Call& call,
                                                   const Definition& callee) {
  const auto* lambda = callee.value != nullptr ? callee.value->as<core::Lambda>() : nullptr;
  const bool takes = lambda != nullptr && lambda->rest == nullptr &&
                     lambda->parameters.size() == call.arguments.size();
  return takes ? lambda : nullptr;
}

bool Definitions::isDeferred(const core::Binding& binding) {
  const Definition local = localValueOf(binding);
  if (binding.assigned || local.value == nullptr) return false;
  return local.value->kind == core::Kind::Lambda || givesGoal(*local.value);
}

const std::vector<const core::Binding*>& Definitions::freeNamesOf(const core::Expr& expr) {
  const auto [entry, isNew] = freeNames_.try_emplace(&expr);
  if (isNew) entry->second = meaning::freeNamesOf(expr);
  return entry->second;
}

const std::vector<const core::Binding*>& Definitions::capturesOf(const core::Expr& expr) {
  const std::vector<const core::Binding*>& captures = findCaptures(expr);
  captureBudget_.spend(std::ssize(captures));
  return captures;
}

const std::vector<const core::Binding*>& Definitions::findCaptures(const core::Expr& expr) {
  const std::vector<const core::Binding*>& direct = freeNamesOf(expr);
  const auto deferred = [&](const core::Binding* binding) { return isDeferred(*binding); };
  captureBudget_.spend(std::ssize(direct));
  if (std::none_of(direct.begin(), direct.end(), deferred)) return direct;
  const auto [entry, isNew] = captures_.try_emplace(&expr);
  std::vector<const core::Binding*>& captures = entry->second;
  if (!isNew) return captures;
  std::vector<const core::Binding*> reached = direct;
  std::unordered_set<const core::Binding*> seen(direct.begin(), direct.end());
  for (std::size_t i = 0; i < reached.size(); ++i) {
    if (!deferred(reached[i])) {
      captures.push_back(reached[i]);
      continue;
    }
    const core::Expr* value = localValues_[localIndices_[reached[i]->id]].value;
    if (value == &expr) continue;
    const auto known = captures_.find(value);
    for (const core::Binding* name :
         known != captures_.end() ? known->second : freeNamesOf(*value)) {
      captureBudget_.spend();
      if (seen.insert(name).second) reached.push_back(name);
    }
  }
  // Then nothing that it reaches captures anything, which keeps a whole file in one `let` linear.
  for (std::size_t i = 0; captures.empty() && i < reached.size(); ++i) {
    captures_.try_emplace(localValues_[localIndices_[reached[i]->id]].value);
  }
  return captures;
}

}  // namespace relata::meaning
