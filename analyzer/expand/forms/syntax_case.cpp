#include "expand/forms/syntax_case.h"

#include <algorithm>
#include <vector>

#include "base/text.h"
#include "expand/forms/quoting.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

const Datum& rewriteSyntaxCase(Expander& x, const Datum& form, Scope& scope) {
  Macro macro = patternSettingOf(x, form, scope);
  requireParts(form, 2);
  if (!form.items[2]->isProperList()) misshapen(form, form.items[2]);
  macro.literals = form.items[2]->items;
  Builder build = x.builder(form);
  std::vector<const Datum*> clauses;
  for (const Datum* written : form.items.subspan(3)) {
    const Datum& clause = x.data().flattened(*written);
    const Items parts = clause.items;
    if (!clause.isProperList() || parts.size() < 2 || parts.size() > 3) misshapen(form, &clause);
    const Datum* fender = parts.size() == 3 ? parts[1] : build.boolean(true);
    const Datum* body = build({"and", fender, build({"lambda", build({}), parts.back()})});
    clauses.push_back(syntaxClause(x, build, macro, *parts[0], *body));
  }
  return *build({"%syntax-case", form.items[1], clauses});
}

core::Expr* expandPatternLambda(Expander& x, const Datum& form, Scope& outer) {
  const PatternVariables& variables =
      x.proceduralMacros().syntaxObjects().text(*form.items[1]).variables;
  Scope& scope = x.openScope(outer);
  const auto parameters = x.allocate<const core::Binding*>(variables.size());
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Datum& name = *variables[index].name;
    parameters[index] = x.bind(name, core::BindingKind::Parameter, scope);
    x.names().resolve(name, scope).patternDepth =
        static_cast<std::uint16_t>(variables[index].depth);
  }
  auto* lambda = x.node<core::Lambda>(form);
  lambda->parameters = parameters;
  lambda->body = x.expand(*form.items[2], scope);
  return lambda;
}

template <bool HasVariables>
const Datum& rewriteTemplate(Expander& x, const Datum& form, Scope& scope) {
  const Macro macro = patternSettingOf(x, form, scope);
  requireParts(form, 1, 1);
  const Datum& output = *form.items[1];
  PatternVariables variables;
  std::vector<const Datum*> names;
  walkDatum(output, [&](const Datum& name) {
    x.data().spend();
    if (name.isSymbol("~?") || name.isSymbol("~@")) unsupported(shown(name) + " in a template");
    const auto isSame = [&](const Datum* each) { return sameIdentifier(*each, name); };
    if (!HasVariables || !name.isSymbol() || std::ranges::any_of(names, isSame)) return;
    if (const auto depth = x.names().resolve(name, scope).patternDepth) {
      variables.push_back({&name, *depth});
      names.push_back(&name);
    }
  });
  if (output.isSymbol() && !variables.empty() && variables[0].depth == 0) return output;
  const std::size_t number = x.proceduralMacros().syntaxObjects().add(
      {HasVariables ? macro : Macro{.scope = macro.scope}, &output, variables});
  Builder build = x.builder(form);
  return *build({"%fill-template", build.integer(number), names});
}

/// Puts a new pattern variable in the place of each `unsyntax` of a template.
class Unsyntaxer {
 public:
  Unsyntaxer(Expander& expander, Builder& build) : x_(expander), build_(build) {}

  /// `level` counts the inner `quasisyntax` forms around `datum`.
  const Datum* replace(const Datum& written, std::size_t level) {
    if (written.items.empty()) return &written;
    const Datum& datum =
        level == 0 ? withSingleOperands(x_, written, "unsyntax unsyntax-splicing") : written;
    x_.data().spend(datum.items.size());
    if (isTagged(datum, "unsyntax") && level == 0) return bind(*datum.items[1], false);
    if (isTagged(datum, "quasisyntax")) ++level;
    if (level > 0 && (isTagged(datum, "unsyntax") || isTagged(datum, "unsyntax-splicing"))) --level;
    std::vector<const Datum*> items;
    const Datum* tail = datum.tail;
    for (std::size_t index = 0; index < datum.items.size(); ++index) {
      const Datum& item = *datum.items[index];
      if (index > 0 && index + 2 == datum.items.size() && item.isSymbol("unsyntax")) {
        tail = &x_.data().after(datum, index);
        break;
      }
      if (level == 0 && isTagged(item, "unsyntax-splicing")) {
        items.push_back(bind(*item.items[1], true));
        items.push_back(build_.name("..."));
      } else {
        items.push_back(replace(item, level));
      }
    }
    return build_.like(datum, items, tail != nullptr ? replace(*tail, level) : nullptr);
  }

