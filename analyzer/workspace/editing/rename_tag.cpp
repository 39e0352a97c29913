#include "workspace/editing/rename_tag.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "analysis/findings.h"
#include "base/text.h"
#include "expand/core/reach.h"
#include "expand/core/walk.h"
#include "syntax/walk.h"
#include "workspace/editing/cursor.h"
#include "workspace/inspection/answer_parts.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/quoted_symbols.h"

namespace relata::workspace {
namespace {

/// The code through which a term may pass without its type: goals that cannot be seen through, and
/// Scheme that is given a variable or that `reachesSymbol`.
std::unordered_set<const core::Expr*> untypedCode(const Snapshot& snapshot,
                                                  const SymbolReach& reachesSymbol) {
  using relations::Term;
  std::unordered_set<const core::Expr*> code;
  for (const auto& relation : analysis::summariesOf(*snapshot.analysis).model().relations) {
    for (const relations::Goal& goal : relation.goals) {
      if (goal.kind == relations::Goal::Kind::Opaque) code.insert(goal.expr);
    }
    for (const Term& term : relation.terms) {
      const bool isScheme = term.kind == Term::Kind::Host && term.expr != nullptr &&
                            term.operation == relations::Operation::Unknown;
      if (isScheme && (!relation.operandsOf(term).empty() || reachesSymbol(*term.expr))) {
        code.insert(term.expr);
      }
    }
  }
  return code;
}

/// The occurrences of two spellings, in an order that renaming one to the other keeps.
std::vector<TagOccurrence> tagsSpelled(const analysis::Analysis& analysis, Symbol one,
                                       Symbol other) {
  std::vector<TagOccurrence> tags;
  std::ranges::copy_if(
      analysis::typesOf(analysis).tags, std::back_inserter(tags),
      [&](const TagOccurrence& tag) { return tag.name == one || tag.name == other; });
  std::ranges::sort(tags, {}, [](const TagOccurrence& tag) {
    return std::tie(tag.span.file->path(), tag.span.begin);
  });
  return tags;
}

bool holdsQueryOrTest(const core::Expr& form) {
  bool found = false;
  core::walk(form, [&](const core::Expr& part) {
    found |= part.kind == core::Kind::Run || part.kind == core::Kind::Test;
  });
  return found;
}

bool isWrittenAsPrefix(const Span& symbol) {
  return symbol.text().find_first_not_of("'`,@#") == std::string_view::npos && symbol.text() != "@";
}

[[noreturn]] void refuseRenaming(Symbol name, const std::string& reason) {
  throw RenameRefused(format("`{}` cannot be renamed: {}.", excerpt(name.text()), reason));
}

/// One rename, and all that must hold for it to be made.
class TagRename {
 public:
  TagRename(const Workspace& workspace, const Snapshot& snapshot, const TagOccurrence& tag,
            const std::string& newName, const Job& job)
      : workspace_(workspace),
        from_(snapshot.file()),
        job_(job),
        old_(tag.name),
        new_(requireSymbol(newName).name),
        newText_(newName),
        places_(workspace.files()),
        found_(findTag(workspace, snapshot, tag, TagSearch::Extent::AllFiles, job)) {}

  std::vector<FileEdits> checkedEdits() {
    for (const Snapshot& each : found_.programs) {
      for (const TagOccurrence& tag : tagsSpelled(*each.analysis, old_, old_)) {
        inTerms_.insert(places_.of(tag.span));
      }
    }
    for (std::size_t count = 0; std::exchange(count, found_.uses.size()) != found_.uses.size();) {
      for (const Snapshot* each : affectedPrograms()) followStrays(*each->program);
    }
    const std::vector<const Snapshot*> affected = affectedPrograms();
    for (const Snapshot* each : affected) {
      refuseLooseEnds(*each->program);
      refuseUntypedPaths(*each);
    }
    std::vector<FileEdits> files = edits();
    const Workspace edited = workspace_.supposing(editedTexts(files));
    for (const Snapshot* each : affected) refuseMerging(*each, edited);
    return files;
  }

 private:
  bool isRenamed(Symbol name, const Span& span) {
    return name == old_ && found_.uses.contains(places_.of(span));
  }
  bool isEdited(const Document& document) {
    const Place start = places_.of({document.file.get(), 0, 0});
    const auto first = found_.uses.lower_bound(start);
    return first != found_.uses.end() && first->first.first == start.first;
  }
  std::vector<const Snapshot*> affectedPrograms() {
    std::vector<const Snapshot*> affected;
    for (const Snapshot& each : found_.programs) {
      const auto isTouched = [this](const auto& document) { return isEdited(*document); };
      if (std::ranges::any_of(each.program->documents, isTouched)) affected.push_back(&each);
    }
    return affected;
  }

