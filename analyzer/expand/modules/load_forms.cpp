#include "expand/modules/load_forms.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/modules/context.h"
#include "expand/modules/imports.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

template <Loader::Search Where>
void declareLoad(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1);
  // What follows the path of a `load` is an environment, but `include` takes several paths.
  const Items targets = form.items.subspan(
      1, isAmong(headOf(form), "load load-relative") ? 1 : form.items.size() - 1);
  for (const Datum* written : targets) {
    const Datum& target = isTagged(*written, "file") ? *written->items[1] : *written;
    if (target.kind != DatumKind::String && isTagged(form, "load") && loader.readsFiles()) {
      // The path is known only when the program runs.
      loader.expander().program().hasUnknownNames = true;
      return loader.topLevel().addExpression(form, *place.module->scope, place.origin);
    }
    if (target.kind != DatumKind::String)
      unsupported(format("`{}` of a computed path", headOf(form)));
    const Located located = loader.find(fileNamesLoadedAs(target.text), Where, place);
    if (located.document) {
      loader.load(target, located, place);
    } else {
      loader.reportMissing(target, located, Severity::Warning);
    }
  }
}

void declareNothing(Loader& /*loader*/, const Datum& /*form*/, const FormPosition& /*place*/) {}

/// Such code serves only procedural macros, so it is not read unless they are run.
void scanForSyntax(Loader& loader, Items forms, FormPosition place) {
  if (!loader.expander().runsMacros()) return;
  place.forSyntax = true;
  for (const Datum* form : forms) loader.scan(*form, place);
}

void declareForSyntax(Loader& loader, const Datum& form, const FormPosition& place) {
  if (form.startsWith("begin-for-syntax"))
    return scanForSyntax(loader, form.items.subspan(1), place);
  Builder build = loader.expander().builder(form);
  const Datum* inner = form.startsWith("meta") ? build({form.items.subspan(1)})
                                               : build({"define", form.items.subspan(1)});
  scanForSyntax(loader, Items(&inner, 1), place);
}

/// However the list is computed, its folders are nearly always among the strings in the form.
void declareSearchFolders(Loader& loader, const Datum& form, const FormPosition& /*place*/) {
  walkDatum(form, [&](const Datum& part) {
    if (part.kind == DatumKind::String) loader.addSearchFolder(part.text);
  });
}

void declareEvalWhen(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1);
  if (!mentionsAny(*form.items[1], "eval load")) {
    return scanForSyntax(loader, form.items.subspan(2), place);
  }
  for (const Datum* item : form.items.subspan(2)) loader.scan(*item, place);
}

constexpr Form loadFormTable[] = {
    declaration("(load \"path\")", "Evaluates a file at the top level.",
                declareLoad<Loader::Search::BesideRoot>),
    declaration("(load-relative \"path\")", "Evaluates a file that is beside this one.",
                declareLoad<Loader::Search::BesideFile>),
    declaration("(include \"path\")", "Puts a file's forms in this place.",
                declareLoad<Loader::Search::BesideFile>),
    declaration("(include-from-path \"path\")", "Includes a file from the load path.",
                declareLoad<Loader::Search::BesideRoot>),
    declaration("(eval-when (situation ...) form ...)", "", declareEvalWhen),
    declaration("(include-library-declarations \"path\")", "Includes a part of an R7RS library.",
                declareLoad<Loader::Search::BesideFile>),
    declaration("(source-directories folders)", "Says where load and include look.",
                declareSearchFolders),
    declaration("(library-directories folders)", "Says where import looks.", declareSearchFolders),
    declaration("(add-to-load-path folder)", "Says where Guile looks for modules.",
                declareSearchFolders),
    declaration("(define-for-syntax name value)", "Defines a name for macros to use.",
                declareForSyntax),
    declaration("(begin-for-syntax form ...)", "Holds code for macros to use.", declareForSyntax),
    declaration("(meta . definition)", "Defines a name for macros to use.", declareForSyntax),
    declaration("(implicit-exports flag)", "", declareNothing),
};

}  // namespace

const Datum* unconditionalLoadsOf(Expander& x, const Datum& form, Scope& scope) {
  const auto isLoad = [&](const Datum& name) {
    return name.isSymbol("load") && x.names().resolve(name, scope).form != nullptr;
  };
  if (isTagged(form, "time") && pathLoadedBy(*form.items[1]) != nullptr) return form.items[1];
  if (form.items.size() != 3 || !isLoad(*form.items[1]) || !isAmong(headOf(form), "for-each map")) {
    return nullptr;
  }
  const Datum& list = *form.items[2];
  if (!isTagged(list, "quote") && !list.startsWith("list")) return nullptr;
  Builder build = x.builder(form);
  std::vector<const Datum*> loads;
  for (const Datum* path : list.startsWith("list") ? list.items.subspan(1) : list.items[1]->items) {
    if (path->kind != DatumKind::String) return nullptr;
    loads.push_back(build({"load", path}));
  }
  return build({"begin", loads});
}

const Datum& nestedDeclaration(Loader& loader, const Form& declaration, const Datum& form) {
  Expander& x = loader.expander();
  std::vector<const Datum*> forms;
  const Items parts = form.items.subspan(1);
  const auto isBuiltIn = [](const Datum* name) { return isListedLibrary(libraryPath(*name)); };
  // Whatever is refused below may define names.
  const bool wasUnknown = std::exchange(x.program().hasUnknownNames, true);
  if (declaration.name() == "load" && parts.size() == 1) {
    loader.readNamedSources();
    x.requireEvaluation("`load` inside another form");
    Builder build = x.builder(form);
    return *build({"eval", build({"list", build({"quote", "load"}), parts[0]})});
  }
  if (declaration.name() == "include") {
    for (const Datum* target : parts) {
      const Items included = loader.includeNested(*target);
      forms.insert(forms.end(), included.begin(), included.end());
    }
  } else if (declaration.name() != "import" || !std::ranges::all_of(parts, isBuiltIn)) {
    unsupported(format("`{}` inside another form", declaration.name()));
  }
  x.program().hasUnknownNames = wasUnknown;
  return *x.builder(form)({"begin", forms});
}

std::span<const Form> loadForms() { return loadFormTable; }

}  // namespace relata::expand
