#include "rules/unprovided.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "base/text.h"
#include "expand/builtins/prelude.h"
#include "expand/scopes/datum_factory.h"
#include "expand/scopes/definers.h"
#include "platform/path.h"
#include "rules/regions.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

bool hasToken(const Document& document, Symbol name) {
  return std::ranges::find(document.tokens, name, &Token::name) != document.tokens.end();
}

/// Whether Relata has `binding` built in as part of miniKanren, rather than of Scheme.
bool isMiniKanrenName(const Program& program, const core::Binding& binding) {
  const std::string_view name = binding.name.text();
  if (binding.primitive != nullptr) return binding.primitive->goal != nullptr;
  if (binding.span && !binding.span.isBundled()) return false;
  if (binding.kind == core::BindingKind::Macro && !binding.span) {
    if (findGoalSyntax(name) != nullptr || isMatcher(name)) return true;
  }
  const expand::PreludeEntry* entry = expand::findInPrelude(name, program.dialect, program.host);
  return entry != nullptr && entry->isRelation;
}

bool mayBeWhollyRead(const Program& program) {
  // A file that imports nothing may be loaded after any other.
  const auto isTheEntrys = [&](const Import& import) {
    return import.file != nullptr && import.span.file == program.entry->file.get();
  };
  return !program.hasUnknownNames && program.entry->language != "minikanren" &&
         std::ranges::any_of(program.imports, isTheEntrys) &&
         std::ranges::none_of(program.imports, &Import::isInstalledMiniKanren);
}

/// The procedures that are defined again before anything but definitions of procedures has run.
Regions replacedDefinitions(const Program& program) {
  std::vector<Span> replaced;
  std::unordered_map<const core::Binding*, Span> notYetCalled;
  for (const TopLevelForm& form : program.forms) {
    const auto* define = form.expr->as<core::Define>();
    if (define == nullptr || define->value->kind != core::Kind::Lambda) {
      notYetCalled.clear();
    } else if (define->span.file == program.entry->file.get()) {
      const auto [earlier, isFirst] = notYetCalled.try_emplace(define->binding, define->span);
      if (!isFirst && earlier->second != define->span)
        replaced.push_back(std::exchange(earlier->second, define->span));
    }
  }
  return Regions(std::move(replaced));
}

}  // namespace

ImportedMiniKanren::ImportedMiniKanren(const Program& program) : program_(program) {
  if (!mayBeWhollyRead(program)) return;
  static const Symbol conde("conde");
  static const Symbol unify("==");
  for (const auto& document : program.documents) {
    if (document == program.entry || Span{document->file.get()}.isBundled()) continue;
    auto definitions = expand::definitionsAmong(document->forms);
    const bool isCore = definitions.contains(conde) || definitions.contains(unify);
    if (isCore && (core_ == nullptr || definitions.contains(conde))) core_ = document.get();
    const bool exports = std::ranges::any_of(document->forms, [](const Datum* form) {
      return expand::isAmong(headOf(*form), "provide export library define-library module");
    });
    if (isCore || exports) libraries_.push_back(document.get());
    definitions.merge(definitions_);
    definitions_ = std::move(definitions);
  }
  // Part of a miniKanren says nothing of what the rest defines.
  const auto defines = [&](std::string_view name) { return definitions_.contains(Symbol(name)); };
  if (!(defines("==") || defines("≡")) || !(defines("run") || defines("run*"))) core_ = nullptr;
}

std::string ImportedMiniKanren::fileName() const {
  return platform::fileNameOf(core_->file->path());
}

const Datum* ImportedMiniKanren::definitionOf(Symbol name) const {
  const auto found = definitions_.find(name);
  return found != definitions_.end() ? found->second : nullptr;
}

bool ImportedMiniKanren::mentions(Symbol name) const {
  return std::ranges::any_of(libraries_,
                             [&](const Document* library) { return hasToken(*library, name); });
}

bool ImportedMiniKanren::lacks(const core::Binding& binding) const {
  return core_ != nullptr && !definitions_.contains(binding.name) &&
         isMiniKanrenName(program_, binding) && !mentions(binding.name) &&
         expand::foreignKindIn(program_.host, binding.name.text()) == expand::ForeignKind::None;
}

bool ImportedMiniKanren::extendsReader() const {
  return std::ranges::any_of(program_.documents, [](const auto& document) {
    return std::ranges::any_of(document->tokens, [](const Token& token) {
      return expand::isAmong(
          token.name.text(),
          "read-hash-extend set-read-syntax! set-sharp-read-syntax! set-parameterized-read-syntax! "
          "define-reader-ctor make-readtable current-readtable");
    });
  });
}

std::vector<Occurrence> unprovidedNames(const Program& program) {
  const ImportedMiniKanren miniKanren(program);
  if (!miniKanren) return {};
  const Regions replaced = replacedDefinitions(program);
  std::map<std::uint32_t, Occurrence> firstUses;
  for (const Occurrence& use : program.occurrences) {
    const core::Binding& binding = *use.binding;
    // Another spelling, such as `≡`, is the import's to give or the reader's.
    if (use.span.file != program.entry->file.get() || (binding.span && !binding.span.isBundled()) ||
        use.span.text() != binding.name.text() || replaced.around(use.span) != nullptr) {
      continue;
    }
    Occurrence& first = firstUses.try_emplace(binding.id, use).first->second;
    if (use.span.begin < first.span.begin) first = use;
  }
  std::vector<Occurrence> found;
  for (const auto& [id, use] : firstUses) {
    if (miniKanren.lacks(*use.binding)) found.push_back(use);
  }
  std::ranges::sort(found, {}, [](const Occurrence& use) { return use.span.begin; });
  return found;
}

bool isUnprovided(const Program& program, const core::Binding& binding) {
  return ImportedMiniKanren(program).lacks(binding);
}

std::string suppliedNote(const Program& program) {
  std::vector<std::string> names;
  for (const Occurrence& use : unprovidedNames(program)) names.push_back(inBackticks(use.span));
  if (names.empty()) return {};
  return format(
      "the imported miniKanren does not define {}, so Relata used its own; Scheme would "
      "stop there",
      inWords(std::move(names)));
}

}  // namespace relata::rules
