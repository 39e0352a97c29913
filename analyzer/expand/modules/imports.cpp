#include "expand/modules/imports.h"

#include <algorithm>
#include <vector>

#include "base/text.h"
#include "syntax/language.h"

namespace relata::expand {
namespace {

/// Libraries that come with some Scheme, so that not finding one is no news.
bool isStandardLibrary(std::string_view path) {
  const bool isNumberedSrfi = path.substr(0, path.find_first_of("0123456789")) == "srfi-";
  return isNumberedSrfi ||
         isAmong(path.substr(0, path.find('/')),
                 "srfi lang htdp 2htdp racket rackunit scheme syntax data math mzlib compatibility "
                 "typed ice-9 guile "
                 "system oop chicken chibi gauche ikarus vicare extras data-structures test "
                 "matchable");
}

/// The collections under which miniKanrens are installed.
bool isMiniKanrenPackage(std::string_view path) {
  return isAmong(path.substr(0, path.find('/')),
                 "minikanren miniKanren faster-minikanren faster-miniKanren Racket-miniKanren "
                 "mini-kanren cKanren ckanren kanren hosted-minikanren");
}

/// The prelude's variant for the names that a built-in library gives other meanings; or empty.
std::string_view variantOf(std::string_view library) {
  if (isAmong(library, "srfi/1 srfi/1/lists srfi/srfi-1 srfi-1")) return "srfi-1";
  return library == "scheme/base" ? "r7rs" : "";
}

std::vector<Export> namesOfVariant(Names& names, std::string_view variant) {
  const std::string prefix = format("%{}:", variant);
  const std::span<const PreludeEntry> entries = preludeEntries();
  std::vector<Export> found;
  for (auto entry = std::ranges::lower_bound(entries, prefix, {}, &PreludeEntry::name);
       entry != entries.end() && entry->name.starts_with(prefix); ++entry) {
    if (Meaning* meaning = names.builtin(Symbol(entry->name)))
      found.push_back({Symbol(entry->name.substr(prefix.size())), meaning});
  }
  return found;
}

/// Says once why a file is not read to its end, and ends any run that gets there.
void refuseUnreadText(Loader& loader, const UnreadText& unread, const FormPosition& place) {
  Expander& x = loader.expander();
  const auto isGoalForm = [](const Token& token) {
    return isAmong(token.name.text(), "run* conde defrel");
  };
  x.evidence.miniKanren |= std::ranges::any_of(place.document->tokens, isGoalForm);
  const std::string name = format("`{}`", excerpt(unread.cause.text()));
  x.program().faults.push_back(
      {.rule = "missing-import",
       .severity = Severity::Info,
       .span = unread.cause,
       .message = format("Relata does not have {}, so this file is not checked", name)});
  auto* refused = x.node<core::Opaque>({.span = unread.cause});
  refused->reason = x.program().arena.copyText(format("`#lang` with {} is not supported", name));
  loader.topLevel().addExpanded(*refused, place.origin);
}

class Importer {
 public:
  Importer(Loader& loader, ImportSyntax syntax, const FormPosition& place)
      : loader_(loader), x_(loader.expander()), syntax_(syntax), place_(place) {}

  ImportSet resolve(const Datum& specification) {
    const Expander::Deeper deeper(x_);
    const Items items = specification.items;
    std::string_view head = headOf(specification);
    const bool isRequire = syntax_ == ImportSyntax::Require;
    if (isRequire && isAmong(head, "only-in except-in rename-in prefix-in")) head.remove_suffix(3);
    // A library may itself be named `(only ...)`, but then no list follows.
    const bool wraps =
        items.size() > 1 && (isRequire || items[1]->isList() || items[1]->isSymbol("scheme") ||
                             findSubmodule(items[1]->name.text()) != nullptr);
    if (wraps && head == "only") return only(resolve(*items[1]), items.subspan(2));
    if (wraps && head == "except") return except(resolve(*items[1]), items.subspan(2));
    if (wraps && head == "rename") return rename(resolve(*items[1]), items.subspan(2));
    if (wraps && head == "prefix" && items.size() == 3) {
      return prefix(resolve(*items[isRequire ? 2 : 1]), items[isRequire ? 1 : 2]->name.text());
    }
    if (wraps && isAmong(head, "for library")) return resolve(*items[1]);
    if (isRequire && isPhaseShift(head)) return forMacros(specification);
    ImportSet set = exportsOf(specification,
                              isRequire ? findModule(specification) : findLibrary(specification));
    // Racket has a `scheme/base` of its own.
    const std::string_view variant = variantOf(libraryPath(specification));
    if (set.isOpen && !variant.empty() && !(isRequire && variant == "r7rs"))
      set.names = namesOfVariant(x_.names(), variant);
    return set;
  }

