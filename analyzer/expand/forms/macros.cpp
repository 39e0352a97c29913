#include "expand/forms/macros.h"

#include <algorithm>
#include <deque>
#include <unordered_set>
#include <vector>

#include "base/text.h"
#include "expand/scopes/syntax_rules.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

/// `(lambda (s) (lambda () (goal s)))`, with which people add `defrel` to a library without it.
bool suspendsGoal(const Datum& definition) {
  bool found = false;
  walkDatum(definition, [&](const Datum& outer) {
    const auto isLambdaOf = [](const Datum& form, std::size_t parameters) {
      return isAmong(headOf(form), "lambda λ") && form.items.size() == 3 &&
             form.items[1]->isProperList() && form.items[1]->items.size() == parameters;
    };
    if (!isLambdaOf(outer, 1) || !isLambdaOf(*outer.items[2], 0)) return;
    const Items call = outer.items[2]->items[2]->items;
    found |= call.size() == 2 && sameIdentifier(*call[1], *outer.items[1]->items[0]);
  });
  return found;
}

/// The built-in form that does what the user's macro does; empty without one.
std::string_view builtInNamesake(Expander& expander, const Datum& definition, const Datum& name,
                                 const Macro* macro, Scope& scope) {
  const std::string_view text = name.name.text();
  if (expander.options().interpretImplementation) return "";
  if (isAmong(text, "defrel define-relation") && suspendsGoal(definition)) {
    const Datum& fresh = *expander.builder(name).nameLike(name, "fresh");
    const bool isNative = expander.names().resolve(fresh, scope).form != nullptr;
    return isNative && !expander.program().isImplementation ? "%suspended-defrel" : "";
  }
  const bool procedural =
      macro == nullptr || std::ranges::any_of(macro->rules, &Macro::Rule::procedural);
  const bool isFamiliar =
      isAmong(text, "matche lambdae defmatche") || (text == "pmatch" && !expander.runsMacros());
  return procedural && isFamiliar ? text : "";
}

bool mentionsDefiner(Names& names, const Datum& definition, Scope& scope) {
  bool found = false;
  for (const Datum* part : definition.items.subspan(1)) {
    walkDatum(*part, [&](const Datum& datum) { found = found || names.mayDefine(datum, scope); });
  }
  return found;
}

void noteGlobalsIn(Names& names, const Datum& output, const std::unordered_set<Symbol>& variables,
                   Scope& scope, bool isData = false) {
  if (!isData && isTagged(output, "quote")) return;
  if (isTagged(output, "quasiquote")) isData = true;
  if (isTagged(output, "unquote") || isTagged(output, "unquote-splicing")) isData = false;
  for (const Datum* item : output.items) noteGlobalsIn(names, *item, variables, scope, isData);
  if (output.tail != nullptr) noteGlobalsIn(names, *output.tail, variables, scope, isData);
  if (isData || !output.isSymbol() || variables.contains(output.name)) return;
  const Meaning& meaning = names.resolve(output, scope);
  if (meaning.binding->span && !meaning.bundled) names.note(output, meaning);
}

/// What `transformer` gives another name to; null if it does not.
Meaning* aliasedBy(Names& names, const Datum& transformer, Scope& scope) {
  if (transformer.isSymbol()) {
    Meaning& target = names.resolve(transformer, scope);
    return target.form != nullptr || target.macro != nullptr ? &target : nullptr;
  }
  if (!isTagged(transformer, "make-rename-transformer") ||
      !isTagged(*transformer.items[1], "syntax") || !transformer.items[1]->items[1]->isSymbol()) {
    return nullptr;
  }
  Meaning& target = names.resolve(*transformer.items[1]->items[1], scope);
  return target.kind != Meaning::Kind::Unbound ? &target : nullptr;
}