  bool isInTerm(const Datum& symbol) { return inTerms_.contains(places_.of(symbol.span)); }

  SymbolTest renamed() {
    return [this](const Datum& symbol) { return isRenamed(symbol.name, symbol.span); };
  }
  /// Those of the old spelling that are not renamed: with a type, and without.
  SymbolTest namesakes() {
    return [this](const Datum& symbol) { return isLeft(symbol) && isInTerm(symbol); };
  }
  SymbolTest strays() {
    return [this](const Datum& symbol) { return isLeft(symbol) && !isInTerm(symbol); };
  }
  bool isLeft(const Datum& symbol) {
    return symbol.isSymbol() && symbol.name == old_ && !isRenamed(old_, symbol.span);
  }

  std::string placeOf(const Span& span) const { return placeInWords(span, from_); }

  [[noreturn]] void refuseStray(const Datum& symbol) const {
    refuseRenaming(old_,
                   format("it also stands in Scheme code ({}), where Relata cannot tell if it "
                          "is the same tag",
                          placeOf(symbol.span)));
  }

  /// Scheme's own data has no type, and nor have the constraints that a test expects. A stray there
  /// is renamed too if one top-level form reaches both it and the tag. It is left alone if it only
  /// serves other queries and tests.
  void followStrays(const Program& program) {
    const SymbolReach reachesTag(program, renamed());
    const SymbolReach reachesStray(program, strays());
    const SymbolReach reachesNamesake(program, namesakes());
    for (const TopLevelForm& form : program.forms) {
      const core::Expr& code = *form.expr;
      throwIfCancelled(job_.cancellation);
      if (!reachesStray(code)) continue;
      const bool isJoined = reachesTag(code);
      if (!isJoined && !reachesNamesake(code) && !holdsQueryOrTest(code)) continue;
      reachesStray.forEachFrom(code, [&](const Datum& symbol, const core::Expr& holder) {
        const Place place = places_.of(symbol.span);
        servingOthers_.insert(place);
        if (!isJoined) return;
        if (holder.kind == core::Kind::Opaque) refuseStray(symbol);
        found_.uses.emplace(place, TagUse{*documentOf(program, symbol.span), symbol.span});
      });
    }
  }

  /// Refuses when a stray's purpose is not known, or an occurrence is more than a tag.
  void refuseLooseEnds(const Program& program) {
    for (const Occurrence& name : program.occurrences) {
      if (isRenamed(name.binding->name, name.span)) {
        refuseRenaming(old_, format("a macro also uses it as a name ({})", placeOf(name.span)));
      }
    }
    const auto isLoose = [this](const Datum& symbol) {
      return isLeft(symbol) && !isInTerm(symbol) &&
             !servingOthers_.contains(places_.of(symbol.span));
    };
    for (const TopLevelForm& form : program.forms) {
      forEachQuotedSymbol(program, *form.expr,
                          [&](const Datum& symbol, const core::Expr& /*holder*/) {
                            if (isLoose(symbol)) refuseStray(symbol);
                          });
    }
    // Some text is in no form, as the template of a macro that is not yet used.
    const Document& entry = *program.entry;
    if (!isEdited(entry)) return;
    for (const Datum* form : entry.forms) {
      walkDatum(*form, [&](const Datum& part) {
        if (isLoose(part) && !isWrittenAsPrefix(part.span) &&
            quotingOf(pathAt(entry, part.span.begin)) != core::Quoting::None)
          refuseStray(part);
      });
    }
  }

  /// Refuses when the tag may meet another symbol of either spelling, where types cannot tell.
  void refuseUntypedPaths(const Snapshot& snapshot) {
    const Program& program = *snapshot.program;
    const auto isEither = [this](const Datum& symbol) {
      return symbol.name == old_ || symbol.name == new_;
    };
    const SymbolReach reachesTag(program, renamed());
    const SymbolReach reachesOther(program, [&](const Datum& symbol) {
      return isEither(symbol) && !isRenamed(symbol.name, symbol.span);
    });
    const auto untyped = untypedCode(snapshot, SymbolReach(program, isEither));
    const core::Reaches reachesUntyped(
        program, [&](const core::Expr& part) { return untyped.contains(&part); });
    const SymbolReach reachesStray(program, [this](const Datum& symbol) {
      return isRenamed(symbol.name, symbol.span) && !isInTerm(symbol);
    });
    for (const TopLevelForm& form : program.forms) {
      const core::Expr& code = *form.expr;
      if (!reachesTag(code) || !reachesOther(code) || !(reachesUntyped(code) || reachesStray(code)))
        continue;
      reachesOther.forEachFrom(code, [this](const Datum& other, const core::Expr& /*holder*/) {
        refuseRenaming(
            old_, format("it may meet another `{}` ({}) in code that Relata cannot see through",
                         excerpt(other.name.text()), placeOf(other.span)));
      });
    }
  }

