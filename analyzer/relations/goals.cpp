#include "relations/goals.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "meaning/demands.h"
#include "meaning/timing.h"

namespace relata::relations {
namespace {

bool isConstantList(const core::Expr& expr) {
  const auto* constant = expr.as<core::Constant>();
  return constant != nullptr && constant->datum != nullptr && constant->datum->isProperList();
}

void setTiming(Goal& goal, const Program& program) {
  const core::Expr& expr = *goal.expr;
  const meaning::GoalTiming timing = meaning::timingOf(expr, program.dialect);
  goal.delays = timing.delays;
  goal.suspends = timing.suspends;
  if (program.inexactDialect.empty() && !program.hasUnknownNames) return;
  // Implementations differ in these, so an unknown one is taken to wait wherever it might.
  const auto* conjunction = expr.as<core::Conjunction>();
  const bool isBody =
      conjunction != nullptr && conjunction->style == core::Conjunction::Style::Relation;
  const bool formsSuspend =
      traitsOf(program.dialect).suspension == DialectTraits::Suspension::Forms;
  goal.suspends |= isBody || (formsSuspend && (conjunction != nullptr || goal.isChoice()));
  goal.delays |= goal.suspends || expr.kind == core::Kind::Fresh;
}

}  // namespace

using Kind = Goal::Kind;

GoalLowering::GoalLowering(meaning::CodeAnalysis& code, Linker linker)
    : program_(code.definitions.program()),
      definitions_(code.definitions),
      linker_(std::move(linker)),
      terms_(code, builder_) {}

void GoalLowering::lower(Relation& relation, std::uint32_t form, Moment moment, Arena& arena) {
  builder_.form = form;
  builder_.moment = moment;
  terms_.beginRelation();
  const core::Expr* body = relation.expr;
  core::Exprs goals(&body, 1);
  if (const auto* run = relation.expr->as<core::Run>()) {
    relation.writtenCount = terms_.addVariables(run->variables).count;
    goals = run->goals;
  } else {
    if (const auto* lambda = relation.expr->as<core::Lambda>()) {
      relation.writtenCount = terms_.addVariables(lambda->parameters).count;
      body = lambda->body;
    }
    terms_.addVariables(capturesOf(*relation.expr, relation.binding));
  }
  relation.parameterCount = static_cast<std::uint32_t>(builder_.variables.size());
  if (body->kind == core::Kind::Conjunction) goals = body->as<core::Conjunction>()->goals;
  conjunction(*body, {}, goals);
  // Unless it is the body itself, the outermost conjunction stands for no form.
  if (body->kind != core::Kind::Conjunction) at(0).delays = at(0).suspends = false;
  builder_.finish(relation, arena);
}

core::Bindings GoalLowering::capturesOf(const core::Expr& value, const core::Binding* binding) {
  // The whole value of a global has no local names around it, which saves a walk.
  if (binding != nullptr && !binding->definitions.empty() &&
      binding->definitions.back()->value == &value) {
    return {};
  }
  return definitions_.capturesOf(value);
}

GoalLowering::Open GoalLowering::open(Kind kind, const core::Expr& expr) {
  const auto id = static_cast<GoalId>(builder_.goals.size());
  builder_.goals.push_back({.kind = kind, .parent = parent_, .expr = &expr, .span = expr.span});
  setTiming(builder_.goals.back(), program_);
  parent_ = id;
  return {id, builder_.stack.size()};
}

GoalId GoalLowering::close(Open goal) {
  Goal& closed = at(goal.id);
  closed.children = builder_.link(goal.base);
  closed.end = static_cast<GoalId>(builder_.goals.size());
  parent_ = closed.parent;
  return goal.id;
}

/// A goal without children, whose terms are on the stack from `terms` on.
GoalId GoalLowering::leaf(Kind kind, const core::Expr& expr, std::size_t terms) {
  const Range linked = builder_.link(terms);
  const GoalId id = close(open(kind, expr));
  at(id).terms = linked;
  at(id).isObservable = terms_.takeObservable();
  return id;
}

void GoalLowering::pushAll(core::Exprs goals) {
  for (const core::Expr* each : goals) push(goal(*each));
}

GoalId GoalLowering::goal(const core::Expr& expr) {
  switch (expr.kind) {
    case core::Kind::Fresh:
      return conjunction(expr, expr.as<core::Fresh>()->variables, expr.as<core::Fresh>()->goals);
    case core::Kind::Conjunction:
      return conjunction(expr, {}, expr.as<core::Conjunction>()->goals);
    case core::Kind::Disjunction:
      return disjunction(*expr.as<core::Disjunction>());
    case core::Kind::Project:
      return project(*expr.as<core::Project>());
    case core::Kind::If:
      return conditional(*expr.as<core::If>());
    case core::Kind::Let:
      return let(*expr.as<core::Let>());
    case core::Kind::Sequence:
      return sequence(*expr.as<core::Sequence>());
    case core::Kind::Reference:
      return named(*expr.as<core::Reference>());
    case core::Kind::Call:
      return call(*expr.as<core::Call>());
    default:
      return unknown(Kind::Opaque, expr);
  }
}

GoalId GoalLowering::conjunction(const core::Expr& expr, core::Bindings fresh, core::Exprs goals) {
  const Open all = open(Kind::And, expr);
  at(all.id).fresh = terms_.addVariables(fresh);
  // Some implementations of `call/fresh` call their procedure only when they run.
  at(all.id).delays |= !fresh.empty() && expr.kind == core::Kind::Call;
  pushAll(goals);
  return close(all);
}

GoalId GoalLowering::disjunction(const core::Disjunction& disjunction) {
  const bool commits = disjunction.commits();
  const Open any = open(commits ? Kind::Commit : Kind::Or, disjunction);
  at(any.id).once = disjunction.style == core::Disjunction::Style::Condu;
  for (const core::Clause& clause : disjunction.clauses) {
    const Open line = open(Kind::And, disjunction);
    at(line.id).span = clause.span;
    // An `else` is a question that always holds.
    if (commits && (clause.isElse || clause.goals.empty())) push(conjunction(disjunction, {}, {}));
    pushAll(clause.goals);
    push(close(line));
  }
  return close(any);
}

GoalId GoalLowering::project(const core::Project& project) {
  const Open whole = open(Kind::Project, project);
  std::vector<TermId> sources;
  for (std::size_t i = 0; i < project.variables.size(); ++i) {
    sources.push_back(terms_.lower(*project.sources[i]));
    terms_.addAlias(*project.variables[i], sources.back());
  }
  push(conjunction(project, {}, project.goals));
  close(whole);
  const std::size_t base = builder_.stack.size();
  const std::vector<bool> computed = meaning::computedVariablesOf(project, definitions_);
  std::vector<TermId> others;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!computed[i]) continue;
    const bool isStrict = meaning::failsWithUnbound(*project.variables[i], project, definitions_);
    (isStrict ? builder_.stack : others).push_back(sources[i]);
  }
  at(whole.id).strictCount = static_cast<std::uint8_t>(std::min<std::size_t>(
      builder_.stack.size() - base, std::numeric_limits<std::uint8_t>::max()));
  for (const TermId source : others) push(source);
  at(whole.id).terms = builder_.link(base);
  return whole.id;
}

