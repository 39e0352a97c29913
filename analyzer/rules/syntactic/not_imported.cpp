#include <algorithm>
#include <string_view>

#include "base/text.h"
#include "expand/builtins/prelude.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/unprovided.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

std::string_view referenceOf(Dialect dialect) {
  switch (dialect) {
    case Dialect::Faster:
      return "faster-minikanren";
    case Dialect::Trs2:
      return "the second edition's `trs2-impl.scm`";
    case Dialect::Trs1:
      return "the first edition's `mk.scm`";
  }
  return {};
}

std::string_view arithmeticFileOf(Dialect dialect) {
  switch (dialect) {
    case Dialect::Faster:
      return "numbers.scm";
    case Dialect::Trs2:
      return "trs2-arith.scm";
    case Dialect::Trs1:
      return "mkprelude.scm";
  }
  return {};
}

std::string whatToImport(const Program& program, std::string_view name) {
  if (name == "succeed") return "define it as `(== #f #f)`";
  if (name == "fail") return "define it as `(== #f #t)`";
  if (isMatcher(name)) return "import `matche.scm`, which comes with faster-minikanren";
  if (const GoalDescription* goal = findGoalDescription(name)) {
    // The `faster` dialect's committed choices are not in faster-minikanren's own text.
    for (const Dialect dialect : {Dialect::Trs2, Dialect::Trs1, Dialect::Faster}) {
      if ((goal->dialects & setOf(dialect)) == 0 || dialect == program.dialect) continue;
      return format("import a miniKanren that has it, such as {}", referenceOf(dialect));
    }
    return "import the file of your miniKanren that has it";
  }
  if (expand::findInPrelude(name, program.dialect, program.host)->isArithmetic) {
    return format("import the arithmetic that comes with miniKanren, usually `{}`",
                  arithmeticFileOf(program.dialect));
  }
  return "define it as The Reasoned Schemer does, or import a file that does";
}

void reportLackingNames(Context& context, const ImportedMiniKanren& miniKanren) {
  // The file that loads this one may define a relation before any query needs it.
  const bool isLibrary = !context.program.entry->language && context.semanticIndex.queries.empty();
  for (const Occurrence& use : unprovidedNames(context.program)) {
    const std::string_view name = use.binding->name.text();
    Diagnostic& diagnostic = context.report(
        use.span, format("the miniKanren in {} does not define {}, so Scheme stops here; ",
                         inBackticks(miniKanren.fileName()), inBackticks(name)));
    if (isLibrary && use.binding->span.isBundled()) diagnostic.severity = Severity::Hint;
    if (name != "condi") {
      diagnostic.message += whatToImport(context.program, name);
      continue;
    }
    diagnostic.message += "it is from the first edition, and a later `conde` interleaves too";
    Fix fix{"Change to `conde`", {}};
    for (const Occurrence& other : context.program.occurrences) {
      const bool isNew =
          std::ranges::find(fix.edits, other.span, &TextEdit::span) == fix.edits.end();
      if (other.binding == use.binding && other.span.file == use.span.file && isNew) {
        fix.edits.push_back({other.span, "conde"});
      }
    }
    diagnostic.fixes.push_back(std::move(fix));
  }
}

/// The book prints `succeed` and `fail` as `#s` and `#u`, which are no Scheme's syntax.
void reportBookSpellings(Context& context, const ImportedMiniKanren& miniKanren) {
  const Document& entry = *context.program.entry;
  if (entry.file->text().find('#') == std::string_view::npos) return;
  Fix fix{"Write `succeed` and `fail`", {}};
  for (const auto& [goal, place] : context.semanticIndex.goals) {
    const std::string_view text = goal->span.text();
    const bool isLater = fix.edits.empty() || fix.edits.back().span.begin < goal->span.begin;
    if (isLater && (text == "#s" || text == "#u")) {
      fix.edits.push_back({goal->span, text == "#s" ? "succeed" : "fail"});
    }
  }
  if (fix.edits.empty() || miniKanren.extendsReader()) return;
  const TextEdit first = fix.edits.front();
  context
      .report(first.span, format("{} is how the book prints `{}`, and Scheme cannot read it; "
                                 "write the name",
                                 inBackticks(first.span), first.replacement))
      .fixes.push_back(std::move(fix));
}

/// Whether each pattern of a `run` or `run*` that is defined by patterns has just `(x)` at `index`.
bool takesOneListedVariable(const Datum* definition, std::size_t index) {
  if (definition == nullptr || definition->items.size() != 3) return false;
  const Datum& rules = *definition->items[2];
  if (!rules.startsWith("syntax-rules") || rules.items.size() < 3) return false;
  return std::ranges::all_of(rules.items.subspan(2), [&](const Datum* rule) {
    if (rule->items.empty() || rule->items[0]->items.size() <= index) return false;
    const Datum& variables = *rule->items[0]->items[index];
    return variables.isProperList() && variables.items.size() == 1;
  });
}

void reportQueryVariables(Context& context, const ImportedMiniKanren& miniKanren) {
  for (const auto& [run, place] : context.semanticIndex.queries) {
    if (run->generated || (run->variables.size() == 1 && !run->bareVariable) ||
        !takesOneListedVariable(miniKanren.definitionOf(Symbol(run->keyword.text())),
                                run->count != nullptr ? 2 : 1)) {
      continue;
    }
    const Span& last = run->variables.back()->span;
    Diagnostic& diagnostic = context.report(
        last, format("the {} in {} takes one variable, in parentheses, so Scheme stops here; {}",
                     inBackticks(run->keyword), inBackticks(miniKanren.fileName()),
                     run->bareVariable ? "add them"
                                       : "unify one with a list of the others, or import a later "
                                         "miniKanren"));
    if (run->bareVariable) {
      diagnostic.fixes.push_back(
          {"Add the parentheses", {insertBefore(last, "("), insertAfter(last, ")")}});
    }
  }
}

void checkNotImported(Context& context) {
  const ImportedMiniKanren miniKanren(context.program);
  if (!miniKanren) return;
  reportLackingNames(context, miniKanren);
  reportBookSpellings(context, miniKanren);
  reportQueryVariables(context, miniKanren);
}

}  // namespace

const Rule notImportedRule = {
    .name = "not-imported",
    .severity = Severity::Warning,
    .summary = "A form or relation that the imported miniKanren does not define.",
    .explanation = R"(
Relata has the forms of every dialect and the book's relations built in, and `relata run` supplies
them with a note. Your own Scheme has only what you import. The rule reports the first use of each
name that no imported file defines, the book's `#s` and `#u`, and a query whose variables the
imported `run` does not take. It is silent unless the file imports the text of a miniKanren, and
while an import is unresolved. A missing relation is a hint in a file with no query, since the file
that loads it may define it.

In the examples, `mk.scm` defines only `==`, `fresh`, `conde` and `run*`.

The unsafe fixes change `condi` to `conde`, and `#s` to `succeed`.
)",
    .bad = R"(
(load "mk.scm")
(run* (q) (condi ((== q 'tea)) ((== q 'cup))))
)",
    .good = R"(
(load "mk.scm")
(run* (q) (conde ((== q 'tea)) ((== q 'cup))))
)",
    .check = checkNotImported,
};

}  // namespace relata::rules
