#include "solver/compile/goal_lowering.h"

#include <algorithm>
#include <iterator>

#include "expand/core/walk.h"

namespace relata::solver {
namespace {

template <class... Goals>
Steps stepsOf(Goals... goals) {
  Steps steps;
  (steps.push_back(std::move(goals)), ...);
  return steps;
}

/// A constant pair as a list of at most `items` items and a tail.
TermTree openedConstant(Value pair, std::size_t items) {
  TermTree list{TermTree::Kind::List};
  for (; pair.isPair() && list.parts.size() < items; pair = pair.cdr())
    list.parts.push_back(TermTree::of(pair.car()));
  list.parts.push_back(TermTree::of(pair));
  return list;
}

/// Adds the pairs of terms that unifying `a` with `b` comes down to, left to right.
void splitEquation(const TermTree& a, const TermTree& b, std::vector<TermTree>& pairs) {
  // A row of a table, as in (== (list x y) '(1 2)), is an equation for each column.
  if (a.kind == TermTree::Kind::List && b.constant.isPair())
    return splitEquation(a, openedConstant(b.constant, a.parts.size() - 1), pairs);
  if (b.kind == TermTree::Kind::List && a.constant.isPair())
    return splitEquation(openedConstant(a.constant, b.parts.size() - 1), b, pairs);
  if (a.kind != TermTree::Kind::List || b.kind != TermTree::Kind::List) {
    pairs.insert(pairs.end(), {a, b});
    return;
  }
  const std::size_t shared = std::min(a.parts.size(), b.parts.size()) - 1;
  for (std::size_t at = 0; at < shared; ++at) splitEquation(a.parts[at], b.parts[at], pairs);
  for (const TermTree* list : {&a, &b}) {
    TermTree rest{TermTree::Kind::List};
    rest.parts.assign(list->parts.begin() + static_cast<std::ptrdiff_t>(shared), list->parts.end());
    pairs.push_back(rest.parts.size() == 1 ? rest.parts.front() : rest);
  }
  // The ends of two proper lists need no equation.
  const auto isEnd = [](const TermTree& term) {
    return term.kind == TermTree::Kind::Constant && term.constant.isNil();
  };
  if (std::ranges::all_of(std::span(pairs).last(2), isEnd)) pairs.resize(pairs.size() - 2);
}

}  // namespace

GoalTreeBuilder::GoalTreeBuilder(Interpreter& interpreter, Purity& purity,
                                 const RelationOf& relationOf, CompiledRelation& relation,
                                 bool inlines)
    : runtime_(interpreter.runtime),
      purity_(purity),
      relationOf_(relationOf),
      relation_(relation),
      terms_(interpreter, purity, relation),
      dialect_(traitsOf(runtime_.program.dialect)),
      turns_(turnsOf(dialect_.dialect)),
      inlines_(inlines) {}

void GoalTreeBuilder::lowerProcedure(const core::Lambda& lambda) {
  for (const core::Binding* parameter : lambda.parameters) terms_.bindParameter(*parameter);
  relation_.parameterCount = relation_.slotCount;
  inlining_.push_back(&lambda);
  relation_.body = lowerAlone(*lambda.body);
}

void GoalTreeBuilder::lowerForm(const GoalForm& form) {
  if (form.covers != nullptr) {
    relation_.body = {.kind = GoalTree::Kind::Cover, .clause = form.covers};
  } else if (form.expr == nullptr) {
    std::vector<TermTree> terms;
    Steps goals;
    while (terms.size() < form.builtIn->termCount)
      terms.push_back(TermTree::in(relation_.slotCount++));
    while (goals.size() < form.builtIn->goalCount) {
      goals.push_back({GoalTree::Kind::CallValue, {TermTree::in(relation_.slotCount++)}});
    }
    relation_.parameterCount = relation_.slotCount;
    relation_.body = builtIn(*form.builtIn, std::move(terms), std::move(goals));
  } else {
    for (const core::Binding* captured : form.captured) terms_.bindParameter(*captured);
    relation_.parameterCount = relation_.slotCount;
    const auto* query = form.expr->as<core::Run>();
    relation_.body = query != nullptr ? lowerQuery(*query) : lowerAlone(*form.expr);
  }
}

Steps GoalTreeBuilder::suspensionOf(const core::Expr& form) const {
  return timingOf(form).suspends ? stepsOf(GoalTree{GoalTree::Kind::Suspend}) : Steps();
}

GoalTree GoalTreeBuilder::lower(const core::Expr& expr, Steps& early) {
  runtime_.spend();
  GoalTree goal = lowerByKind(expr, early);
  if (goal.source == nullptr) goal.source = &expr;
  return goal;
}

GoalTree GoalTreeBuilder::lowerByKind(const core::Expr& expr, Steps& early) {
  if (const auto* fresh = expr.as<core::Fresh>()) return lowerFresh(*fresh, early);
  if (const auto* conjunction = expr.as<core::Conjunction>())
    return lowerConjunction(*conjunction, early);
  if (const auto* disjunction = expr.as<core::Disjunction>())
    return lowerDisjunction(*disjunction, early);
  if (const auto* project = expr.as<core::Project>()) return lowerProject(*project);
  if (const auto* call = expr.as<core::Call>()) return lowerCall(*call, early);
  if (const auto* let = expr.as<core::Let>(); let != nullptr && !let->recursive)
    return lowerLet(*let, early);
  if (const auto* branch = expr.as<core::If>()) {
    if (branch->alternative != nullptr && purity_.isPure(*branch->consequent) &&
        purity_.isPure(*branch->alternative)) {
      TermTree test = terms_.lower(*branch->test, early);
      return {GoalTree::Kind::Branch,
              {std::move(test)},
              stepsOf(lowerAlone(*branch->consequent), lowerAlone(*branch->alternative))};
    }
  }
  if (const core::Primitive* primitive = primitiveNamedBy(expr)) {
    if (primitive->isGoalValue()) return builtIn(*primitive->goal, {}, {});
  }
  return callValue(expr, early);
}

GoalTree GoalTreeBuilder::callValue(const core::Expr& expr, Steps& early) {
  return {.kind = GoalTree::Kind::CallValue, .terms = {terms_.lower(expr, early)}, .source = &expr};
}

GoalTree GoalTreeBuilder::lowerAlone(const core::Expr& expr) {
  Steps steps;
  GoalTree goal = lower(expr, steps);
  if (steps.empty()) return goal;
  steps.push_back(std::move(goal));
  return all(std::move(steps));
}

GoalTree GoalTreeBuilder::lowerEager(core::Exprs goals, Steps& early) {
  Steps lowered;
  for (const core::Expr* goal : goals) lowered.push_back(lower(*goal, early));
  return all(std::move(lowered));
}

GoalTree GoalTreeBuilder::lowerDelayed(Steps steps, core::Exprs goals) {
  if (dialect_.building == DialectTraits::Building::WhenReached) {
    for (const core::Expr* goal : goals) steps.push_back(lowerAlone(*goal));
  } else {
    GoalTree body = lowerEager(goals, steps);
    std::ranges::move(body.goals, std::back_inserter(steps));
  }
  return all(std::move(steps));
}

GoalTree GoalTreeBuilder::lowerFresh(const core::Fresh& fresh, Steps& early) {
  if (!timingOf(fresh).delays) {
    terms_.declare(fresh.variables, early);
    return lowerEager(fresh.goals, early);
  }
  Steps steps = suspensionOf(fresh);
  terms_.declare(fresh.variables, steps);
  return lowerDelayed(std::move(steps), fresh.goals);
}

GoalTree GoalTreeBuilder::lowerConjunction(const core::Conjunction& conjunction, Steps& early) {
  using Style = core::Conjunction::Style;
  if (!timingOf(conjunction).delays) return lowerEager(conjunction.goals, early);
  GoalTree goal = lowerDelayed(suspensionOf(conjunction), conjunction.goals);
  if (conjunction.style == Style::Alli) goal.turns = Turns::AtAnswersToo;
  return goal;
}

GoalTree GoalTreeBuilder::lowerDisjunction(const core::Disjunction& disjunction, Steps& early) {
  using Style = core::Disjunction::Style;
  const bool delays = timingOf(disjunction).delays;
  const auto lowerPart = [&](core::Exprs goals, const core::Clause* covered) {
    GoalTree part = delays ? lowerDelayed({}, goals) : lowerEager(goals, early);
    if (covered != nullptr && runtime_.coverage != nullptr) {
      part.goals.insert(part.goals.begin(), {.kind = GoalTree::Kind::Cover, .clause = covered});
    }
    return part;
  };

  GoalTree choice{.kind = GoalTree::Kind::Any, .turns = turns_};
  if (disjunction.commits()) {
    choice = {GoalTree::Kind::Fail};
    GoalTree* otherwise = &choice;
    for (const core::Clause& clause : disjunction.clauses) {
      Runtime::requireDepth(static_cast<std::size_t>(&clause - disjunction.clauses.data()));
      const std::size_t tests = clause.isElse || clause.goals.empty() ? 0 : 1;
      GoalTree test = lowerPart(clause.goals.first(tests), nullptr);
      GoalTree rest = lowerPart(clause.goals.subspan(tests), &clause);
      *otherwise = {GoalTree::Kind::Commit,
                    {},
                    stepsOf(std::move(test), std::move(rest), GoalTree{GoalTree::Kind::Fail})};
      otherwise->once = disjunction.style == Style::Condu;
      otherwise = &otherwise->goals.back();
    }
  } else {
    if (disjunction.style == Style::Condi && !dialect_.interleaves())
      choice.turns = Turns::AtAnswersToo;
    for (const core::Clause& clause : disjunction.clauses)
      choice.goals.push_back(lowerPart(clause.goals, &clause));
  }
  Steps steps = suspensionOf(disjunction);
  choice.source = &disjunction;
  steps.push_back(std::move(choice));
  return all(std::move(steps));
}

GoalTree GoalTreeBuilder::lowerProject(const core::Project& project) {
  Steps steps = suspensionOf(project);
  std::vector<TermTree> sources = terms_.lowerAll(project.sources, steps);
  for (std::size_t at = 0; at < sources.size(); ++at) {
    terms_.bind(*project.variables[at],
                terms_.compute({GoalTree::Kind::Resolve, {sources[at]}}, steps), steps);
  }
  return lowerDelayed(std::move(steps), project.goals);
}

GoalTree GoalTreeBuilder::lowerQuery(const core::Run& query) {
  Steps steps;
  TermTree target{.kind = TermTree::Kind::List, .parts = terms_.declare(query.variables, steps)};
  if (target.parts.size() == 1 && (query.bareVariable || !dialect_.listsLoneVariable)) {
    target = TermTree(target.parts.front());
  } else {
    Runtime::requireDepth(target.parts.size());
    target.parts.push_back(TermTree::of(Value::nil()));
  }
  return {GoalTree::Kind::Answer,
          {std::move(target)},
          stepsOf(lowerDelayed(std::move(steps), query.goals))};
}

GoalTree GoalTreeBuilder::lowerLet(const core::Let& let, Steps& early) {
  std::vector<TermTree> values = terms_.lowerAll(let.values, early);
  for (std::size_t at = 0; at < values.size(); ++at)
    terms_.bind(*let.bindings[at], std::move(values[at]), early);
  return lower(*let.body, early);
}

/// Small relations that never branch, such as `conso`, become part of their caller's patterns.
bool GoalTreeBuilder::shouldInline(const core::Lambda& callee) const {
  constexpr std::size_t deepestInlining = 3;
  constexpr std::size_t largestInlined = 40;
  if (!inlines_ || inlining_.size() > deepestInlining || std::ranges::count(inlining_, &callee) > 0)
    return false;
  std::size_t size = 0;
  const auto isSmall = [&](const auto& self, const core::Expr& expr) -> bool {
    bool small = ++size <= largestInlined && expr.kind != core::Kind::Disjunction;
    core::forEachChild(expr, [&](const core::Expr& part) { small = small && self(self, part); });
    return small;
  };
  return isSmall(isSmall, *callee.body);
}

GoalTree GoalTreeBuilder::lowerCall(const core::Call& call, Steps& early) {
  if (const BuiltinGoal* goal = goalPackedBy(call)) {
    std::vector<TermTree> terms = terms_.lowerAll(call.arguments.first(goal->termCount), early);
    return builtIn(*goal, std::move(terms),
                   lowerEager(call.arguments.last(goal->goalCount), early).goals);
  }
  const core::Lambda* callee = purity_.directCallee(call);
  if (callee == nullptr) return callValue(call, early);
  std::vector<TermTree> arguments = terms_.lowerAll(call.arguments, early);
  if (!shouldInline(*callee)) {
    return {.kind = GoalTree::Kind::Call,
            .terms = std::move(arguments),
            .callee = &relationOf_(*callee),
            .source = &call};
  }
  Steps steps;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    terms_.bind(*callee->parameters[at], std::move(arguments[at]), steps);
  }
  inlining_.push_back(callee);
  steps.push_back(lowerAlone(*callee->body));
  inlining_.pop_back();
  GoalTree body = all(std::move(steps));
  body.inlined = callee;
  return body;
}