/// Null when `definition` has no place for one.
Transformer* transformerOf(Expander& x, const Datum& definition, Scope& scope) {
  if (definition.items.size() < 3) return nullptr;
  const Datum& target = *definition.items[1];
  const Datum* expression = definition.items.back();
  if (target.isList()) {
    expression =
        x.builder(definition)({"lambda", &x.data().after(target, 1), definition.items.subspan(2)});
  }
  return x.scratch().make(Transformer{expression, &scope, x.names().position});
}

/// The `((name transformer) ...)` of `form`, as `define-syntax` forms.
std::vector<const Datum*> macroDefinitionsOf(Expander& x, const Datum& form) {
  requireParts(form, 1);
  const Datum& list = x.data().flattened(*form.items[1]);
  if (!list.isProperList()) misshapen(form, &list);
  std::vector<const Datum*> definitions;
  for (const Datum* written : list.items) {
    const Datum& pair = x.data().flattened(*written);
    if (!pair.isProperList() || pair.items.size() != 2 || !pair.items[0]->isSymbol()) {
      misshapen(form, &pair);
    }
    definitions.push_back(x.builder(form)({"define-syntax", pair.items}));
  }
  return definitions;
}

template <bool Recursive>
core::Expr* expandLetSyntax(Expander& x, const Datum& form, Scope& outer) {
  Scope& scope = x.openScope(outer);
  for (const Datum* definition : macroDefinitionsOf(x, form)) {
    const Datum& name = *definition->items[1];
    x.names().scopes().bind(scope, {name.name, name.mark},
                            macroDefinedBy(x, *definition, name, Recursive ? scope : outer));
  }
  return x.expandBody(form.items.subspan(2), form, scope);
}

/// `datum` with `replacement` for each identifier that is the same as `name`.
const Datum* substituted(Expander& x, const Datum& datum, const Datum& name,
                         const Datum& replacement) {
  x.data().spend();
  if (datum.items.empty()) return sameIdentifier(datum, name) ? &replacement : &datum;
  std::vector<const Datum*> items;
  for (const Datum* item : datum.items) items.push_back(substituted(x, *item, name, replacement));
  Datum copy = datum;
  if (datum.tail != nullptr) copy.tail = substituted(x, *datum.tail, name, replacement);
  if (copy.tail == datum.tail && std::ranges::equal(items, datum.items)) return &datum;
  copy.items = x.program().arena.copy(items);
  return &x.data().atom(copy);
}

bool mayEndInDefinition(Names& names, const Datum& letSyntax, Scope& scope) {
  if (letSyntax.items.size() < 3 || headOf(*letSyntax.items.back()).empty()) return false;
  const Datum& head = *letSyntax.items.back()->items[0];
  for (const Datum* binding : letSyntax.items[1]->items) {
    if (!binding->items.empty() && sameIdentifier(*binding->items[0], head))
      return mentionsDefiner(names, *binding, scope);
  }
  return names.mayDefine(head, scope);
}

/// A body that ends in a definition belongs to the scope around it, as in R6RS. The macros are
/// then defined there too, under names that nothing else can spell.
template <bool Recursive>
const Datum& spliceLetSyntax(Expander& x, const Datum& form, Scope& scope) {
  if (form.items.size() != 2 && !mayEndInDefinition(x.names(), form, scope)) return form;
  const std::vector<const Datum*> definitions = macroDefinitionsOf(x, form);
  Builder build = x.builder(form);
  std::vector<const Datum*> forms = definitions;
  forms.push_back(build({"begin", form.items.subspan(2)}));
  for (std::size_t index = 0; index < definitions.size(); ++index) {
    const Datum& name = *definitions[index]->items[1];
    Datum hidden = name;
    hidden.mark = x.data().newMark(name.mark, scope, form);
    const Datum& replacement = x.data().atom(hidden);
    forms[index] = build({"define-syntax", &replacement, forms[index]->items[2]});
    for (std::size_t at = Recursive ? 0 : definitions.size(); at < forms.size(); ++at) {
      forms[at] = substituted(x, *forms[at], name, replacement);
    }
  }
  return *build({"begin", forms});
}

