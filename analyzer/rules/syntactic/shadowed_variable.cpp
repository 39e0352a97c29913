#include <algorithm>

#include "base/text.h"
#include "rules/list.h"
#include "rules/macro_uses.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// Where a pattern variable is written: its `matche`, and its clause's whole pattern.
struct PatternPlace {
  const Datum* form = nullptr;
  const Datum* pattern = nullptr;
};

PatternPlace patternAround(const Document& document, const Span& variable) {
  const std::vector<const Datum*> path = dataAround(document, variable);
  for (std::size_t i = path.size(); i-- > 2;) {
    const Datum* form = path[i - 2];
    if (isMatcher(headOf(*form)) && form->items.size() > 2 &&
        path[i - 1]->items.front() == path[i]) {
      return {form, path[i]};
    }
  }
  return {};
}

bool isMatchedBy(const Datum& form, Symbol name) {
  const Datum& subjects = *form.items[1];
  const auto isName = [name](const Datum* datum) {
    return datum->isSymbol() && datum->name == name;
  };
  return isName(&subjects) || std::any_of(subjects.items.begin(), subjects.items.end(), isName);
}

Fix unifyWithOuter(const Context& context, const Local& local, const Datum& pattern) {
  const std::string_view name = local.binding->span.text();
  std::string renamed = format("{}^", name);
  while (context.semanticIndex.lookUp(Symbol(renamed), local.outer) != nullptr ||
         pattern.span.text().find(renamed) != std::string_view::npos) {
    renamed += '^';
  }
  Fix fix{format("Unify it with the outer {}", inBackticks(name)),
          {{local.binding->span, renamed}}};
  context.semanticIndex.anyUse(*local.binding, [&](const Span& use) {
    if (use != local.binding->span && pattern.span.contains(use) && use.text() == name) {
      fix.edits.push_back({use, renamed});
    }
    return false;
  });
  fix.edits.push_back(insertAfter(pattern.span, format(" (== {} {})", renamed, name)));
  return fix;
}

void checkPatternVariable(Context& context, const Local& local) {
  const core::Binding& outer = *local.hides;
  const bool inUse =
      outer.kind == core::BindingKind::Parameter ||
      (outer.kind == core::BindingKind::Logic && context.semanticIndex.useCount(outer) > 0);
  if (!inUse) return;
  const PatternPlace place = patternAround(*context.program.entry, local.binding->span);
  // Naming a part after the whole that is being matched is an idiom.
  if (place.form == nullptr || isMatchedBy(*place.form, outer.name)) return;
  const std::string name = inBackticks(outer.name.text());
  Diagnostic& diagnostic = context.report(
      local.binding->span, format("this pattern makes a new {}, and says nothing of the {} on line "
                                  "{}; give it another name, and unify the two if they are one",
                                  name, name, outer.span.lineNumber()));
  diagnostic.notes.push_back({outer.span, "it hides this one"});
  diagnostic.fixes.push_back(unifyWithOuter(context, local, *place.pattern));
}

void reportBoundTwice(Context& context, const Local& local) {
  Diagnostic& diagnostic = context.report(
      local.binding->span, format("{} is bound twice in this list; remove or rename one",
                                  inBackticks(local.binding->name.text())));
  diagnostic.notes.push_back({local.hides->span, "it is first bound here"});
  if (local.binder->kind == core::Kind::Fresh && !local.binder->generated) {
    diagnostic.fixes.push_back({"Remove the first",
                                {removeItem(local.hides->span)},
                                !isQuotedInAnswers(context.program, local.binder->span)});
  }
}

void reportHiddenParameter(Context& context, const Local& local) {
  Diagnostic& diagnostic = context.report(
      local.binding->span, format("this new {} hides the parameter, which nothing else uses; "
                                  "remove it from `fresh`",
                                  inBackticks(local.binding->name.text())));
  diagnostic.notes.push_back({local.hides->span, "the parameter is here"});
  diagnostic.fixes.push_back({"Remove it from `fresh`", {removeItem(local.binding->span)}});
}

void checkShadowedVariable(Context& context) {
  const SemanticIndex& semanticIndex = context.semanticIndex;
  for (const Local& local : semanticIndex.locals) {
    if (local.hides == nullptr || local.exempt || local.binding->generated ||
        local.binding->name == "_") {
      continue;
    }
    if (local.binding->fromPattern) {
      checkPatternVariable(context, local);
    } else if (semanticIndex.localOf(*local.hides)->binder == local.binder) {
      if (local.binder->kind != core::Kind::Let) reportBoundTwice(context, local);
    } else if (local.binder->kind == core::Kind::Fresh && !local.binder->generated &&
               local.hides->kind == core::BindingKind::Parameter &&
               semanticIndex.useCount(*local.hides) == 0 &&
               semanticIndex.useCount(*local.binding) > 0) {
      reportHiddenParameter(context, local);
    }
  }
}

}  // namespace

const Rule shadowedVariableRule = {
    .name = "shadowed-variable",
    .severity = Severity::Warning,
    .summary = "A variable that hides another by accident.",
    .explanation = R"(
Each `,x` in a `matche` pattern is a new variable, even when an `x` is in scope, so the pattern says
nothing about the outer one. The rule also finds a name listed twice in one `fresh` or `run`, and a
`fresh` that hides a parameter which nothing else uses. It is silent when a pattern reuses the name
of a value that it matches.

Removing a name listed twice in `fresh` is a safe fix. The unsafe fixes connect the two variables.
)",
    .bad = R"(
(defrel (heado items head)
  (matche (items)
    (((,head . ,tail)))))
)",
    .good = R"(
(defrel (heado items head)
  (matche (items)
    (((,first . ,tail)) (== first head))))
)",
    .check = checkShadowedVariable,
    .changesMeaning = true,
};

}  // namespace relata::rules