GoalTree GoalTreeBuilder::builtIn(const BuiltinGoal& goal, std::vector<TermTree> terms,
                                  Steps goals) const {
  using enum GoalTree::Kind;
  switch (goal.op) {
    case GoalOperator::Fail:
      return {Fail};
    case GoalOperator::Unify: {
      GoalTree equation{Unify};
      splitEquation(terms[0], terms[1], equation.terms);
      return equation;
    }
    case GoalOperator::UnifyChecked:
      return {UnifyChecked, std::move(terms)};
    case GoalOperator::Constrain:
      return {.kind = Constrain, .terms = std::move(terms), .constraint = &goal};
    case GoalOperator::Disjoin:
      return {.kind = Any, .goals = std::move(goals), .turns = turns_};
    case GoalOperator::Once:
      return {.kind = Commit,
              .goals = stepsOf(std::move(goals[0]), all({}), GoalTree{Fail}),
              .once = true};
    case GoalOperator::IfThenElse:
      goals[1] = all(stepsOf(std::move(goals[1])));
      return {Commit, {}, std::move(goals)};
    case GoalOperator::LimitCalls:
      return all(stepsOf(GoalTree{CountCall, std::move(terms)}, std::move(goals[0])));
    case GoalOperator::Succeed:
    case GoalOperator::Conjoin:
    case GoalOperator::CallFresh:  // The interpreter has made the call already.
      break;
  }
  return all(std::move(goals));
}

}  // namespace relata::solver