 private:
  static ImportSet exportsOf(const Datum& source, const Module* module) {
    return module != nullptr ? ImportSet{&source, module->exports} : ImportSet{&source, {}, true};
  }

  /// Macros share the program's names, so the project's own files are imported like any other.
  ImportSet forMacros(const Datum& specification) {
    ImportSet all = {&specification};
    if (!isAmong(headOf(specification), "for-syntax for-template")) return all;
    for (const Datum* part : specification.items) {
      if (part->kind != DatumKind::String) continue;
      const ImportSet set = resolve(*part);
      all.names.insert(all.names.end(), set.names.begin(), set.names.end());
    }
    return all;
  }

  /// Null when the set lacks `name`.
  Meaning* take(const ImportSet& set, const Datum& name) {
    if (!name.isSymbol()) unsupported(format("importing {}", shown(name)));
    x_.data().spend(1 + set.names.size() / 16);
    const auto found = std::ranges::find(set.names, name.name, &Export::name);
    Meaning* meaning = found != set.names.end() ? found->meaning : nullptr;
    if (meaning == nullptr && set.isOpen && !name.name.text().starts_with('%')) {
      meaning = &x_.names().resolve(name, x_.names().builtinScope(), Usage::Head);
      if (meaning->kind == Meaning::Kind::Unbound) {
        x_.program().hasUnknownNames = true;
        return nullptr;
      }
    }
    if (meaning != nullptr) x_.names().note(name, *meaning);
    return meaning;
  }

  /// Adds `name`, or `(name alias)`, from `set` to `names`.
  void select(const ImportSet& set, const Datum& item, std::vector<Export>& names) {
    const bool renames = item.items.size() == 2;
    if (Meaning* meaning = take(set, renames ? *item.items[0] : item)) {
      if (renames) x_.names().note(*item.items[1], *meaning);
      names.push_back({renames ? item.items[1]->name : item.name, meaning});
    }
  }

  ImportSet only(const ImportSet& set, Items items) {
    ImportSet chosen = {set.source};
    for (const Datum* item : items) select(set, *item, chosen.names);
    return chosen;
  }

  ImportSet except(ImportSet set, Items items) {
    for (const Datum* item : items) {
      if (!set.isOpen) take(set, *item);
      std::erase_if(set.names, [&](const Export& each) { return each.name == item->name; });
    }
    return set;
  }

  ImportSet rename(ImportSet set, Items items) {
    std::vector<Export> renamed;
    for (const Datum* item : items) select(set, *item, renamed);
    for (const Datum* item : items) {
      const Symbol old = item->items.empty() ? item->name : item->items[0]->name;
      std::erase_if(set.names, [&](const Export& each) { return each.name == old; });
    }
    set.names.insert(set.names.end(), renamed.begin(), renamed.end());
    return set;
  }

  ImportSet prefix(ImportSet set, std::string_view text) {
    if (set.isOpen && !text.empty()) x_.names().addBuiltinPrefix(text);
    for (Export& each : set.names) each.name = Symbol(format("{}{}", text, each.name.text()));
    return set;
  }

  Module* findSubmodule(std::string_view name) const {
    for (const Module* module = place_.module; module != nullptr; module = module->parent) {
      const auto found = module->submodules.find(name);
      if (found != module->submodules.end()) return found->second;
    }
    return nullptr;
  }

