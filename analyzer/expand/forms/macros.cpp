#include "expand/forms/macros.h"

#include <algorithm>
#include <unordered_set>

#include "expand/forms/harness.h"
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
  if (isAmong(text, "defrel define-relation") && suspendsGoal(definition)) {
    const Datum& fresh = *expander.builder(name).nameLike(name, "fresh");
    const bool isNative = expander.names().resolve(fresh, scope).form != nullptr;
    return isNative && !expander.program().isImplementation ? "%suspended-defrel" : "";
  }
  const bool procedural =
      macro == nullptr || std::ranges::any_of(macro->rules, &Macro::Rule::procedural);
  return procedural && isAmong(text, "matche lambdae defmatche pmatch") ? text : "";
}

bool mentionsDefiner(const Datum& definition) {
  bool found = false;
  for (const Datum* part : definition.items.subspan(1)) {
    walkDatum(*part, [&](const Datum& datum) {
      const std::string_view name = datum.isSymbol() ? datum.name.text() : "";
      found |= name.starts_with("def") || isAmong(name, "struct require import include load");
    });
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

}  // namespace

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
  const Datum& transformer = *definition.items.back();
  if (isTagged(transformer, "make-rename-transformer") &&
      isTagged(*transformer.items[1], "syntax") && transformer.items[1]->items[1]->isSymbol()) {
    Meaning& target = names.resolve(*transformer.items[1]->items[1], scope);
    if (target.kind != Meaning::Kind::Unbound) return target;
  }
  Macro* macro = readMacro(definition, scope, expander.data(), expander.scratch());
  Meaning& meaning = names.declare(name, Meaning::Kind::Macro, core::BindingKind::Macro);
  const std::string_view namesake = builtInNamesake(expander, definition, name, macro, scope);
  if (!namesake.empty()) {
    meaning.kind = Meaning::Kind::Form;
    meaning.form = findForm(namesake);
    meaning.relational = namesake != "pmatch";
    return meaning;
  }
  if (macro != nullptr) {
    recogniseHarness(expander, name, *macro);
    if (definition.mark == 0 && name.mark == 0) expander.macros.emplace_back(macro, names.position);
  }
  meaning.macro = macro;
  if (macro == nullptr) meaning.kind = Meaning::Kind::OpaqueMacro;
  const bool transparent =
      macro != nullptr && std::ranges::none_of(macro->rules, &Macro::Rule::procedural);
  meaning.mayDefine = transparent || mentionsDefiner(definition);
  return meaning;
}

}  // namespace relata::expand
