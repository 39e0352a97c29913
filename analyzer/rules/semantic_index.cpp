#include "rules/semantic_index.h"

#include <algorithm>

#include "expand/core/walk.h"
#include "meaning/writer.h"

namespace relata::rules {
namespace {

/// Keeps look-ups constant in time. Real code has a few dozen names in scope.
constexpr std::size_t maxNamesSearched = 200;

Surroundings in(Role role, Surroundings place) {
  place.role = role;
  return place;
}

bool takesGoals(const core::Binding* callee) {
  if (callee == nullptr || callee->kind != core::BindingKind::Primitive) return false;
  const BuiltinGoal* goal = callee->primitive->goal;
  return goal != nullptr && goal->goalCount > 0 && goal->termCount == 0;
}

}  // namespace

class SemanticIndex::Walker {
 public:
  Walker(SemanticIndex& semanticIndex, const Program& program)
      : semanticIndex_(semanticIndex), program_(program) {}

  void visit(const core::Expr& expr, const Surroundings& place) {
    using core::Kind;
    switch (expr.kind) {
      case Kind::Constant:
        recordIfGoal(expr, place);
        return visitConstant(*expr.as<core::Constant>(), place);
      case Kind::Reference:
        recordIfGoal(expr, place);
        return visitReference(*expr.as<core::Reference>(), place);
      case Kind::Lambda:
        recordIfGoal(expr, place);
        return visitLambda(*expr.as<core::Lambda>(), place);
      case Kind::Call:
        recordIfGoal(expr, place);
        return visitCall(*expr.as<core::Call>(), place);
      case Kind::List:
        recordIfGoal(expr, place);
        return visitTemplate(expr, place);
      case Kind::Run:
        recordIfGoal(expr, place);
        return visitRun(*expr.as<core::Run>(), place);
      case Kind::If:
        return visitIf(*expr.as<core::If>(), place);
      case Kind::Let:
        return visitLet(*expr.as<core::Let>(), place);
      case Kind::Sequence:
        return visitSequence(*expr.as<core::Sequence>(), place);
      case Kind::Fresh:
        return visitGoals(expr.as<core::Fresh>()->goals,
                          bind(expr.as<core::Fresh>()->variables, expr, place));
      case Kind::Conjunction:
        return visitGoals(expr.as<core::Conjunction>()->goals, place);
      case Kind::Disjunction:
        return visitDisjunction(*expr.as<core::Disjunction>(), place);
      case Kind::Project:
        visitAll(expr.as<core::Project>()->sources, in(Role::Value, place));
        return visitGoals(expr.as<core::Project>()->goals,
                          bind(expr.as<core::Project>()->variables, expr, place));
      case Kind::Test:
        return visitTest(*expr.as<core::Test>(), place);
      case Kind::Opaque:
        for (const core::Binding* binding : expr.as<core::Opaque>()->mentions) use(*binding, expr);
        return;
      case Kind::Assign:
        use(*expr.as<core::Assign>()->binding, expr);
        return visitChildren(expr, in(Role::Value, place));
      case Kind::Define:
      case Kind::CaseLambda:
        return visitChildren(expr, in(Role::Value, place));
    }
  }

 private:
  template <class Node>
  static void record(std::vector<CodeSite<Node>>& sites, const Node& node,
                     const Surroundings& place) {
    if (!place.exempt) sites.push_back({&node, place});
  }

  void recordIfGoal(const core::Expr& expr, const Surroundings& place) {
    if (place.role == Role::Goal) record(semanticIndex_.goals, expr, place);
  }

  void visitAll(core::Exprs exprs, const Surroundings& place) {
    for (const core::Expr* expr : exprs) visit(*expr, place);
  }

  void visitChildren(const core::Expr& expr, const Surroundings& place) {
    core::forEachChild(expr, [&](const core::Expr& child) { visit(child, place); });
  }

  void visitGoals(core::Exprs conjuncts, Surroundings place) {
    place.role = Role::Goal;
    // Outside a query, a goal's parts may wait until it is run.
    place.deferred |= place.owner == nullptr;
    for (const core::Expr* goal : conjuncts) {
      place.goal = goal;
      visit(*goal, place);
    }
  }

  /// `expr` gives the value of the form at `place`.
  void visitResult(const core::Expr* expr, Surroundings place) {
    if (expr == nullptr) return;
    if (place.role == Role::Goal) {
      place.goal = expr;
    } else {
      place.role = Role::Value;
    }
    visit(*expr, place);
  }

