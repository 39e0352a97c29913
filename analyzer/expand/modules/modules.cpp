#include "expand/modules/modules.h"

#include <algorithm>
#include <string>

#include "base/text.h"
#include "expand/modules/imports.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

class Exporter {
 public:
  Exporter(Expander& expander, const Module& module) : x_(expander), module_(module) {}

  void add(const Datum& specification, std::vector<Export>& out) {
    if (specification.isSymbol()) return addName(specification, specification, out);
    const std::string_view head = headOf(specification);
    const Items rest = specification.items.subspan(head.empty() ? 0 : 1);
    if (head == "all-defined-out") {
      addDefined(out, "");
    } else if (head == "all-from-out") {
      for (const Datum* source : rest) addImported(*source, out);
    } else if (head == "struct-out" && rest.size() == 1) {
      addDefined(out, rest[0]->name.text());
    } else if (head == "rename" && rest.size() == 2 && rest[0]->isSymbol()) {
      addName(*rest[0], *rest[1], out);
    } else if (isAmong(head, "rename-out rename contract-out")) {
      for (const Datum* pair : rest) addPair(pair->items, head == "contract-out", out);
    } else if (isAmong(head, "except-out prefix-out") && !rest.empty()) {
      addAltered(head == "prefix-out", rest, out);
    } else if (isAmong(head, "combine-out protect-out")) {
      for (const Datum* part : rest) add(*part, out);
    } else if (!isPhaseShift(head)) {
      // Chez Scheme exports `(macro helper ...)`; anything else is unknown.
      if (!head.empty()) addName(*specification.items[0], *specification.items[0], out);
      x_.program().hasUnknownNames |= x_.program().host == Host::Racket;
    }
  }

  /// All the module's own names, or those of one record type.
  void addDefined(std::vector<Export>& out, std::string_view record) const {
    const Entry* predicate = Scopes::findIn(*module_.scope, {Symbol(format("{}?", record))});
    const Datum* declaration = predicate != nullptr ? declarationOf(*predicate->meaning) : nullptr;
    for (Entry* entry = module_.scope->entries; entry != nullptr; entry = entry->next) {
      const bool isLatest = Scopes::findIn(*module_.scope, {entry->name, entry->mark}) == entry;
      if (entry->imported || entry->mark != 0 || !isLatest) continue;
      if (record.empty() || entry->name == record ||
          (declaration != nullptr && declarationOf(*entry->meaning) == declaration)) {
        out.push_back({entry->name, entry->meaning});
      }
    }
  }

 private:
  /// The form that the user wrote to define a variable; null for anything else.
  const Datum* declarationOf(const Meaning& meaning) const {
    return meaning.definition != nullptr ? &x_.data().written(*meaning.definition->form) : nullptr;
  }

  void addName(const Datum& inner, const Datum& outer, std::vector<Export>& out) {
    if (!inner.isSymbol() || !outer.isSymbol()) return;
    Meaning& meaning = x_.names().resolve(inner, *module_.scope);
    if (meaning.kind == Meaning::Kind::Unbound) return;
    x_.names().note(inner, meaning);
    out.push_back({outer.name, &meaning});
  }

  void addPair(Items pair, bool hasContract, std::vector<Export>& out) {
    if (pair.size() < 2) return;
    if (hasContract && pair[0]->isSymbol("struct")) return addDefined(out, pair[1]->name.text());
    if (pair.size() > 2 && pair[0]->isSymbol("rename")) return addName(*pair[1], *pair[2], out);
    addName(*pair[0], *pair[hasContract ? 0 : 1], out);
  }

  void addImported(const Datum& source, std::vector<Export>& out) const {
    for (const ImportSet& set : module_.imports) {
      if (sameDatum(*set.source, source)) out.insert(out.end(), set.names.begin(), set.names.end());
    }
  }

