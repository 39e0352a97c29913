#include <algorithm>
#include <unordered_set>
#include <vector>

#include "base/text.h"
#include "expand/forms/binding_forms.h"
#include "expand/forms/goal_forms.h"
#include "expand/forms/quoting.h"

namespace relata::expand {
namespace {

/// Expands one clause to `(fresh (x ...) constraint ... (== pattern subjects) goal ...)`.
class MatcheClause {
 public:
  MatcheClause(Expander& expander, const Datum& clause, Scope& outer)
      : x_(expander), clause_(clause), outer_(outer), scope_(expander.openScope(outer)) {}

  core::Expr* expand(Items subjects, Items patterns) {
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      if (!namesTarget(*patterns[index], *subjects[index])) collect(*patterns[index]);
    }
    auto* fresh = x_.generated<core::Fresh>(clause_);
    fresh->variables = bindVariables();

    std::vector<const core::Expr*> terms;
    std::vector<const core::Expr*> values;
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      terms.push_back(expandTemplate(x_, *patterns[index], core::Quoting::Pattern,
                                     [&](const Datum& operand) { return expandHole(operand); }));
      core::Expr* subject = x_.expand(*subjects[index], outer_);
      subject->generated = true;
      values.push_back(subject);
    }
    const Datum& at = *clause_.items[0];
    goals_.push_back(x_.callBuiltin(at, "==", x_.exprs({tuple(at, terms), tuple(at, values)})));
    for (const Datum* goal : clause_.items.subspan(1)) goals_.push_back(x_.expand(*goal, scope_));
    fresh->goals = x_.program().arena.copy(goals_);
    return fresh;
  }

  /// The same as text, in terms of the `fresh` and `==` that are visible at `keyword`.
  const Datum* spell(Builder& build, const Datum& keyword, Items subjects, Items patterns,
                     const Datum* values) {
    if (mentionsAny(*clause_.items[0], "? ??")) unsupported("this pattern, with this miniKanren,");
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      if (!namesTarget(*patterns[index], *subjects[index])) collect(*patterns[index]);
    }
    std::vector<const Datum*> distinct;
    for (auto name = variables_.begin(); name != variables_.end(); ++name) {
      x_.data().spend(variables_.size() / 64);
      const auto isSame = [&](const Datum* other) { return sameIdentifier(**name, *other); };
      if (std::none_of(name + 1, variables_.end(), isSame)) distinct.push_back(*name);
    }
    const Datum* unify =
        build({build.nameLike(keyword, "=="), build({"quasiquote", build({patterns})}), values});
    return build(
        {build.nameLike(keyword, "fresh"), build({distinct}), unify, clause_.items.subspan(1)});
  }

 private:
  /// The name in `,x` or in `,(? constraint x)`, given what follows the comma.
  static const Datum& variableOf(const Datum& operand) {
    const bool constrained = operand.startsWith("?") && operand.items.size() == 3;
    const Datum& name = constrained ? *operand.items[2] : operand;
    if (!name.isSymbol()) {
      malformed(operand, format("in a `matche` pattern a comma goes before a name, not before {}",
                                shown(operand)));
    }
    return name;
  }

  /// A whole pattern that names its own subject stands for that subject.
  static bool namesTarget(const Datum& pattern, const Datum& subject) {
    return isTagged(pattern, "unquote") && sameIdentifier(variableOf(*pattern.items[1]), subject);
  }

  void collect(const Datum& written) {
    x_.data().spend();
    if (isTagged(written, "unquote")) return variables_.push_back(&variableOf(*written.items[1]));
    if (!written.isList()) return;
    const Datum& pattern = withUnquotedTail(x_.data(), written);
    for (const Datum* item : pattern.items) collect(*item);
    if (pattern.tail != nullptr) collect(*pattern.tail);
  }

  /// A repeated variable is bound at its first place, but made in the order of its last.
  core::Bindings bindVariables() {
    std::vector<const core::Binding*> each;
    for (const Datum* name : variables_) {
      const bool isWildcard = name->isSymbol("??");
      const Datum& bound = isWildcard ? *x_.builder(*name).name("_") : *name;
      if (isWildcard) wildcards_.push_back(&bound);
      const Entry* known = Scopes::findIn(scope_, {bound.name, bound.mark});
      core::Binding* binding = known != nullptr ? known->meaning->binding
                                                : x_.bind(bound, core::BindingKind::Logic, scope_);
      binding->fromPattern = true;
      each.push_back(binding);
    }
    std::unordered_set<const core::Binding*> seen;
    std::vector<const core::Binding*> distinct;
    for (std::size_t index = each.size(); index-- > 0;) {
      if (seen.insert(each[index]).second) distinct.push_back(each[index]);
    }
    std::ranges::reverse(distinct);
    const core::Bindings bindings = x_.program().arena.copy(distinct);
    x_.noteScope(clause_, bindings);
    return bindings;
  }

  core::Expr* expandHole(const Datum& operand) {
    const Datum* name = &variableOf(operand);
    if (name->isSymbol("??") && nextWildcard_ < wildcards_.size()) {
      name = wildcards_[nextWildcard_++];
    }
    if (operand.isList()) {
      goals_.push_back(x_.expand(*x_.builder(operand)({operand.items[1], name}), scope_));
    }
    Meaning& meaning = x_.names().resolve(*name, scope_);
    const bool bindsHere = meaning.binding->fromPattern && meaning.binding->span == name->span;
    return bindsHere ? x_.reference(*name, meaning) : x_.expand(*name, scope_);
  }

  const core::Expr* tuple(const Datum& at, const std::vector<const core::Expr*>& items) {
    if (items.size() == 1) return items[0];
    if (items.empty()) return x_.callBuiltin(at, "list", {});
    auto* list = x_.generated<core::List>(at);
    list->items = x_.program().arena.copy(items);
    list->quoting = core::Quoting::Pattern;
    return list;
  }

  Expander& x_;
  const Datum& clause_;
  Scope& outer_;
  Scope& scope_;
  std::vector<const Datum*> variables_;
  std::vector<const Datum*> wildcards_;
  std::size_t nextWildcard_ = 0;
  std::vector<const core::Expr*> goals_;
};

