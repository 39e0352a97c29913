#include <algorithm>

#include "base/text.h"
#include "expand/scopes/datum_factory.h"
#include "expand/scopes/definers.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// The `(load "path")` that an import of the entry is, or null.
const Datum* loadFormOf(const Document& entry, const Import& import) {
  const Datum* form = writtenAt(entry, import.span).parent;
  return form != nullptr && expand::isAmong(headOf(*form), "load load-relative") ? form : nullptr;
}

/// The entry's first use of a name that only `loaded` can have given it, or null.
const Occurrence* firstUseOf(const Program& program, const Document& loaded) {
  // The solver stands in for a miniKanren's own names, whichever import brought them.
  const bool mayHaveAnother = std::ranges::any_of(program.imports, [&](const Import& import) {
    return import.span.file == program.entry->file.get() &&
           loadFormOf(*program.entry, import) == nullptr &&
           (import.file != nullptr || import.isInstalledMiniKanren);
  });
  const auto definitions = expand::definitionsAmong(loaded.forms);
  const Occurrence* first = nullptr;
  for (const Occurrence& use : program.occurrences) {
    const core::Binding& binding = *use.binding;
    if (use.span.file != program.entry->file.get() || use.role != Occurrence::Role::Use) continue;
    const bool isItsOwn =
        binding.span ? binding.span.file == loaded.file.get() && binding.definitions.size() < 2
                     : !mayHaveAnother && findGoalDescription(binding.name.text()) != nullptr &&
                           definitions.contains(binding.name);
    if (isItsOwn && (first == nullptr || use.span.begin < first->span.begin)) first = &use;
  }
  return first;
}

void checkLoadInModule(Context& context) {
  const Program& program = context.program;
  const Document& entry = *program.entry;
  if (!expand::isAmong(entry.language.text(), "racket racket/base scheme scheme/base mzscheme"))
    return;
  for (const Import& import : program.imports) {
    if (import.file == nullptr || import.span.file != entry.file.get()) continue;
    const Datum* form = loadFormOf(entry, import);
    const auto loaded = std::ranges::find_if(
        program.documents, [&](const auto& each) { return each->file.get() == import.file; });
    if (form == nullptr || loaded == program.documents.end()) continue;
    const Occurrence* use = firstUseOf(program, **loaded);
    if (use == nullptr) continue;
    const std::string cure = (*loaded)->language ? "require" : "include";
    Diagnostic& diagnostic = context.report(
        form->span, format("`load` gives a Racket module no names, so {} is unbound; use `{}`",
                           inBackticks(use->span), cure));
    diagnostic.notes.push_back({use->span, "Racket stops here"});
    // The smaller languages lack `include`.
    if (cure == "require" || expand::isAmong(entry.language.text(), "racket scheme")) {
      diagnostic.fixes.push_back({format("Change to `{}`", cure), {{form->items[0]->span, cure}}});
    }
  }
}

}  // namespace

const Rule loadInModuleRule = {
    .name = "load-in-module",
    .severity = Severity::Warning,
    .summary = "A Racket module that uses names from a file that it `load`s.",
    .explanation = R"(
Racket resolves every name of a `#lang` module before it runs any of it, and `load` comes too late.
Use `require` for another module, and `include` for plain Scheme text. The rule is silent when the
module uses none of the file's names.

The unsafe fix changes the word.
)",
    .bad = R"(
#lang racket
(load "mk.scm")
(run* (q) (== q 'tea))
)",
    .good = R"(
#lang racket
(include "mk.scm")
(run* (q) (== q 'tea))
)",
    .check = checkLoadInModule,
};

}  // namespace relata::rules