  /// Null for a module that is built in or unknown.
  Module* findModule(const Datum& path) {
    if (isTagged(path, "file")) return findModule(*path.items[1]);
    if (path.isSymbol()) return findCollection(path, std::string(path.name.text()));
    if (path.kind == DatumKind::String) {
      const std::string name(path.text);
      const Located located = loader_.find({&name, 1}, Loader::Search::BesideFile, place_);
      if (located.document) return loader_.require(path, located, place_);
      loader_.reportMissing(path, located, Severity::Warning);
      return nullptr;
    }
    Module* module = isTagged(path, "quote") ? findSubmodule(path.items[1]->name.text()) : nullptr;
    if (path.startsWith("submod") && path.items.size() > 1) module = followSubmod(path);
    x_.program().hasUnknownNames |= module == nullptr;
    return module;
  }

  Module* followSubmod(const Datum& path) {
    Module* module = place_.module;
    for (const Datum* step : path.items.subspan(1)) {
      if (module == nullptr || step->text == ".") continue;
      if (step->text == "..") {
        module = module->parent;
      } else if (step == path.items[1]) {
        module = findModule(*step);
      } else {
        const auto found = module->submodules.find(step->name.text());
        module = found != module->submodules.end() ? found->second : nullptr;
      }
    }
    return module;
  }

  Module* findLibrary(const Datum& name) {
    const std::string path = libraryPath(name);
    if (Module* module = name.isSymbol() ? findSubmodule(path) : nullptr) return module;
    if (!loader_.libraries.contains(path)) {
      Module* file = findCollection(name, path);
      if (!loader_.libraries.contains(path)) return file;
    }
    return loader_.libraries[path];
  }

  Module* findCollection(const Datum& name, const std::string& path) {
    Program& program = x_.program();
    if (isListedLibrary(path) || isStandardLibrary(path)) {
      x_.matchesBareLists |= isAmong(path, "ice-9/match matchable chibi/match");
      x_.emptyListIsInvalid |= isAmong(path.substr(0, path.find('/')), "rnrs chezscheme");
      program.hasUnknownNames |= !isListedLibrary(path);
      return nullptr;
    }
    const bool isBundled = isAmong(path.substr(0, path.find('/')), "minikanren faster-minikanren");
    const Located located =
        isBundled && syntax_ == ImportSyntax::Require ? Located() : fileOf(path);
    if (located.document) return loader_.require(name, located, place_);
    if (!isMiniKanrenPackage(path)) {
      // An installed package is no mistake, though Relata cannot see it.
      loader_.reportMissing(name, located, Severity::Info);
      return nullptr;
    }
    program.imports.push_back({x_.data().written(name).span, nullptr, true});
    program.hasUnknownNames |= !isAmong(path,
                                        "minikanren minikanren/mk minikanren/matche "
                                        "minikanren/numbers cKanren/miniKanren");
    if (!loader_.detection().isVendored) {
      loader_.useLibrary({.isBundled = isBundled}, path, place_);
    }
    return nullptr;
  }

  /// `a/b` is also looked for as `b`, unless that file is some other library, or a program.
  Located fileOf(const std::string& path) const {
    Located located = loader_.find(fileNamesOf(path), Loader::Search::BesideRoot, place_);
    const std::string leaf = fileNameOf(path);
    if (located.document || !located.error.empty() || syntax_ == ImportSyntax::Require ||
        leaf == path) {
      return located;
    }
    located = loader_.find(fileNamesOf(leaf), Loader::Search::BesideRoot, place_);
    const auto isAnotherLibrary = [&](const Datum* form) {
      if (!isAmong(headOf(*form), "library define-library") || form->items.size() < 2) return false;
      const std::string declared = libraryPath(*form->items[1]);
      return declared != path && declared != leaf;
    };
    const bool isOther = located.document && !located.document->forms.empty() &&
                         (located.document->file == place_.document->file ||
                          located.document->forms.front()->startsWith("import") ||
                          std::ranges::all_of(located.document->forms, isAnotherLibrary));
    return isOther ? Located() : located;
  }