  void addAltered(bool prefixes, Items parts, std::vector<Export>& out) {
    std::vector<Export> first;
    std::vector<Export> others;
    if (!prefixes) add(*parts[0], first);
    for (const Datum* part : parts.subspan(1)) add(*part, others);
    for (const Export& each : prefixes ? others : first) {
      if (prefixes) {
        out.push_back(
            {Symbol(format("{}{}", parts[0]->name.text(), each.name.text())), each.meaning});
      } else if (std::ranges::find(others, each.name, &Export::name) == others.end()) {
        out.push_back(each);
      }
    }
  }

  Expander& x_;
  const Module& module_;
};

template <ImportSyntax Syntax>
void declareImport(Loader& loader, const Datum& form, const FormPosition& place) {
  for (const Datum* specification : form.items.subspan(1)) {
    importInto(loader, *specification, Syntax, place);
  }
}

/// There is one namespace, the top level.
void declareNamespaceRequire(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1, 2);
  const Datum& argument = *form.items[1];
  const bool isQuoted = isTagged(argument, "quote");
  if (!isQuoted && argument.kind != DatumKind::String)
    unsupported("`namespace-require` of a computed path");
  importInto(loader, isQuoted ? *argument.items[1] : argument, ImportSyntax::Require, place);
}

void declareProvide(Loader& /*loader*/, const Datum& form, const FormPosition& place) {
  std::vector<const Datum*>& provides = place.module->provides;
  provides.insert(provides.end(), form.items.begin() + 1, form.items.end());
}

void declareProvideWithContracts(Loader& loader, const Datum& form, const FormPosition& place) {
  place.module->provides.push_back(
      loader.expander().builder(form)({"contract-out", form.items.subspan(1)}));
}

/// What the forms of the submodule `name` count as. One that is required runs with its user.
Submodule roleOfSubmodule(Loader& loader, std::string_view name, const FormPosition& place) {
  const Submodule outer = loader.topLevel().submodule;
  if (outer != Submodule::None || loader.expander().program().host != Host::Racket ||
      !isAmong(name, "main test")) {
    return outer;
  }
  bool isRequired = false;
  for (const Datum* form : place.document->forms) {
    walkDatum(*form, [&](const Datum& path) {
      isRequired |= path.startsWith("submod") && path.items.size() > 2 &&
                    path.items.back()->isSymbol(name) &&
                    (path.items[1]->text == "." || path.items[1]->text == "..");
      isRequired |=
          path.startsWith("require") && std::ranges::any_of(path.items, [&](const Datum* item) {
            return isTagged(*item, "quote") && item->items[1]->isSymbol(name);
          });
    });
  }
  return isRequired ? outer : name == "main" ? Submodule::Main : Submodule::Test;
}

Module& openSubmodule(Loader& loader, std::string_view name, Scope* outer,
                      const FormPosition& place) {
  Module& module = loader.openModule(outer, place.module);
  place.module->submodules[std::string(name)] = &module;
  return module;
}

void declareLibrary(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1);
  const std::string path = libraryPath(*form.items[1]);
  Module& library = openSubmodule(loader, path, nullptr, place);
  if (form.startsWith("library") && place.origin == Origin::Required) {
    loader.topLevel().runOnFirstUse(*library.scope);
  }
  loader.scanModule(library, form.items.subspan(2), place);
  loader.libraries[path] = &library;
}

/// Racket's `(module name language ...)`, or Chez Scheme's `(module name (export ...) ...)`, where
/// the name may be left out to import it at once.
void declareModule(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, form.items.size() > 1 && form.items[1]->isList() ? 1 : 2);
  const bool isNamed = !form.items[1]->isList();
  const Datum& second = *form.items[isNamed ? 2 : 1];
  const bool listsExports = second.isList() && !second.abbreviated;
  Module& module = openSubmodule(loader, form.items[1]->name.text(),
                                 listsExports ? place.module->scope : nullptr, place);
  FormPosition inner = place;
  inner.module = &module;
  if (listsExports) {
    module.provides.assign(second.items.begin(), second.items.end());
  } else if (second.isSymbol("*")) {
    module.exportsAll = true;
  } else {
    importInto(loader, second, ImportSyntax::Require, inner);
  }
  // In a file that is one `module` form, that is the file's module, whatever its name.
  const bool isWholeFile = place.document->forms.size() == 1 && !place.document->language;
  const Replaced role(
      loader.topLevel().submodule,
      roleOfSubmodule(loader, isWholeFile ? "" : form.items[1]->name.text(), place));
  loader.scanModule(module, form.items.subspan(isNamed ? 3 : 2), inner);
  if (isNamed) return;
  for (const Export& each : module.exports) {
    loader.topLevel().bind(*place.module->scope, {each.name}, *each.meaning);
  }
}

