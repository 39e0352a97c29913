#include "expand/forms/goal_forms.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/forms/binding_forms.h"
#include "expand/scopes/definition.h"

namespace relata::expand {
namespace {

using core::BindingKind;
using ChoiceStyle = core::Disjunction::Style;
using ConjunctionStyle = core::Conjunction::Style;

std::vector<TextEdit> parenthesise(const Span& span) {
  return {{{span.file, span.begin, span.begin}, "("}, {{span.file, span.end, span.end}, ")"}};
}

/// Whether `name` makes a goal only when it is given `arguments`, so that the two together are a
/// call and cannot be a list of goals.
bool isAppliedToMakeGoal(Expander& x, const Datum& name, Items arguments, Scope& scope) {
  if (!name.isSymbol()) return false;
  Meaning& meaning = x.names().resolve(name, scope);
  if (meaning.form != nullptr) return meaning.form->role == Form::Role::Goal;
  if (const core::Primitive* primitive = meaning.binding->primitive) {
    return meaning.relational && primitive->minArguments > 0;
  }
  const Pending* definition = x.names().definitionOf(meaning);
  if (definition == nullptr || definition->earlierDefinition != nullptr) return false;
  const auto procedure = procedureDefinedBy(*definition->form);
  if (!procedure || procedure->parameters.size() != arguments.size()) return false;
  // A procedure of one argument may be a goal that is written against the implementation.
  return arguments.size() != 1 || headOf(*definition->form) == "defrel" ||
         !arguments[0]->isList() || arguments[0]->abbreviated;
}

/// The `(x ...)` at `index` of `form`.
Items variablesAt(Expander& x, const Datum& form, std::size_t index, Scope& scope) {
  requireParts(form, index);
  const Datum& list = x.data().flattened(*form.items[index]);
  const std::string_view head = headOf(form);
  if (list.isSymbol()) {
    Span names = list.span;
    for (const Datum* item : form.items.subspan(index)) {
      if (!item->isSymbol() || isAmong(item->name.text(), "succeed fail #s #u")) break;
      names.end = item->span.end;
    }
    std::vector<Fix> fixes;
    if (form.mark == 0) fixes.push_back({"Add the parentheses", parenthesise(names), true});
    malformed(list, format("the variables of `{}` go in parentheses", head), fixes);
  }
  if (!list.isProperList()) misshapen(form, &list);
  if (!list.items.empty() &&
      !std::ranges::all_of(list.items, [](const Datum* item) { return item->isSymbol(); }) &&
      isAppliedToMakeGoal(x, *list.items[0], list.items.subspan(1), scope)) {
    malformed(list,
              format("`{}` needs its list of variables before the goal {}", head, shown(list)));
  }
  return list.items;
}

core::Expr* expandFresh(Expander& x, const Datum& form, Scope& outer) {
  Scope& scope = x.openScope(outer);
  auto* fresh = x.node<core::Fresh>(form);
  fresh->variables = x.bindAll(variablesAt(x, form, 1, outer), BindingKind::Logic, form, scope);
  fresh->goals = x.expandAll(form.items.subspan(2), scope);
  return fresh;
}

core::Expr* expandProject(Expander& x, const Datum& form, Scope& outer) {
  const Items names = variablesAt(x, form, 1, outer);
  Scope& scope = x.openScope(outer);
  auto* project = x.node<core::Project>(form);
  project->variables = x.bindAll(names, BindingKind::Projected, form, scope);
  project->sources = x.expandAll(names, outer);
  project->goals = x.expandAll(form.items.subspan(2), scope);
  return project;
}

template <ConjunctionStyle Style>
core::Expr* expandConjunction(Expander& x, const Datum& form, Scope& scope) {
  if (Style != ConjunctionStyle::Conj) x.evidence.firstEdition = headOf(form);
  auto* conjunction = x.node<core::Conjunction>(form);
  conjunction->style = Style;
  conjunction->goals = x.expandAll(form.items.subspan(1), scope);
  return conjunction;
}

/// Refuses the clauses that are bare goals, all as one fault.
void requireClauses(Expander& x, const Datum& form, Scope& scope) {
  const Datum* first = nullptr;
  Fix fix = {"Put each goal in a clause of its own", {}, false};
  for (const Datum* clause : form.items.subspan(1)) {
    const bool isBare =
        !clause->isList() || clause->abbreviated ||
        (!clause->items.empty() &&
         isAppliedToMakeGoal(x, *clause->items[0], clause->items.subspan(1), scope));
    if (!isBare) continue;
    if (first == nullptr) first = clause;
    if (clause->mark != 0 || form.mark != 0) continue;
    for (TextEdit& edit : parenthesise(clause->span)) fix.edits.push_back(std::move(edit));
  }
  if (first == nullptr) return;
  const std::string goal = shown(*first);
  malformed(
      *first,
      format("a clause of `{}` is a list of goals, so it needs parentheses of its own: `({})`",
             headOf(form), goal.substr(1, goal.size() - 2)),
      fix.edits.empty() ? std::vector<Fix>() : std::vector<Fix>{fix});
}

void noteElse(Expander& x, const Datum& word) {
  x.evidence.firstEdition = "else";
  if (!x.elseIsInvalid) return;
  std::vector<Fix> fixes;
  if (word.mark == 0)
    fixes.push_back({"Replace `else` with `succeed`", {{word.span, "succeed"}}, true});
  x.report(
      {&word, "`else` is from the first edition, and the imported miniKanren lacks it", fixes});
}

template <ChoiceStyle Style>
core::Expr* expandChoice(Expander& x, const Datum& form, Scope& scope) {
  if (Style == ChoiceStyle::Condi) x.evidence.firstEdition = "condi";
  requireClauses(x, form, scope);
  const auto clauses = x.allocate<core::Clause>(form.items.size() - 1);
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const Datum& line = x.data().flattened(*form.items[index + 1]);
    if (line.tail != nullptr) misshapen(form, &line);
    const bool isElse = !line.items.empty() && x.names().isKeyword(*line.items[0], "else", scope);
    if (isElse) noteElse(x, *line.items[0]);
    if (line.items.empty() && (Style == ChoiceStyle::Conda || Style == ChoiceStyle::Condu)) {
      misshapen(form, &line);
    }
    clauses[index] = {x.data().written(line).span,
                      x.expandAll(line.items.subspan(isElse ? 1 : 0), scope), isElse};
  }
  auto* choice = x.node<core::Disjunction>(form);
  choice->style = Style;
  choice->clauses = clauses;
  return choice;
}

core::Expr* expandFairChoice(Expander& x, const Datum& form, Scope& scope) {
  const bool needsCondi = !traitsOf(x.program().dialect).interleaves();
  return needsCondi ? expandChoice<ChoiceStyle::Condi>(x, form, scope)
                    : expandChoice<ChoiceStyle::Conde>(x, form, scope);
}

core::Expr* expandDisj(Expander& x, const Datum& form, Scope& scope) {
  const core::Exprs goals = x.expandAll(form.items.subspan(1), scope);
  const auto clauses = x.allocate<core::Clause>(goals.size());
  for (std::size_t index = 0; index < goals.size(); ++index) {
    clauses[index] = {goals[index]->span, goals.subspan(index, 1)};
  }
  auto* choice = x.node<core::Disjunction>(form);
  choice->style = ChoiceStyle::Disj;
  choice->clauses = clauses;
  return choice;
}

/// Refuses `(run (q) ...)` and `(run* 3 (q) ...)`.
void requireCount(Expander& x, const Datum& form, bool counted, Scope& scope) {
  const Datum& first = *form.items[1];
  const auto respell = [&](const char* word) {
    if (form.mark != 0) return std::vector<Fix>();
    return std::vector<Fix>{{format("Use `{}`", word), {{form.items[0]->span, word}}, false}};
  };
  if (!counted && first.kind == DatumKind::Integer) {
    malformed(first, "`run*` asks for every answer and takes no count", respell("run"));
  }
  if (counted && !headOf(first).empty() && !x.program().hasUnknownNames &&
      x.names().resolve(*first.items[0], scope, Usage::Head).kind == Meaning::Kind::Unbound &&
      std::ranges::all_of(first.items, [](const Datum* item) { return item->isSymbol(); })) {
    x.evidence.miniKanren |= mentionsAny(form, "== fresh conde");
    malformed(form, "`run` needs the number of answers before its variables", respell("run*"));
  }
}

template <bool HasCount>
core::Expr* expandRun(Expander& x, const Datum& form, Scope& outer) {
  constexpr std::size_t index = HasCount ? 2 : 1;
  requireParts(form, index);
  requireCount(x, form, HasCount, outer);
  auto* run = x.node<core::Run>(form);
  const Datum& written = x.data().written(form);
  run->keyword = written.items.empty() ? written.span : written.items[0]->span;
  run->bareVariable = form.items[index]->isSymbol();
  const Items names =
      run->bareVariable ? form.items.subspan(index, 1) : variablesAt(x, form, index, outer);
  if (names.empty()) malformed(*form.items[index], "a query needs at least one variable");
  Scope& scope = x.openScope(outer);
  run->variables = x.bindAll(names, BindingKind::Logic, form, scope);
  x.evidence.miniKanren = true;
  x.evidence.laterEdition |= run->bareVariable || names.size() > 1;
  if (HasCount) run->count = x.expand(*form.items[1], outer);
  const Counted inQuery(x.queries);
  run->goals = x.expandAll(form.items.subspan(index + 1), scope);
  return run;
}

template <bool AlwaysSuspends>
core::Expr* expandDefrel(Expander& x, const Datum& form, Scope& outer) {
  x.evidence.miniKanren = true;
  x.evidence.laterEdition = true;
  const Counted delayed(x.names().delay);
  // `((name a) b)` makes a procedure of `a` that gives a relation of `b`.
  std::vector<const Datum*> formals;
  const Datum* header = form.items[1];
  for (; !header->items.empty() && header->items[0]->isList(); header = header->items[0]) {
    formals.push_back(&x.data().after(*header, 1));
  }
  formals.push_back(formals.empty() ? &relationFormals(x, form) : &x.data().after(*header, 1));
  const Expander::Deeper deeper(x, formals.size() - 1);
  Scope& scope = x.openScope(outer);
  core::Lambda* const outermost = openLambda(x, *formals.back(), form, scope);
  core::Lambda* lambda = outermost;
  for (formals.pop_back(); !formals.empty(); formals.pop_back()) {
    core::Lambda* inner = openLambda(x, *formals.back(), form, scope);
    std::exchange(lambda, inner)->body = inner;
  }
  core::Exprs goals = x.expandAll(form.items.subspan(2), scope);
  if (AlwaysSuspends &&
      traitsOf(x.program().dialect).suspension == DialectTraits::Suspension::Forms) {
    auto* suspension = x.generated<core::Fresh>(form);
    suspension->goals = goals;
    goals = x.exprs({suspension});
  }
  lambda->body = makeRelationBody(x, form, goals);
  return outermost;
}

constexpr Form goalForm(std::string_view name, Form::Expand expand,
                        Form::Role role = Form::Role::Goal) {
  const GoalSyntax& syntax = *findGoalSyntax(name);
  return {syntax.signature, syntax.summary, role, expand};
}

constexpr Form goalFormTable[] = {
    goalForm("fresh", expandFresh),
    goalForm("exist", expandFresh),
    goalForm("project", expandProject),
    goalForm("conj", expandConjunction<ConjunctionStyle::Conj>),
    goalForm("all", expandConjunction<ConjunctionStyle::All>),
    goalForm("alli", expandConjunction<ConjunctionStyle::Alli>),
    goalForm("disj", expandDisj),
    goalForm("conde", expandChoice<ChoiceStyle::Conde>),
    goalForm("condi", expandChoice<ChoiceStyle::Condi>),
    goalForm("conda", expandChoice<ChoiceStyle::Conda>),
    goalForm("condu", expandChoice<ChoiceStyle::Condu>),
    goalForm("run", expandRun<true>, Form::Role::Expression),
    goalForm("run*", expandRun<false>, Form::Role::Expression),
    goalForm("defrel", expandDefrel<false>, Form::Role::Definition),
    goalForm("define-relation", expandDefrel<false>, Form::Role::Definition),
    {"(%fairly (goal ...) ...)", "", Form::Role::Goal, expandFairChoice},
    {"(%suspended-defrel (name x ...) goal ...)", "", Form::Role::Definition, expandDefrel<true>},
};

}  // namespace

core::Expr* makeRelationBody(Expander& x, const Datum& form, core::Exprs goals) {
  auto* body = x.node<core::Conjunction>(form);
  body->style = ConjunctionStyle::Relation;
  body->goals = goals;
  return body;
}

const Datum& relationFormals(Expander& x, const Datum& form) {
  const Datum& header = *form.items[1];
  if (!headOf(header).empty()) return x.data().after(header, 1);
  std::vector<Fix> fixes;
  if (form.mark == 0 && header.isSymbol() && form.items.size() > 3 && form.items[2]->isList()) {
    const Span gap = {header.span.file, header.span.begin, form.items[2]->span.begin + 1};
    const std::string opened = format("{}{}{}", gap.text().back(), header.span.text(),
                                      form.items[2]->items.empty() ? "" : " ");
    fixes.push_back({"Move the name into the parentheses", {{gap, opened}}, false});
  }
  malformed(header,
            format("the name and parameters of `{}` go in one pair of parentheses", headOf(form)),
            fixes);
}

std::span<const Form> goalForms() { return goalFormTable; }

}  // namespace relata::expand