core::Expr* expandFluidLetSyntax(Expander& x, const Datum& form, Scope& scope) {
  x.requireEvaluation(format("`{}`", headOf(form)));
  std::deque<Replaced<Meaning>> replaced;
  for (const Datum* definition : macroDefinitionsOf(x, form)) {
    const Datum& name = *definition->items[1];
    Meaning& meaning = x.names().resolve(name, scope);
    const bool isRepeated = std::ranges::count_if(form.items[1]->items, [&](const Datum* pair) {
                              return &x.names().resolve(*pair->items[0], scope) == &meaning;
                            }) > 1;
    if (isRepeated || meaning.binding->kind != core::BindingKind::Macro) {
      unsupported(format("`{}` of `{}`", headOf(form), name.name.text()));
    }
    replaced.emplace_back(meaning, macroDefinedBy(x, *definition, name, scope));
  }
  return x.expandBody(form.items.subspan(2), form, scope);
}

constexpr Form macroFormTable[] = {
    {"(define-syntax name (syntax-rules (literal ...) (pattern template) ...))", "Defines a macro.",
     Form::Role::DefineSyntax},
    {"(define-syntax-rule (name . pattern) template)", "Defines a macro with one pattern.",
     Form::Role::DefineSyntax},
    {"(let-syntax ((name transformer) ...) body ...)", "Binds macros.", Form::Role::Expression,
     expandLetSyntax<false>, spliceLetSyntax<false>},
    {"(letrec-syntax ((name transformer) ...) body ...)", "Binds macros that may use each other.",
     Form::Role::Expression, expandLetSyntax<true>, spliceLetSyntax<true>},
    {"(fluid-let-syntax ((name transformer) ...) body ...)",
     "Gives macros other meanings while the body is expanded.", Form::Role::Expression,
     expandFluidLetSyntax},
};

}  // namespace

std::span<const Form> macroForms() { return macroFormTable; }

void noteUnusedTemplates(Expander& expander) {
  Names& names = expander.names();
  const Counted delayed(names.delay);
  for (const auto& [macro, position] : expander.macros) {
    names.position = position;
    for (const Macro::Rule& rule : macro->rules) {
      if (rule.unvisited == nullptr) continue;
      std::unordered_set<Symbol> variables;
      walkDatum(*rule.pattern, [&](const Datum& part) {
        if (&part != rule.pattern->items[0]) variables.insert(part.name);
      });
      noteGlobalsIn(names, *rule.unvisited, variables, *macro->scope);
    }
  }
}

Meaning& macroDefinedBy(Expander& expander, const Datum& definition, const Datum& name,
                        Scope& scope) {
  Names& names = expander.names();
  if (Meaning* target = aliasedBy(names, *definition.items.back(), scope)) return *target;
  Macro* macro = readMacro(definition, scope, expander.data(), expander.scratch());
  Meaning& meaning = names.declare(name, Meaning::Kind::Macro, core::BindingKind::Macro);
  const std::string_view namesake = builtInNamesake(expander, definition, name, macro, scope);
  if (!namesake.empty()) {
    meaning.kind = Meaning::Kind::Form;
    meaning.form = findForm(namesake);
    meaning.relational = namesake != "pmatch";
    expander.program().needsEvaluation |= namesake == "pmatch";
    return meaning;
  }
  if (macro != nullptr && definition.mark == 0 && name.mark == 0)
    expander.macros.emplace_back(macro, names.position);
  meaning.macro = macro;
  const bool transparent =
      macro != nullptr && std::ranges::none_of(macro->rules, &Macro::Rule::procedural);
  if (!transparent) meaning.transformer = transformerOf(expander, definition, scope);
  const bool runs = meaning.transformer != nullptr && expander.runsMacros();
  if (macro == nullptr && !runs) meaning.kind = Meaning::Kind::OpaqueMacro;
  meaning.mayDefine = transparent || runs || mentionsDefiner(names, definition, scope);
  return meaning;
}

}  // namespace relata::expand