  /// As `with-syntax` takes them.
  std::vector<const Datum*> bindings;

 private:
  const Datum* bind(const Datum& expression, bool splices) {
    const Datum* name = build_.temporary();
    bindings.push_back(build_({splices ? build_({name, "..."}) : name, &expression}));
    return name;
  }

  Expander& x_;
  Builder& build_;
};

const Datum& rewriteQuasisyntax(Expander& x, const Datum& form, Scope& scope) {
  patternSettingOf(x, form, scope);
  requireParts(form, 1, 1);
  Builder build = x.builder(form);
  Unsyntaxer unsyntaxer(x, build);
  const Datum* output = unsyntaxer.replace(*form.items[1], 0);
  return *build({"with-syntax", build({unsyntaxer.bindings}), build({"syntax", output})});
}

const Datum& rewritePatternDefinition(Expander& x, const Datum& form, Scope& scope) {
  const Macro setting = patternSettingOf(x, form, scope);
  requireParts(form, 2, 2);
  const PatternVariables variables = variablesOfPattern(setting, *form.items[1]);
  Builder build = x.builder(form);
  std::vector<const Datum*> names;
  std::vector<const Datum*> notes;
  for (const PatternVariable& variable : variables) {
    names.push_back(variable.name);
    notes.push_back(
        build({"%note-pattern-variable", variable.name, build.integer(variable.depth)}));
  }
  const Datum* values =
      build({"with-syntax", build({build({form.items.subspan(1)})}), build({"values", names})});
  return *build({"begin", build({"define-values", build({names}), values}), notes});
}

/// Comes right after the definition of the variable.
const Datum& notePatternVariable(Expander& x, const Datum& form, Scope& scope) {
  x.names().resolve(*form.items[1], scope).patternDepth =
      static_cast<std::uint16_t>(form.items[2]->integer);
  return *x.builder(form)({"begin"});
}

constexpr Form syntaxCaseFormTable[] = {
    {"(define/with-syntax pattern value)", "Defines pattern variables, in a macro of Racket.",
     Form::Role::Definitions, nullptr, rewritePatternDefinition},
    {"(%note-pattern-variable name depth)", "", Form::Role::Definitions, nullptr,
     notePatternVariable},
    {"(syntax-case input (literal ...) (pattern [test] output) ...)",
     "Takes syntax apart, in a macro.", Form::Role::Rewrite, nullptr, rewriteSyntaxCase},
    {"(%pattern-lambda number body)", "", Form::Role::Expression, expandPatternLambda},
    {"(syntax template)", "Builds syntax from pattern variables; written #'template.",
     Form::Role::Rewrite, nullptr, rewriteTemplate<true>},
    {"(quote-syntax datum)", "The datum as syntax.", Form::Role::Rewrite, nullptr,
     rewriteTemplate<false>},
    {"(quasisyntax template)", "Like syntax, with the value of each part that has #, before it.",
     Form::Role::Rewrite, nullptr, rewriteQuasisyntax},
};

}  // namespace

Macro patternSettingOf(Expander& x, const Datum& form, Scope& scope) {
  static const Symbol dots("...");
  const std::string_view written = headOf(x.data().written(form));
  x.requireEvaluation(format("`{}`", written.empty() ? headOf(form) : written));
  return {.ellipsis = dots, .scope = &x.proceduralMacros().scopeOfTemplates(scope)};
}

const Datum* syntaxClause(Expander& x, Builder& build, const Macro& setting, const Datum& pattern,
                          const Datum& body) {
  const Datum* number = build.integer(x.proceduralMacros().syntaxObjects().add(
      {setting, &pattern, variablesOfPattern(setting, pattern)}));
  return build({"cons", number, build({"%pattern-lambda", number, &body})});
}

std::span<const Form> syntaxCaseForms() { return syntaxCaseFormTable; }

}  // namespace relata::expand