  Surroundings bind(core::Bindings bindings, const core::Expr& binder, Surroundings place) {
    for (const core::Binding* binding : bindings) {
      semanticIndex_.locals.push_back({binding, &binder,
                                       semanticIndex_.lookUp(binding->name, place.scope),
                                       place.scope, place.arm, place.exempt});
      const auto index = static_cast<std::uint32_t>(semanticIndex_.locals.size() - 1);
      semanticIndex_.usage_[binding->id].local = index;
      if (!binding->generated) place.scope = index;
    }
    return place;
  }

  void use(const core::Binding& binding, const core::Expr& expr) {
    Usage& usage = semanticIndex_.usage_[binding.id];
    ++usage.count;
    if (usage.local == 0) return;
    semanticIndex_.uses_.push_back({&expr, usage.lastUse});
    usage.lastUse = static_cast<std::uint32_t>(semanticIndex_.uses_.size() - 1);
  }

  void visitReference(const core::Reference& reference, const Surroundings& place) {
    const core::Binding& binding = *reference.binding;
    use(binding, reference);
    if (binding.kind == core::BindingKind::Global && !binding.assigned &&
        definitionsAt(binding, place).empty()) {
      record(semanticIndex_.undefined, reference, place);
    }
  }

  void visitConstant(const core::Constant& constant, const Surroundings& place) {
    if (constant.datum == nullptr || constant.quoting == core::Quoting::None) return;
    const bool isPart = place.role == Role::Template;
    if (!isPart && !constant.datum->items.empty()) {
      record<core::Expr>(semanticIndex_.quotations, constant, place);
    }
    if (place.scope != 0 && !place.exempt) {
      findNames({constant.datum, nullptr, constant.quoting, isPart ? template_ : &constant, place});
    }
  }

  void findNames(QuotedName found) {
    const Datum& datum = *found.symbol;
    if (datum.isSymbol()) {
      found.binding = semanticIndex_.lookUp(datum.name, found.place.scope);
      if (found.binding != nullptr) semanticIndex_.quotedNames.push_back(found);
      return;
    }
    for (const Datum* item : datum.items) {
      found.symbol = item;
      findNames(found);
    }
    found.symbol = datum.tail;
    if (found.symbol != nullptr) findNames(found);
  }

  void visitTemplate(const core::Expr& expr, const Surroundings& place) {
    const core::Expr* outer = template_;
    if (place.role != Role::Template) {
      template_ = &expr;
      record(semanticIndex_.quotations, expr, place);
    }
    visitChildren(expr, in(Role::Template, place));
    template_ = outer;
  }

  void visitLambda(const core::Lambda& lambda, Surroundings place) {
    place.owner = &lambda;
    place.deferred = true;
    place.guarded = false;
    place = bind(lambda.parameters, lambda, place);
    if (lambda.rest != nullptr) place = bind({&lambda.rest, 1}, lambda, place);
    visit(*lambda.body, in(Role::Value, place));
  }

  void visitCall(const core::Call& call, const Surroundings& place) {
    record(semanticIndex_.calls, call, place);
    if (meaning::isSplice(call)) return visitTemplate(call, place);
    visit(*call.callee, in(Role::Callee, place));
    const core::Binding* callee = bindingOf(*call.callee);
    if (takesGoals(callee)) return visitGoals(call.arguments, place);
    Surroundings inside = in(Role::Value, place);
    inside.exempt |= callee != nullptr && isUnbound(*callee);
    visitAll(call.arguments, inside);
  }

  void visitRun(const core::Run& run, Surroundings place) {
    record(semanticIndex_.queries, run, place);
    if (run.count != nullptr) visit(*run.count, in(Role::Value, place));
    place.owner = &run;
    place.clause = nullptr;
    visitGoals(run.goals, bind(run.variables, run, place));
  }

  void visitIf(const core::If& branch, Surroundings place) {
    record(semanticIndex_.conditionals, branch, place);
    visit(*branch.test, in(Role::Value, place));
    place.guarded = true;
    const std::uint32_t outer = place.arm;
    for (const bool outcome : {true, false}) {
      place.arm = static_cast<std::uint32_t>(semanticIndex_.arms.size());
      semanticIndex_.arms.push_back({branch.test, outcome, outer});
      visitResult(outcome ? branch.consequent : branch.alternative, place);
    }
  }