void declarePostponed(Loader& /*loader*/, const Datum& form, const FormPosition& place) {
  requireParts(form, form.startsWith("module*") ? 2 : 1);
  const bool onlyRunsAlone = isAmong(form.items[1]->name.text(), "test main");
  if (onlyRunsAlone && (place.origin == Origin::Required || place.origin == Origin::Context))
    return;
  place.module->postponed.push_back(&form);
}

/// Guile's module header. Such a file exports all that it defines, here.
void declareGuileModule(Loader& loader, const Datum& form, const FormPosition& place) {
  for (std::size_t index = 2; index + 1 < form.items.size(); ++index) {
    if (form.items[index]->name != "use-module") continue;
    importInto(loader, *form.items[index + 1], ImportSyntax::Library, place);
  }
}

constexpr Form moduleFormTable[] = {
    declaration("(require module ...)", "Imports Racket modules.",
                declareImport<ImportSyntax::Require>),
    declaration("(namespace-require 'module)", "Imports a Racket module at the top level.",
                declareNamespaceRequire),
    declaration("(import library ...)", "Imports libraries.", declareImport<ImportSyntax::Library>),
    declaration("(use-modules library ...)", "Imports Guile modules.",
                declareImport<ImportSyntax::Library>),
    declaration("(use library ...)", "Imports Chicken extensions.",
                declareImport<ImportSyntax::Library>),
    declaration("(provide name ...)", "Exports names from a Racket module.", declareProvide),
    declaration("(provide/contract (name contract) ...)",
                "Exports names; contracts are not checked.", declareProvideWithContracts),
    declaration("(export name ...)", "Exports names from a library.", declareProvide),
    declaration("(library (name ...) (export name ...) (import library ...) form ...)",
                "An R6RS library.", declareLibrary),
    declaration("(define-library (name ...) declaration ...)", "An R7RS library.", declareLibrary),
    declaration("(module name language form ...)", "A module inside a file.", declareModule),
    declaration("(module+ name form ...)", "Adds to a submodule that sees this module's names.",
                declarePostponed),
    declaration("(module* name #f form ...)", "A submodule that sees this module's names.",
                declarePostponed),
    declaration("(define-module (name ...) option ...)", "", declareGuileModule),
};

}  // namespace

std::vector<Export> exportsOf(Expander& expander, const Module& module) {
  Exporter exporter(expander, module);
  std::vector<Export> exports;
  if (module.exportsAll) exporter.addDefined(exports, "");
  for (const Datum* specification : module.provides) exporter.add(*specification, exports);
  return exports;
}

void scanPostponed(Loader& loader, Module& module, const FormPosition& place) {
  std::vector<std::string_view> names;
  std::map<std::string_view, std::vector<const Datum*>> bodies;
  for (const Datum* form : module.postponed) {
    const std::string_view name = form->items[1]->name.text();
    if (!bodies.contains(name)) names.push_back(name);
    const Items body = form->items.subspan(form->startsWith("module*") ? 3 : 2);
    std::vector<const Datum*>& forms = bodies[name];
    forms.insert(forms.end(), body.begin(), body.end());
  }
  for (const std::string_view name : names) {
    const Expander::Deeper deeper(loader.expander());
    const Replaced role(loader.topLevel().submodule, roleOfSubmodule(loader, name, place));
    loader.scanModule(openSubmodule(loader, name, module.scope, place), bodies[name], place);
  }
}

std::span<const Form> moduleForms() { return moduleFormTable; }

}  // namespace relata::expand