  std::vector<std::string> fileNamesOf(const std::string& path) const {
    if (syntax_ == ImportSyntax::Require) return {path + ".rkt", path + "/main.rkt"};
    std::vector<std::string> names;
    for (const char* extension : {".chezscheme.sls", ".sls", ".sld", ".ss", ".scm"}) {
      names.push_back(path + extension);
    }
    return names;
  }

  Loader& loader_;
  Expander& x_;
  ImportSyntax syntax_;
  const FormPosition& place_;
};

}  // namespace

void importInto(Loader& loader, const Datum& specification, ImportSyntax syntax,
                const FormPosition& place) {
  if (syntax == ImportSyntax::Require && specification.startsWith("combine-in")) {
    for (const Datum* part : specification.items.subspan(1))
      importInto(loader, *part, syntax, place);
    return;
  }
  ImportSet set = Importer(loader, syntax, place).resolve(specification);
  loader.expander().data().spend(set.names.size());
  for (const Export& each : set.names) {
    loader.topLevel().bind(*place.module->scope, {each.name}, *each.meaning, true);
  }
  place.module->imports.push_back(std::move(set));
}

void importVariant(Loader& loader, std::string_view variant, Scope& scope) {
  for (const Export& each : namesOfVariant(loader.expander().names(), variant)) {
    loader.topLevel().bind(scope, {each.name}, *each.meaning, true);
  }
}

void importLanguage(Loader& loader, const FormPosition& place) {
  Expander& x = loader.expander();
  const Document& document = *place.document;
  const LanguageKind kind = languageKindOf(document);
  const std::optional<UnreadText> unread = unreadTextOf(document);
  if (kind != LanguageKind::Plain || unread) {
    x.program().hasUnknownNames = true;
    x.languageIsUnknown = true;
  }
  if (unread) refuseUnreadText(loader, *unread, place);
  if (document.language == "minikanren")
    loader.useLibrary({.isBundled = true}, "minikanren", place);
  x.hasAnnotations |= kind == LanguageKind::Typed;
  if (kind == LanguageKind::Typed) importVariant(loader, "typed", *place.module->scope);
  if (kind == LanguageKind::Student) importVariant(loader, "student", *place.module->scope);
  if (kind != LanguageKind::Module) return;
  const auto line = std::ranges::find(document.tokens, TokenKind::Language, &Token::kind);
  const std::string_view quoted = document.language.text();
  const Datum path = {.kind = DatumKind::String,
                      .span = line != document.tokens.end()
                                  ? Span{document.file.get(), line->begin, line->end}
                                  : Span(),
                      .text = quoted.substr(1, quoted.size() - 2)};
  const Datum& source = *x.program().arena.make(path);
  loader.topLevel().withinLimits(source, [&] {
    loader.scan(*x.builder(source)({"require", &source}), place);
  });
}

bool isPhaseShift(std::string_view head) {
  return isAmong(head, "for-syntax for-template for-label for-meta for-space");
}

bool isListedLibrary(std::string_view path) {
  return isAmong(path.substr(0, path.find('/')), "rnrs chezscheme r5rs") ||
         isAmong(
             path,
             "racket racket/base racket/bool racket/contract racket/dict racket/engine "
             "racket/file racket/format racket/function racket/include racket/list racket/match "
             "racket/math racket/port racket/pretty racket/promise racket/random racket/sequence "
             "racket/set racket/stream racket/string racket/syntax racket/trace racket/vector "
             "typed/rackunit rackunit rackunit/text-ui test-engine/racket-tests srfi/1 srfi/64 "
             "scheme "
             "scheme/base scheme/case-lambda scheme/char scheme/cxr scheme/inexact scheme/lazy "
             "scheme/write scheme/eval scheme/repl");
}

std::string libraryPath(const Datum& name) {
  if (name.isSymbol()) return std::string(name.name.text());
  std::vector<std::string> words;
  for (const Datum* word : name.items) {
    const std::string_view text = word->name.text();
    if (word->isSymbol()) words.emplace_back(text.substr(text.starts_with(':') ? 1 : 0));
    if (word->kind == DatumKind::Integer) words.push_back(std::to_string(word->integer));
  }
  return join(words, "/");
}

}  // namespace relata::expand