  std::vector<FileEdits> edits() const {
    std::vector<FileEdits> files;
    const std::string* lastFile = nullptr;
    for (const auto& [place, use] : found_.uses) {
      if (isWrittenAsPrefix(use.span)) {
        refuseRenaming(old_, format("it is also written as a prefix ({})", placeOf(use.span)));
      }
      if (lastFile == nullptr || *lastFile != place.first) files.push_back({use.document->file});
      lastFile = &place.first;
      files.back().edits.push_back(
          {{files.back().file.get(), use.span.begin, use.span.end}, newText_});
    }
    return files;
  }

  /// Infers the types again. The same symbols must be in terms, and fall into the same tags.
  void refuseMerging(const Snapshot& snapshot, const Workspace& edited) {
    const std::string& path = snapshot.file().path();
    const FileRead text = edited.files().read(path);
    if (!text.file) refuseRenaming(old_, format("{} cannot be read", path));
    const auto analysis = analysis::analyze(edited.programOf(text.file, job_.cancellation), nullptr,
                                            {.cancellation = job_.cancellation});
    const std::vector<TagOccurrence> before = tagsSpelled(*snapshot.analysis, old_, new_);
    const std::vector<TagOccurrence> after = tagsSpelled(*analysis, old_, new_);
    if (before.size() != after.size()) {
      refuseRenaming(old_, format("`{}` would not be read as a tag", excerpt(newText_)));
    }
    // Two that cannot meet are still one tag to a reader, if they stand alike in one type.
    const auto roleOf = [](const TagOccurrence& tag) { return std::pair(tag.type, tag.headsList); };
    std::set<std::pair<analysis::types::TypeId, bool>> roles;
    std::set<std::uint32_t> identities;
    for (std::size_t index = 0; index < before.size(); ++index) {
      if (!isRenamed(before[index].name, before[index].span)) continue;
      identities.insert(after[index].identity);
      if (before[index].type >= analysis::types::builtinTypeCount)
        roles.insert(roleOf(before[index]));
    }
    for (std::size_t index = 0; index < before.size(); ++index) {
      const TagOccurrence& other = before[index];
      if (other.name == new_ &&
          (identities.contains(after[index].identity) || roles.contains(roleOf(other)))) {
        refuseRenaming(old_, format("it would become one with `{}` ({})", excerpt(newText_),
                                    placeOf(other.span)));
      }
    }
  }

  const Workspace& workspace_;
  const SourceFile& from_;
  const Job& job_;
  Symbol old_;
  Symbol new_;
  const std::string& newText_;
  Places places_;
  TagSearch found_;
  /// Where the old spelling has a type, in some program. Anywhere else it is a stray.
  std::set<Place> inTerms_;
  /// The strays that a query, a test or another tag accounts for.
  std::set<Place> servingOthers_;
};

}  // namespace

void requireRenamable(const Snapshot& snapshot, const TagOccurrence& tag) {
  if (isWrittenAsPrefix(tag.span)) refuseRenaming(tag.name, "it is written as a prefix");
  const std::vector<const Datum*> path = pathAt(snapshot.document(), tag.span.begin);
  if (tag.use == analysis::types::Use::Expected && !path.empty() &&
      isReifiedVariable(*path.back())) {
    refuseRenaming(tag.name, "it stands for a variable");
  }
}

std::vector<FileEdits> renameTag(const Workspace& workspace, const Snapshot& snapshot,
                                 const TagOccurrence& tag, const std::string& newName,
                                 const Job& job) {
  requireRenamable(snapshot, tag);
  const Datum symbol = requireSymbol(newName);
  if (symbol.name == tag.name) return {};
  if (isReifiedVariable(symbol)) {
    refuseRenaming(tag.name, format("`{}` is how an answer shows a variable", excerpt(newName)));
  }
  return TagRename(workspace, snapshot, tag, newName, job).checkedEdits();
}

}  // namespace relata::workspace
