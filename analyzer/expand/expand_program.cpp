#include "expand/core/program.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "base/text.h"
#include "expand/core/directives.h"
#include "expand/forms/macros.h"
#include "expand/harnesses/locating.h"
#include "expand/modules/context.h"
#include "expand/modules/nearby.h"
#include "expand/modules/reader_options.h"
#include "expand/modules/session.h"

namespace relata {
namespace expand {
namespace {

Host hostOf(const Document& root) {
  const std::string& path = root.file->path();
  const bool hasImports = std::ranges::any_of(root.forms, [](const Datum* form) {
    return form->startsWith("require") || form->startsWith("provide");
  });
  const bool isRacket =
      root.language || path.ends_with(".rkt") || path.ends_with(".rktl") || hasImports;
  return isRacket ? Host::Racket : Host::Chez;
}

std::optional<Dialect> declaredDialect(const Document& entry, const ExpandOptions& options) {
  if (options.dialect) return options.dialect;
  for (const Directive& directive : directivesOf(entry)) {
    if (directive.kind != Directive::Kind::Dialect || directive.words.empty()) continue;
    if (const auto dialect = dialectNamed(directive.words[0].text())) return dialect;
  }
  return options.projectDialect;
}

std::string_view titleOf(Dialect dialect) {
  switch (dialect) {
    case Dialect::Trs1:
      return "the first edition of The Reasoned Schemer";
    case Dialect::Trs2:
      return "the second edition of The Reasoned Schemer";
    case Dialect::Faster:
      break;
  }
  return "faster-minikanren";
}

bool isMissingFile(const Diagnostic& fault) {
  return fault.rule == "missing-import" && fault.severity == Severity::Warning;
}

/// Drops the faults that only follow from a repair, and those of a file that was loaded twice.
void pruneFaults(Program& program) {
  std::set<std::tuple<const SourceFile*, std::uint32_t, std::string>> seen;
  std::erase_if(program.faults, [&](const Diagnostic& fault) {
    for (const auto& document : program.documents) {
      if (document->file.get() != fault.span.file) continue;
      const auto after =
          std::ranges::upper_bound(document->repaired, fault.span.begin, {}, &Span::begin);
      if (after != document->repaired.begin() && (after - 1)->contains(fault.span)) return true;
    }
    return !seen.emplace(fault.span.file, fault.span.begin, fault.message).second;
  });
}

void numberDefinitions(Program& program) {
  for (std::uint32_t index = 0; index < program.forms.size(); ++index) {
    if (const auto* definition = program.forms[index].expr->as<core::Define>())
      const_cast<core::Define*>(definition)->order = index;
  }
}

/// One way to read the entry.
struct Reading {
  /// The entry, or a file that loads it.
  std::shared_ptr<const Document> root;
  /// Also takes in what the root defines after it loads the entry.
  bool whole = false;
  /// The form that shows the first edition, when no import or setting names a dialect.
  std::string firstEdition = {};
  bool isMitScheme = false;
};

struct Expansion {
  Reading reading;
  /// Null if the root does not come to load the entry.
  std::shared_ptr<Program> program = {};
  Evidence evidence = {};
  bool knowsImplementation = false;
  /// Without `#lang` or `library`, so that another file may load it.
  bool isLoadable = false;
  /// It imports the collection `minikanren`, which is the first edition's package too.
  bool hasAmbiguousPackage = false;