GoalId GoalLowering::conditional(const core::If& branch) {
  if (branch.alternative == nullptr) return unknown(Kind::Opaque, branch);
  const Open either = open(Kind::Or, branch);
  at(either.id).source = Goal::Source::If;
  const TermId test = terms_.lower(*branch.test);
  push(guarded(branch, test, false));
  push(guarded(branch, test, true));
  return close(either);
}

GoalId GoalLowering::guarded(const core::If& branch, TermId test, bool negated) {
  const core::Expr& arm = negated ? *branch.alternative : *branch.consequent;
  const Open side = open(Kind::And, branch);
  at(side.id).span = arm.span;
  push(test);
  const GoalId guard = leaf(Kind::Guard, *branch.test, side.base);
  at(guard).negated = negated;
  push(guard);
  push(goal(arm));
  return close(side);
}

GoalId GoalLowering::let(const core::Let& let) {
  const Open scope = open(Kind::And, let);
  for (std::size_t i = 0; i < let.bindings.size(); ++i) {
    const core::Binding& name = *let.bindings[i];
    if (name.assigned) {
      at(scope.id).keepsItsNames = true;
      push(unknown(Kind::Effect, *let.values[i]));
    } else if (definitions_.isDeferred(name)) {
      at(scope.id).keepsItsNames = true;
    } else {
      terms_.addAlias(name, terms_.lower(*let.values[i]));
      if (terms_.takeObservable()) {
        at(scope.id).keepsItsNames = true;
        push(unknown(Kind::Effect, *let.values[i]));
      }
    }
  }
  push(goal(*let.body));
  return close(scope);
}

GoalId GoalLowering::sequence(const core::Sequence& sequence) {
  const Open all = open(Kind::And, sequence);
  for (const core::Expr* item : sequence.items.first(sequence.items.size() - 1)) {
    push(unknown(Kind::Effect, *item));
  }
  push(goal(*sequence.items.back()));
  return close(all);
}

GoalId GoalLowering::named(const core::Reference& reference) {
  const Definition target = definitions_.resolve(reference, builder_.form, builder_.moment);
  if (const core::Primitive* primitive = Definitions::primitiveOf(target)) {
    if (primitive->isGoalValue()) return builtin(*primitive->goal, reference, {});
  } else if (target.value != nullptr && definitions_.givesGoal(*target.value)) {
    return relationCall(reference, target, {});
  }
  return unknown(Kind::Opaque, reference);
}

