#include "expand/modules/loader.h"

#include <algorithm>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "expand/modules/imports.h"
#include "expand/modules/modules.h"
#include "expand/modules/reader_options.h"
#include "syntax/language.h"
#include "syntax/walk.h"

namespace relata::expand {

Loader::Loader(Expander& expander, TopLevel& topLevel, const FileSystem& files,
               const ExpandOptions& options)
    : x_(expander),
      topLevel_(topLevel),
      files_(&files),
      options_(options),
      entryIdentity_(files.identityOf(expander.program().entry->file->path())) {
  noteIdentity(*expander.program().entry, entryIdentity_);
}

void Loader::noteIdentity(const Document& document, const std::string& identity) {
  x_.program().identities.emplace(pathIn("", document.file->path()), identity);
}

void Loader::scanRoot(const std::shared_ptr<const Document>& root, bool whole) {
  const bool isEntry = root == x_.program().entry;
  stopsAfterEntry_ = !whole;
  rootFolder_ = folderOf(root->file->path());
  open_.push_back({isEntry ? entryIdentity_ : files_->identityOf(root->file->path()), {}});
  noteIdentity(*root, open_.back().identity);
  Module& module = scanFileModule(root, isEntry ? Origin::Entry : Origin::Context);
  if (isEntry) entryModule_ = &module;
  afterEntry_ = false;
}

Located Loader::find(std::span<const std::string> names, Search search, const FormPosition& place) {
  return findFrom(place.document->file->path(), names, search);
}

Located Loader::findFrom(const std::string& importer, std::span<const std::string> names,
                         Search search) {
  if (files_ == nullptr) {
    const auto named = namedSources_.find(names.front());
    if (named == namedSources_.end() || !named->second.document) {
      unsupported(format("reading `{}` while the program runs", excerpt(names.front(), 200)));
    }
    return named->second;
  }
  std::vector<std::string> folders = {folderOf(importer), rootFolder_};
  if (search == Search::BesideRoot) std::swap(folders[0], folders[1]);
  folders.insert(folders.begin() + 1, searchFolders_.begin(), searchFolders_.end());
  folders.insert(folders.end(), options_.loadPaths.begin(), options_.loadPaths.end());
  if (search == Search::BesideRoot || x_.program().host == Host::Chez) {
    // Such paths start from the working folder, which is often the project's top.
    folders.push_back(pathIn(rootFolder_, ".."));
    folders.push_back(pathIn(rootFolder_, "../.."));
    if (auto top = folderAboveNamesake(names.front())) folders.push_back(std::move(*top));
  }
  x_.data().spend(folders.size() * names.size());
  Located located = locate(*files_, rootFolder_, folders, names, x_.program().consultedPaths);
  if (located.document) noteIdentity(*located.document, located.identity);
  return located;
}

/// A path `a/b` that is used somewhere under a folder `a` may start from above that folder.
std::optional<std::string> Loader::folderAboveNamesake(std::string_view path) const {
  const std::string_view first = path.substr(0, path.find('/'));
  if (first == path) return std::nullopt;
  std::string above = rootFolder_;
  for (std::string folder = folderOf(open_.front().identity); folder != folderOf(folder);
       folder = folderOf(folder)) {
    above = pathIn(above, "..");
    if (fileNameOf(folder) == first) return above;
  }
  return std::nullopt;
}

Items Loader::formsOf(const Document& document) {
  return formsAsRead(document, isMitScheme, x_.program().arena);
}

void Loader::addSearchFolder(std::string_view folder) {
  // A relative one starts from the working folder, as the paths of `load` do.
  for (const std::string& base : {rootFolder_, pathIn(rootFolder_, "..")}) {
    std::string path = pathIn(base, folder);
    const bool isNew = std::ranges::find(searchFolders_, path) == searchFolders_.end();
    if (isNew && folder != ".") searchFolders_.push_back(std::move(path));
  }
}

void Loader::readNamedSources() {
  const std::vector<std::shared_ptr<const Document>>& documents = x_.program().documents;
  while (files_ != nullptr && documentsSearched_ < documents.size()) {
    const std::shared_ptr<const Document> document = documents[documentsSearched_++];
    const auto read = [&](const Datum& part) {
      if (part.kind != DatumKind::String || !hasSourceExtension(part.text) ||
          namedSources_.size() >= limits::importDepth || namedSources_.contains(part.text)) {
        return;
      }
      const std::string name(part.text);
      Located located = findFrom(document->file->path(), {&name, 1}, Search::BesideRoot);
      // The engine is chosen before the program runs, so an implementation comes too late.
      if (located.document && recogniseImplementation(*located.document)) located = {};
      if (located.document) adopt(located.document);
      namedSources_.emplace(name, std::move(located));
    };
    for (const Datum* form : document->forms) walkDatum(*form, read);
  }
}

Items Loader::includeNested(const Datum& target) {
  Program& program = x_.program();
  const Span span = x_.data().written(target).span;
  if (target.kind != DatumKind::String || !span) unsupported("`include` of a computed path");
  const Located located =
      findFrom(span.file->path(), fileNamesLoadedAs(target.text), Search::BesideFile);
  if (!located.document) {
    reportMissing(target, located, Severity::Warning);
    unsupported(format("including the missing file {}", shown(target)));
  }
  const auto& document = located.identity == entryIdentity_ ? program.entry : located.document;
  adopt(document);
  program.imports.push_back({span, document->file.get()});
  for (const SourceFile* file = span.file; file != nullptr; file = includers_[file]) {
    if (file == document->file.get()) unsupported("a file that includes itself");
  }
  includers_[document->file.get()] = span.file;
  return formsOf(*document);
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
  const auto mentionsEval = [](const Datum* form) { return mentionsAny(*form, "eval"); };
  x_.mayEvaluateData |= x_.runsMacros() && std::ranges::any_of(document->forms, mentionsEval);
}

FormPosition Loader::enter(const std::shared_ptr<const Document>& document, FormPosition place) {
  Program& program = x_.program();
  adopt(document);
  place.document = document.get();
  place.internal = false;
  place.hasOwnImplementation = false;
  x_.emptyListIsInvalid |= program.host == Host::Racket;
  importLanguage(*this, place);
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
  scanAll(formsOf(*document), enter(document, inner));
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
  if (isMitScheme) importVariant(*this, "r7rs", *module.scope);
  const FormPosition place = enter(document, {&module, nullptr, origin});
  if (origin == Origin::Entry) requireNamespaces(place);
  scanModule(module, formsOf(*document), place);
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