  bool isBetterThan(const Expansion& other) const {
    const auto cost = [](const Expansion& each) {
      return std::tuple(each.evidence.unboundUses, !each.knowsImplementation,
                        each.program->hasUnknownNames);
    };
    return program && cost(*this) < cost(other);
  }
};

/// Whether some name of the entry gets its definition from another file in each.
bool disagreeOnNames(const Program& one, const Program& other) {
  std::map<std::uint32_t, const SourceFile*> sources;
  for (const Occurrence& use : one.occurrences) {
    if (use.span.file == one.entry->file.get())
      sources.emplace(use.span.begin, use.binding->span.file);
  }
  return std::ranges::any_of(other.occurrences, [&](const Occurrence& use) {
    const auto source = sources.find(use.span.begin);
    return use.span.file == other.entry->file.get() && source != sources.end() &&
           use.binding->span && source->second != use.binding->span.file;
  });
}

/// For an entry that may be meant to be loaded with any of the files at `paths`.
void leaveSettingOpen(Program& program, const std::vector<std::string>& paths) {
  if (paths.empty() || program.entry->forms.empty()) return;
  std::vector<std::string> names;
  names.reserve(paths.size());
  for (const std::string& path : paths) names.push_back(format("`{}`", fileNameOf(path)));
  const std::string cause = format("this file may be meant for {}", join(names, " or "));
  const Datum& first = *program.entry->forms.front();
  program.hasUnknownNames = true;
  program.inexactDialect = cause + ", and does not load its miniKanren";
  program.faults.push_back(
      {.rule = "missing-import",
       .severity = Severity::Info,
       .span = first.items.empty() ? first.span : first.items[0]->span,
       .message = cause + ", so the names that it does not define are not checked"});
}

/// A file that loads no miniKanren is often run after the one beside it.
void noteUnloadedImplementation(Program& program, const FileSystem& files) {
  if (!program.usesMiniKanren || !program.inexactDialect.empty()) return;
  const std::string path = implementationBeside(program, files);
  if (path.empty()) return;
  program.inexactDialect = format(
      "nothing loads the miniKanren in `{}`, so faster-minikanren was assumed", fileNameOf(path));
}

class ProgramExpander {
 public:
  ProgramExpander(std::shared_ptr<const Document> entry, const FileSystem& files,
                  const ExpandOptions& options)
      : entry_(std::move(entry)),
        files_(files),
        options_(options),
        budget_(options.allowance),
        declared_(declaredDialect(*entry_, options)) {}

  std::shared_ptr<const Program> expand() {
    Expansion best = read({options_.root ? options_.root : entry_, options_.takesWholeRoot});
    if (!best.program) best = read({entry_});
    const bool seeksSetting = !options_.root && best.isLoadable && !best.program->isImplementation;
    std::vector<std::string> settings =
        seeksSetting ? considerLoaders(best) : std::vector<std::string>();
    if (isForMitScheme(*best.program)) {
      best.reading.isMitScheme = true;
      if (Expansion folded = read(best.reading); folded.program) best = std::move(folded);
    }
    const Evidence& evidence = best.evidence;
    if (!declared_ && (!best.knowsImplementation || best.hasAmbiguousPackage) &&
        evidence.miniKanren && !evidence.firstEdition.empty() && !evidence.laterEdition) {
      best.reading.firstEdition = evidence.firstEdition;
      best = read(best.reading);
    }
    if (seeksSetting && !best.knowsImplementation && !declared_ && settings.empty()) {
      settings = microKanrensNearby(*best.program, files_);
    }
    leaveSettingOpen(*best.program, settings);
    if (seeksSetting && !best.knowsImplementation && !declared_)
      noteUnloadedImplementation(*best.program, files_);
    if (best.evidence.unboundUses > 0) searchNearby(*best.program, files_);
    return best.program;
  }

 private:
  /// A file with no import of its own, or with unbound names, may be meant to be loaded.
  /// Gives the paths of the loaders if several fit equally and define its names differently.
  std::vector<std::string> considerLoaders(Expansion& best) {
    const bool hasUnbound = best.evidence.unboundUses > 0;
    const bool needsDialect = best.evidence.miniKanren && !best.knowsImplementation && !declared_;
    if (!hasUnbound && !needsDialect) return {};
    const SearchExtent reach = hasUnbound ? SearchExtent::Far : SearchExtent::Near;
    std::set<std::string> rivals;
    for (const auto& root : rootsLoading(entry_->file->path(), files_, reach)) {
      for (const bool whole : {false, true}) {
        Expansion other = read({root, whole});
        if (other.isBetterThan(best)) {
          best = std::move(other);
          rivals.clear();
        } else if (other.program && !best.isBetterThan(other) && best.reading.root != root &&
                   best.reading.root != entry_ && disagreeOnNames(*best.program, *other.program)) {
          rivals.insert({best.reading.root->file->path(), root->file->path()});
        }
        if (best.evidence.unboundUses == 0) break;
      }
      if (best.evidence.unboundUses == 0 && best.program->implementation.isReplaced) break;
    }
    return {rivals.begin(), rivals.end()};
  }