/// Each clause starts with a list of one pattern a subject, or, if `bare`, with the one pattern.
core::Expr* expandMatcheClauses(Expander& x, const Datum& form, Items subjects, bool bare,
                                Items lines, Scope& scope) {
  const Expander::Deeper deeper(x, 4);
  const Counted delayed(x.names().delay, x.queries == 0);
  x.evidence.laterEdition = true;
  // Where `conde` is the user's own macro, goals are Scheme procedures, and so must this one be.
  Builder build = x.builder(form);
  const Datum* conde = build.nameLike(*form.items[0], "conde");
  const bool isNative = x.names().resolve(*conde, scope).kind != Meaning::Kind::Macro;
  const Datum* values = build.temporary();
  std::vector<const Datum*> spelled;
  const auto clauses = x.allocate<core::Clause>(lines.size());
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Datum& line = x.data().flattened(*lines[index]);
    const Items patterns = bare ? line.items.first(1) : x.data().flattened(*line.items[0]).items;
    if (patterns.size() != subjects.size()) {
      malformed(*line.items[0],
                format("this clause has {} for {}", counted(patterns.size(), "pattern"),
                       counted(subjects.size(), "subject")));
    }
    MatcheClause clause(x, line, scope);
    if (isNative) {
      clauses[index] = {x.data().written(line).span, x.exprs({clause.expand(subjects, patterns)})};
    } else {
      spelled.push_back(build({clause.spell(build, *form.items[0], subjects, patterns, values)}));
    }
  }
  if (!isNative) {
    const Datum* binding = build({values, build({"list", subjects})});
    return x.expand(*build({"let", build({binding}), build({conde, spelled})}), scope);
  }
  auto* choice = x.node<core::Disjunction>(form);
  choice->clauses = clauses;
  return choice;
}

/// Whether every clause starts with a list of patterns.
bool hasPatternLists(Expander& x, const Datum& form, Items lines) {
  bool all = true;
  for (const Datum* written : lines) {
    const Datum& line = x.data().flattened(*written);
    if (!line.isProperList() || line.items.empty()) misshapen(form, &line);
    all &=
        x.data().flattened(*line.items[0]).isProperList() && !isTagged(*line.items[0], "unquote");
  }
  return all;
}

core::Expr* expandMatche(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1);
  const Datum& written = x.data().flattened(*form.items[1]);
  const Items lines = form.items.subspan(2);
  const bool bare =
      !hasPatternLists(x, form, lines) || !written.isProperList() || written.abbreviated;
  const Items subjects = bare ? form.items.subspan(1, 1) : written.items;
  if (std::ranges::all_of(subjects, [](const Datum* each) { return each->isSymbol(); })) {
    return expandMatcheClauses(x, form, subjects, bare, lines, scope);
  }
  Builder build = x.builder(form);
  std::vector<const Datum*> names;
  std::vector<const Datum*> pairs;
  for (const Datum* subject : subjects) {
    names.push_back(subject->isSymbol() ? subject : build.temporary());
    if (!subject->isSymbol()) pairs.push_back(build({names.back(), subject}));
  }
  const Datum* named = build({form.items[0], bare ? names[0] : build({names}), lines});
  return x.expand(*build({"let", build({pairs}), named}), scope);
}

/// A procedure whose body matches its parameters.
core::Lambda* expandMatchingLambda(Expander& x, const Datum& form, const Datum& formals,
                                   Scope& outer) {
  const Items lines = form.items.subspan(2);
  if (!formals.isProperList() || !hasPatternLists(x, form, lines)) misshapen(form);
  Scope& scope = x.openScope(outer);
  core::Lambda* lambda = openLambda(x, formals, form, scope);
  const Counted delayed(x.names().delay);
  // The parameters are named once, so their uses as subjects are not the user's occurrences.
  std::vector<const Datum*> subjects;
  for (const Datum* formal : formals.items) {
    Datum unwritten = *formal;
    unwritten.span.end = unwritten.span.begin;
    subjects.push_back(&x.data().atom(unwritten));
  }
  lambda->body = expandMatcheClauses(x, form, subjects, false, lines, scope);
  return lambda;
}

core::Expr* expandLambdae(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2);
  return expandMatchingLambda(x, form, *form.items[1], scope);
}

core::Expr* expandDefmatche(Expander& x, const Datum& form, Scope& scope) {
  core::Lambda* lambda = expandMatchingLambda(x, form, relationFormals(x, form), scope);
  lambda->body = makeRelationBody(x, form, x.exprs({lambda->body}));
  return lambda;
}

constexpr Form matcheFormTable[] = {
    {"(matche (x ...) ((pattern ...) goal ...) ...)",
     "A conde whose clauses first unify the subjects with patterns.", Form::Role::Goal,
     expandMatche},
    {"(lambdae (x ...) ((pattern ...) goal ...) ...)", "A relation that matches its arguments.",
     Form::Role::Expression, expandLambdae},
    {"(defmatche (name x ...) ((pattern ...) goal ...) ...)",
     "Defines a relation that matches its arguments.", Form::Role::Definition, expandDefmatche},
};

}  // namespace

std::span<const Form> matcheForms() { return matcheFormTable; }

}  // namespace relata::expand