GoalId GoalLowering::call(const core::Call& call) {
  const Definition callee = definitions_.resolve(*call.callee, builder_.form, builder_.moment);
  const std::size_t count = call.arguments.size();
  if (const core::Primitive* primitive = Definitions::primitiveOf(callee)) {
    const BuiltinGoal* row = primitive->goal;
    const bool applies = row != nullptr && row->isApplied() && count == row->arity();
    return applies ? builtin(*row, call, call.arguments) : unknown(Kind::Opaque, call);
  }
  const core::Lambda* lambda = Definitions::procedureCalledBy(call, callee);
  if (lambda == nullptr) return unknown(Kind::Opaque, call);
  if (program_.forms[callee.form].origin == Origin::Bundled) {
    // An import that could not be read may define the name in its own way.
    const auto isMissing = [](const Import& import) {
      return import.file == nullptr && !import.isInstalledMiniKanren;
    };
    if (std::ranges::any_of(program_.imports, isMissing)) return unknown(Kind::Opaque, call);
    if (lambda->name == "onceo")
      return builtin(builtinGoal(GoalOperator::Once), call, call.arguments);
    if (lambda->name == "membero" && isConstantList(*call.arguments[1])) {
      if (const GoalId choice = member(call); choice != none) return choice;
    }
  }
  return relationCall(call, callee, call.arguments);
}

GoalId GoalLowering::builtin(const BuiltinGoal& row, const core::Expr& expr,
                             core::Exprs arguments) {
  switch (row.op) {
    case GoalOperator::Fail:
      return close(open(Kind::Fail, expr));
    case GoalOperator::Unify:
    case GoalOperator::UnifyChecked:
    case GoalOperator::Constrain: {
      const std::size_t base = builder_.stack.size();
      for (const core::Expr* argument : arguments) push(terms_.lower(*argument));
      return atomic(row, expr, base);
    }
    case GoalOperator::Succeed:
    case GoalOperator::Conjoin:
      return conjunction(expr, {}, arguments);
    case GoalOperator::Disjoin:
      return choice(Kind::Or, expr, arguments, 1);
    case GoalOperator::Once:
      return choice(Kind::Commit, expr, arguments, 1);
    case GoalOperator::IfThenElse:
      return choice(Kind::Commit, expr, arguments, 2);
    case GoalOperator::CallFresh: {
      const auto* body = arguments[1]->as<core::Lambda>();
      if (body == nullptr || body->parameters.size() != 1) break;
      return conjunction(expr, body->parameters, {&body->body, 1});
    }
    case GoalOperator::LimitCalls:
      break;
  }
  return unknown(Kind::Opaque, expr);
}

/// A unification or a constraint, whose terms are on the stack from `terms` on.
GoalId GoalLowering::atomic(const BuiltinGoal& row, const core::Expr& expr, std::size_t terms) {
  const GoalId id =
      leaf(row.op == GoalOperator::Constrain ? Kind::Constraint : Kind::Unify, expr, terms);
  at(id).builtin = &row;
  return id;
}

/// A choice between the first of `goals` and the one that follows them, if any.
GoalId GoalLowering::choice(Kind kind, const core::Expr& expr, core::Exprs goals,
                            std::size_t firstClauseSize) {
  const Open any = open(kind, expr);
  at(any.id).once = goals.size() == 1;
  push(conjunction(expr, {}, goals.first(firstClauseSize)));
  if (goals.size() > firstClauseSize) push(conjunction(expr, {}, goals.subspan(firstClauseSize)));
  return close(any);
}

/// A choice of assignments; `none` when the list is too long to take apart.
GoalId GoalLowering::member(const core::Call& call) {
  TermId items = terms_.lower(*call.arguments[1]);
  if (builder_.terms[items].kind == Term::Kind::Host) return none;
  const TermId item = terms_.lower(*call.arguments[0]);
  const Open any = open(Kind::Or, call);
  at(any.id).source = Goal::Source::Member;
  for (; builder_.terms[items].kind == Term::Kind::Pair; items = builder_.terms[items].second) {
    const Open clause = open(Kind::And, call);
    push(item);
    push(builder_.terms[items].first);
    push(atomic(builtinGoal(GoalOperator::Unify), call, clause.base));
    push(close(clause));
  }
  return close(any);
}

GoalId GoalLowering::relationCall(const core::Expr& expr, const Definition& callee,
                                  core::Exprs arguments) {
  const RelationId target = linker_(callee, builder_.moment);
  if (target == none) return unknown(Kind::Opaque, expr);
  const std::size_t base = builder_.stack.size();
  for (const core::Expr* argument : arguments) push(terms_.lower(*argument));
  for (const core::Binding* name : capturesOf(*callee.value, callee.binding)) {
    push(terms_.valueOf(*name));
  }
  const GoalId id = leaf(Kind::Call, expr, base);
  at(id).callee = static_cast<std::uint32_t>(builder_.callees.size());
  builder_.callees.push_back(target);
  return id;
}

GoalId GoalLowering::unknown(Kind kind, const core::Expr& expr) {
  const std::size_t base = builder_.stack.size();
  terms_.pushMentions(expr);
  return leaf(kind, expr, base);
}

}  // namespace relata::relations
