#include "expand/modules/loader.h"

#include <algorithm>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "expand/forms/macros.h"
#include "expand/modules/modules.h"
#include "expand/scopes/definition.h"

namespace relata::expand {
namespace {

bool isFamiliarLanguage(std::string_view language) {
  return language.empty() ||
         isAmong(language,
                 "racket racket/base racket/load scheme scheme/base mzscheme r5rs r6rs r7rs "
                 "minikanren");
}

}  // namespace

Loader::Loader(Expander& expander, TopLevel& topLevel, const FileSystem& files,
               const ExpandOptions& options)
    : x_(expander),
      topLevel_(topLevel),
      files_(files),
      options_(options),
      entryIdentity_(files.identityOf(expander.program().entry->file->path())) {}

void Loader::scanRoot(const std::shared_ptr<const Document>& root, bool whole) {
  const bool isEntry = root == x_.program().entry;
  stopsAfterEntry_ = !whole;
  rootFolder_ = folderOf(root->file->path());
  open_.push_back({isEntry ? entryIdentity_ : files_.identityOf(root->file->path()), {}});
  Module& module = scanFileModule(root, isEntry ? Origin::Entry : Origin::Context);
  if (isEntry) entryModule_ = &module;
  afterEntry_ = false;
}

void Loader::scanAll(Items forms, const FormPosition& place) {
  for (const Datum* form : forms) {
    if (afterEntry_ && stopsAfterEntry_) return;
    if (core::Expr* refused = topLevel_.withinLimits(*form, [&] { scan(*form, place); })) {
      topLevel_.addExpanded(*refused, place.origin);
    }
  }
}

void Loader::scan(const Datum& written, const FormPosition& place) {
  using Role = Form::Role;
  const Expander::Deeper deeper(x_);
  Scope& scope = *place.module->scope;
  x_.data().spend();
  const auto [datum, form] = x_.statementOf(written, scope);
  const Role role = form != nullptr ? form->role : Role::Expression;
  const Datum* name = definedName(*datum);
  if (role == Role::Begin) {
    for (const Datum* item : datum->items.subspan(1)) scan(*item, place);
  } else if (role == Role::Declaration) {
    try {
      form->declare(*this, *datum, place);
    } catch (Refusal& refusal) {
      x_.program().hasUnknownNames = true;
      topLevel_.addExpanded(*x_.refuse(*datum, scope, std::move(refusal)), place.origin);
    }
  } else if ((role == Role::Definition || role == Role::DefineSyntax) && name != nullptr) {
    scanDefinition(*form, *datum, *name, place);
  } else if (form != nullptr && form->name() == "set!" && name != nullptr &&
             datum->items[1] == name && scope.kind == Scope::Kind::TopLevel &&
             x_.names().resolve(*name, scope).kind == Meaning::Kind::Unbound) {
    // At Chez Scheme's top level, an assignment defines a name that is new.
    scanDefinition(*findForm("define"), *datum, *name, place);
  } else {
    if (place.internal) scanned_.push_back({&x_.data().written(*datum), {}, &scope, true});
    if (place.origin == Origin::Context ? setsUpEntry(*datum) : !place.internal) {
      topLevel_.addExpression(*datum, scope, place.origin);
    }
  }
}

/// An implementation may set itself up by any expression, as by registering its constraints.
bool Loader::setsUpEntry(const Datum& expression) const {
  return !afterEntry_ &&
         (expression.startsWith("set!") ||
          (options_.interpretImplementation && !mentionsAny(expression, "run run* exit")));
}

void Loader::scanDefinition(const Form& definer, const Datum& form, const Datum& name,
                            const FormPosition& place) {
  Scope& scope = *place.module->scope;
  const Scope::Key key = {name.name, name.mark};
  if (afterEntry_ && Scopes::findIn(scope, key) != nullptr) return;
  const bool isReplaced = place.internal || place.hasOwnImplementation;
  scanned_.push_back({&x_.data().written(form), name.name, &scope, isReplaced});
  if (isReplaced && bindNative(name, place)) return;
  if (definer.role == Form::Role::Definition) {
    return topLevel_.addDefinition(definer, form, name, scope, place.origin, place.internal);
  }
  Meaning& macro = macroDefinedBy(x_, form, name, scope);
  // An alias shares the meaning of another name, which must stay as it is.
  const bool isInternal = place.internal && macro.binding->span == name.span;
  macro.internal |= isInternal;
  if (isInternal && macro.kind == Meaning::Kind::Macro && usesSearchInternals(form)) {
    macro.kind = Meaning::Kind::OpaqueMacro;
    macro.mayDefine = false;
  }
  topLevel_.bind(scope, key, macro);
}

bool Loader::bindNative(const Datum& name, const FormPosition& place) {
  const bool isNominal = detection_.implementation && detection_.implementation->isNominal;
  if (!isNativeName(name.name.text()) || (isNominal && name.isSymbol("fresh"))) return false;
  Scope& scope = *place.module->scope;
  const Scope::Key key = {name.name, name.mark};
  // Built-in names are visible anyway, so only an export or an earlier meaning needs an entry.
  if (scope.kind == Scope::Kind::Module || place.origin == Origin::Required ||
      Scopes::findIn(scope, key) != nullptr) {
    topLevel_.bind(scope, key, *x_.names().builtin(name.name));
  }
  return true;
}

Located Loader::find(std::span<const std::string> names, Search search, const FormPosition& place) {
  std::vector<std::string> folders = {folderOf(place.document->file->path()), rootFolder_};
  if (search == Search::BesideRoot) std::swap(folders[0], folders[1]);
  folders.insert(folders.end(), options_.loadPaths.begin(), options_.loadPaths.end());
  if (search == Search::BesideRoot) {
    // Such paths start from the working folder, which is often the project's top.
    folders.push_back(pathIn(rootFolder_, ".."));
    folders.push_back(pathIn(rootFolder_, "../.."));
  }
  x_.data().spend(folders.size() * names.size());
  return locate(files_, folders, names, x_.program().consultedPaths);
}

void Loader::reportMissing(const Datum& target, const Located& located, Severity severity) {
  Program& program = x_.program();
  const Span span = x_.data().written(target).span;
  const std::string name =
      target.kind == DatumKind::String ? format("`{}`", excerpt(target.text, 200)) : shown(target);
  const std::string cause = located.error.empty()
                                ? format("cannot find {}", name)
                                : format("cannot read {}: {}", name, located.error);
  program.hasUnknownNames = true;
  program.imports.push_back({span});
  program.faults.push_back({.rule = "missing-import",
                            .severity = severity,
                            .span = span,
                            .message = cause + "; the names that it may define are not checked"});
}

bool Loader::open(const Datum& target, const Located& located) {
  constexpr std::size_t mostFilesOpened = 100 * limits::importDepth;
  Program& program = x_.program();
  const Span span = x_.data().written(target).span;
  const auto again = std::ranges::find(open_, located.identity, &OpenFile::identity);
  if (again != open_.end()) {
    std::vector<std::string> chain;
    for (auto each = again; each != open_.end(); ++each) {
      chain.push_back(format("`{}`", fileNameOf(each->identity)));
    }
    chain.push_back(chain.front());
    const bool isDirect = again + 1 == open_.end();
    program.hasUnknownNames = true;
    program.faults.push_back(
        {.rule = "import-cycle",
         .severity = Severity::Warning,
         .span = isDirect ? span : (again + 1)->import,
         .message = isDirect ? format("{} imports itself", chain.front())
                             : format("these files import each other: {}", join(chain, " -> "))});
    if (!isDirect) program.faults.back().notes.push_back({span, "the cycle closes here"});
    return false;
  }
  if (open_.size() > limits::importDepth || ++filesOpened_ > mostFilesOpened) {
    const std::string limit = open_.size() > limits::importDepth
                                  ? format("nest past the limit of {} files", limits::importDepth)
                                  : format("pass the limit of {} in all", mostFilesOpened);
    reportMissing(target, {.document = nullptr, .error = "imports " + limit}, Severity::Warning);
    return false;
  }
  open_.push_back({located.identity, span});
  return true;
}

void Loader::adopt(const std::shared_ptr<const Document>& document) {
  std::vector<std::shared_ptr<const Document>>& documents = x_.program().documents;
  if (std::ranges::find(documents, document) != documents.end()) return;
  documents.push_back(document);
  x_.data().admit(document->file->text().size());
}

FormPosition Loader::enter(const std::shared_ptr<const Document>& document, FormPosition place) {
  Program& program = x_.program();
  adopt(document);
  place.document = document.get();
  place.internal = false;
  place.hasOwnImplementation = false;
  const std::string_view language = document->language.text();
  if (language == "minikanren") useLibrary({.isBundled = true}, "minikanren", place);
  if (!isFamiliarLanguage(language)) {
    program.hasUnknownNames = true;
    x_.languageIsUnknown = true;
  }
  const std::optional<Implementation> implementation = recogniseImplementation(*document);
  const bool extends = !implementation && extendsImplementation(*document);
  if (document == program.entry) {
    program.isImplementation = implementation || extends;
    const auto isQuery = [](const Datum* form) { return isAmong(headOf(*form), "run run*"); };
    place.hasOwnImplementation = implementation && !options_.interpretImplementation &&
                                 std::ranges::any_of(document->forms, isQuery);
    if (place.hasOwnImplementation)
      useLibrary(*implementation, fileNameOf(document->file->path()), place);
  } else if (!options_.interpretImplementation && !program.isImplementation) {
    place.internal = implementation || (extends && detection_.isVendored);
    if (!implementation) return place;
    const bool wraps = !detection_.isVendored && topLevel_.adoptAsSupport(*place.module->scope);
    useLibrary(*implementation, fileNameOf(document->file->path()), place);
    detection_.isVendored = true;
    detection_.isOwn &= !wraps;
  }
  return place;
}

void Loader::useLibrary(const Implementation& implementation, std::string name,
                        const FormPosition& place) {
  if (afterEntry_) return;
  detection_ = {implementation, std::move(name), false,
                detection_.isOwn || place.origin != Origin::Context};
}

void Loader::load(const Datum& target, const Located& located, const FormPosition& place) {
  Program& program = x_.program();
  const bool isEntry = located.identity == entryIdentity_;
  const std::shared_ptr<const Document>& document = isEntry ? program.entry : located.document;
  adopt(document);
  program.imports.push_back({x_.data().written(target).span, document->file.get()});
  if ((isEntry && afterEntry_) || !open(target, located)) return;
  FormPosition inner = place;
  if (isEntry) {
    inner.origin = Origin::Entry;
  } else if (place.origin == Origin::Entry || place.origin == Origin::Query) {
    inner.origin = Origin::Loaded;
  }
  scanAll(document->forms, enter(document, inner));
  open_.pop_back();
  if (!isEntry) return;
  entryModule_ = place.module;
  afterEntry_ = true;
}

Module* Loader::require(const Datum& target, const Located& located, const FormPosition& place) {
  adopt(located.document);
  x_.program().imports.push_back({x_.data().written(target).span, located.document->file.get()});
  if (const auto known = required_.find(located.identity); known != required_.end()) {
    return known->second;
  }
  if (!open(target, located)) return nullptr;
  Module& module = scanFileModule(
      located.document, place.origin == Origin::Context ? Origin::Context : Origin::Required);
  open_.pop_back();
  return required_[located.identity] = &module;
}

Module& Loader::scanFileModule(const std::shared_ptr<const Document>& document, Origin origin) {
  Module& module = openModule(nullptr, nullptr);
  const bool isTopLevel = !document->language || document->language == "racket/load";
  if (isTopLevel && origin != Origin::Required) module.scope->kind = Scope::Kind::TopLevel;
  module.exportsAll = isTopLevel;
  scanModule(module, document->forms, enter(document, {&module, nullptr, origin}));
  const bool isOneModule = document->forms.size() == 1 && module.submodules.size() == 1;
  return isOneModule ? *module.submodules.begin()->second : module;
}

Module& Loader::openModule(Scope* outer, Module* parent) {
  return modules_.emplace_back(
      Module{&x_.names().scopes().open(outer, Scope::Kind::Module), parent});
}

void Loader::scanModule(Module& module, Items forms, FormPosition place) {
  place.module = &module;
  scanAll(forms, place);
  module.exports = exportsOf(x_, module);
  scanPostponed(*this, module, place);
}

}  // namespace relata::expand