  void visitLet(const core::Let& let, const Surroundings& place) {
    semanticIndex_.values.enter(let);
    const Surroundings inside = bind(let.bindings, let, place);
    visitAll(let.values, in(Role::Value, let.recursive ? inside : place));
    visitResult(let.body, inside);
  }

  void visitSequence(const core::Sequence& sequence, const Surroundings& place) {
    record(semanticIndex_.sequences, sequence, place);
    visitAll(sequence.items.first(sequence.items.size() - 1), in(Role::Value, place));
    visitResult(sequence.items.back(), place);
  }

  void visitDisjunction(const core::Disjunction& disjunction, Surroundings place) {
    record(semanticIndex_.disjunctions, disjunction, place);
    for (const core::Clause& clause : disjunction.clauses) {
      place.clause = &clause;
      visitGoals(clause.goals, place);
    }
  }

  void visitTest(const core::Test& test, Surroundings place) {
    using Style = core::Test::Style;
    place.exempt |= test.style == Style::Raises || test.style == Style::Skipped;
    record(semanticIndex_.tests, test, place);
    place.tested = true;
    // Racket's suites, submodules and `check-expect` run after the module's body.
    place.deferred |= program_.host == Host::Racket;
    visitChildren(test, in(Role::Value, place));
  }

  SemanticIndex& semanticIndex_;
  const Program& program_;
  const core::Expr* template_ = nullptr;
};

SemanticIndex::SemanticIndex(const Program& program)
    : values(program), usage_(program.bindingCount) {
  // Growing these lists would cost as much as the walk.
  const std::size_t names = program.occurrences.size();
  calls.reserve(names / 2);
  goals.reserve(names / 2);
  quotations.reserve(names / 4);
  uses_.reserve(names);
  locals.reserve(program.bindingCount);
  Walker walker(*this, program);
  Surroundings place;
  for (const TopLevelForm& form : program.forms) {
    if (form.expr->span.file == program.entry->file.get()) walker.visit(*form.expr, place);
    ++place.order;
  }
}

const Local* SemanticIndex::localOf(const core::Binding& binding) const {
  const std::uint32_t index = usage_[binding.id].local;
  return index != 0 ? &locals[index] : nullptr;
}

const core::Binding* SemanticIndex::lookUp(Symbol name, std::uint32_t scope) const {
  for (std::size_t seen = 0; scope != 0 && seen < maxNamesSearched; ++seen) {
    if (locals[scope].binding->name == name) return locals[scope].binding;
    scope = locals[scope].outer;
  }
  return nullptr;
}

const core::Expr* SemanticIndex::definitionOf(const core::Binding& binding,
                                              const Surroundings& place) const {
  if (binding.assigned) return nullptr;
  if (const Local* local = localOf(binding)) {
    const auto* let = local->binder->as<core::Let>();
    if (let == nullptr) return nullptr;
    return let->values[std::ranges::find(let->bindings, &binding) - let->bindings.begin()];
  }
  const auto definitions = definitionsAt(binding, place);
  return definitions.size() == 1 ? definitions.front()->value : nullptr;
}

KnownValue SemanticIndex::valueAt(const core::Expr& expr, const Surroundings& place) const {
  if (const auto* call = expr.as<core::Call>()) {
    if (bindingOf(*call->callee) != nullptr) return values.resultOf(valueAt(*call->callee, place));
  }
  const core::Binding* binding = bindingOf(expr);
  if (binding == nullptr || binding->definitions.size() < 2 || binding->assigned) {
    return values.of(expr);
  }
  return values.ofAny(definitionsAt(*binding, place));
}

bool buildsPairs(const core::Call& call) {
  const core::Binding* callee = bindingOf(*call.callee);
  if (callee == nullptr || callee->primitive == nullptr || callee->assigned) return false;
  const core::Intrinsic intrinsic = callee->primitive->intrinsic;
  return intrinsic == core::Intrinsic::Cons || intrinsic == core::Intrinsic::List ||
         intrinsic == core::Intrinsic::ListStar;
}

std::span<const core::Define* const> definitionsAt(const core::Binding& binding,
                                                   const Surroundings& place) {
  const auto all = binding.definitions;
  const auto later = std::partition_point(all.begin(), all.end(), [&](const core::Define* define) {
    return define->order < place.order + (place.deferred ? 1 : 0);
  });
  return {later == all.begin() ? later : later - 1, place.deferred ? all.end() : later};
}

}  // namespace relata::rules