  Expansion read(const Reading& reading) {
    const auto program = std::make_shared<Program>();
    program->entry = entry_;
    program->options = options_;
    program->options.root = reading.root;
    program->options.takesWholeRoot = reading.whole;
    program->host = hostOf(*reading.root);
    program->occurrences.reserve(entry_->file->text().size() / 8);
    if (reading.root != entry_) {
      program->consultedPaths.push_back(reading.root->file->path());
    }
    const auto session = std::make_shared<ExpansionSession>(*program, files_, options_, budget_);
    Expander& expander = session->expander;
    Loader& loader = session->loader;
    loader.isMitScheme = reading.isMitScheme;
    loader.scanRoot(reading.root, reading.whole);
    Module* module = loader.entryModule();
    if (module == nullptr) return {reading};
    if (!options_.query.empty()) {
      std::shared_ptr<const Document>& query = program->options.queryDocument;
      if (!query)
        query = readDocument(std::make_shared<const SourceFile>("<query>", options_.query));
      program->documents.push_back(query);
      loader.scanAll(loader.formsOf(*query), {module, entry_.get(), Origin::Query});
    }
    const Detection& detection = loader.detection();
    const Implementation detected = detection.implementation.value_or(Implementation());
    program->dialect =
        reading.firstEdition.empty() ? declared_.value_or(detected.dialect) : Dialect::Trs1;
    expander.elseIsInvalid = detection.isVendored && !detected.hasElse &&
                             detected.dialect == program->dialect &&
                             program->dialect != Dialect::Trs1;
    session->topLevel.expandAll();
    noteUnusedTemplates(expander);
    if (session->finish()) program->environment = session;
    budget_ = session->budget;

    program->implementation = assessImplementation(*program, loader.scanned());
    program->implementation.hasOwnSearch &= !detection.isVendored || !detected.hasUsualSearch;
    locateTests(expander, program->forms);
    numberDefinitions(*program);
    program->inexactDialect = whyInexact(*program, detection, reading);
    program->usesMiniKanren = expander.evidence.miniKanren || detection.isOwn;
    listNames(*program, *module->scope);
    pruneFaults(*program);
    return {reading,
            program,
            expander.evidence,
            detection.implementation || program->implementation.file != nullptr,
            module->scope->kind == Scope::Kind::TopLevel || reading.root != entry_,
            !detection.isVendored && detection.source == "minikanren"};
  }

  std::string whyInexact(const Program& program, const Detection& detection,
                         const Reading& reading) const {
    if (!reading.firstEdition.empty() && detection.implementation) {
      return format(
          "two packages are named `minikanren`, and `{}` was taken to mean the first edition's",
          reading.firstEdition);
    }
    if (!reading.firstEdition.empty()) {
      return format(
          "no miniKanren implementation was found, so `{}` was taken to mean the trs1 dialect",
          reading.firstEdition);
    }
    const OwnImplementation& own = program.implementation;
    if (own.change &&
        (!detection.implementation || program.dialect == detection.implementation->dialect)) {
      return format("the code at {}:{} may change the miniKanren in use, so this only models {}",
                    fileNameOf(own.change.file->path()), own.change.lineNumber(),
                    titleOf(program.dialect));
    }
    if (!detection.implementation) {
      return !declared_ && own.file == nullptr && std::ranges::any_of(program.faults, isMissingFile)
                 ? "an import is missing and may be the miniKanren implementation, so "
                   "faster-minikanren was assumed"
                 : "";
    }
    const bool isExact = own.isReplaced ? own.isKnown() : detection.implementation->isBundled;
    if (isExact || program.dialect != detection.implementation->dialect) return "";
    return format(
        "`{}` is not a miniKanren that Relata's solver reproduces exactly, so this only models the "
        "nearest one, {}",
        detection.source, titleOf(program.dialect));
  }

  static void listNames(Program& program, const Scope& scope) {
    for (const Entry* entry = scope.entries; entry != nullptr; entry = entry->next) {
      if (entry->mark != 0 || entry->meaning->internal ||
          Scopes::findIn(scope, {entry->name}) != entry) {
        continue;
      }
      program.topLevelNames.push_back({entry->name, entry->meaning->binding});
    }
  }

  std::shared_ptr<const Document> entry_;
  const FileSystem& files_;
  const ExpandOptions& options_;
  Budget budget_;
  std::optional<Dialect> declared_;
};

}  // namespace
}  // namespace expand

std::shared_ptr<const Program> expandProgram(std::shared_ptr<const Document> entry,
                                             const FileSystem& files,
                                             const ExpandOptions& options) {
  return expand::ProgramExpander(std::move(entry), files, options).expand();
}

}  // namespace relata
