#include "workspace/editing/rename_tag.h"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "analysis/findings.h"
#include "base/text.h"
#include "expand/core/walk.h"
#include "meaning/reach.h"
#include "syntax/walk.h"
#include "workspace/inspection/answer_parts.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

using SymbolTest = std::function<bool(const Datum&)>;

/// Calls `visit(const Datum&)` on each symbol that the user wrote and that `expr` itself holds as
/// data, or may hold if it cannot be seen through.
template <class Visit>
void forEachQuotedSymbol(const Program& program, const core::Expr& expr, Visit&& visit) {
  const auto* constant = expr.as<core::Constant>();
  const Datum* data = constant != nullptr ? constant->datum : nullptr;
  const auto* document = expr.kind == core::Kind::Opaque ? documentOf(program, expr.span) : nullptr;
  if (document != nullptr) {
    for (const Datum* around : pathAt(**document, expr.span.begin + 1)) {
      if (around->span.contains(expr.span)) data = around;
    }
  }
  if (data == nullptr) return;
  walkDatum(*data, [&](const Datum& part) {
    if (part.isSymbol() && isUsersText(part.span)) visit(part);
  });
}

/// Finds the quoted symbols of one kind that code holds or reaches.
class SymbolReach {
 public:
  SymbolReach(const Program& program, SymbolTest isSought)
      : program_(program),
        isSought_(std::move(isSought)),
        reaches_(program, [this](const core::Expr& part) { return soughtIn(part) != nullptr; }) {}
  SymbolReach(const SymbolReach&) = delete;
  SymbolReach& operator=(const SymbolReach&) = delete;

  bool operator()(const core::Expr& expr) const { return reaches_(expr); }

  /// `expr` reaches one.
  const Datum& firstFrom(const core::Expr& expr) const {
    const Datum* first = nullptr;
    const auto look = [&](const core::Expr& part) {
      if (first == nullptr) first = soughtIn(part);
    };
    for (const core::Define* define : meaning::definitionsReachedBy(expr))
      core::walk(*define, look);
    core::walk(expr, look);
    return *first;
  }

 private:
  const Datum* soughtIn(const core::Expr& part) const {
    const Datum* found = nullptr;
    forEachQuotedSymbol(program_, part, [&](const Datum& symbol) {
      if (found == nullptr && isSought_(symbol)) found = &symbol;
    });
    return found;
  }

  const Program& program_;
  SymbolTest isSought_;
  meaning::Reaches reaches_;
};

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
    for (const Snapshot& each : found_.programs) addExpectedAnswers(*each.program);
    for (const Snapshot& each : found_.programs) {
      throwIfCancelled(job_.cancellation);
      refuseOtherRoles(*each.program);
      refuseUntypedPaths(each);
    }
    std::vector<FileEdits> files = edits();
    const Workspace renamed = workspace_.supposing(editedTexts(files));
    for (const Snapshot& each : found_.programs) refuseMerging(each, renamed);
    return files;
  }

 private:
  bool isRenamed(Symbol name, const Span& span) {
    return name == old_ && found_.uses.contains(places_.of(span));
  }
  /// It has the old spelling, and its type is not known.
  bool isStray(const Datum& symbol) {
    return symbol.name == old_ && !isRenamed(old_, symbol.span) &&
           !inTerms_.contains(places_.of(symbol.span));
  }
  SymbolTest renamedSymbols() {
    return [this](const Datum& symbol) { return isRenamed(symbol.name, symbol.span); };
  }
  std::string placeOf(const Span& span) const { return placeInWords(span, from_); }

  /// What a test expects has no type where it shows constraints, or where Scheme has reshaped the
  /// answers. A symbol there is the tag if the test can get that spelling from nowhere else.
  void addExpectedAnswers(const Program& program) {
    const SymbolReach reachesTag(program, renamedSymbols());
    const SymbolReach reachesNamesake(program, [this](const Datum& symbol) {
      return symbol.name == old_ && !isRenamed(old_, symbol.span);
    });
    const auto addFrom = [&](const core::Test& test, const core::Expr& part) {
      forEachQuotedSymbol(program, part, [&](const Datum& symbol) {
        if (!isStray(symbol)) return;
        if (!reachesTag(*test.actual)) {
          inTerms_.insert(places_.of(symbol.span));
        } else if (!reachesNamesake(*test.actual)) {
          found_.uses.emplace(places_.of(symbol.span),
                              TagUse{*documentOf(program, symbol.span), symbol.span});
        }
      });
    };
    forEachPart(program, [&](const core::Expr& expr) {
      const auto* test = expr.as<core::Test>();
      if (test == nullptr || test->actual == nullptr || test->expected == nullptr) return;
      core::walk(*test->expected, [&](const core::Expr& part) { addFrom(*test, part); });
    });
  }

  /// Refuses when the spelling stands in data that is no term, or an occurrence is more than a tag.
  void refuseOtherRoles(const Program& program) {
    for (const Occurrence& name : program.occurrences) {
      if (isRenamed(name.binding->name, name.span)) {
        refuseRenaming(old_, format("a macro also uses it as a name ({})", placeOf(name.span)));
      }
    }
    std::unordered_set<const core::Expr*> titles;
    forEachPart(program, [&](const core::Expr& expr) {
      if (const auto* test = expr.as<core::Test>()) titles.insert(test->title);
      if (titles.contains(&expr)) return;
      forEachQuotedSymbol(program, expr, [&](const Datum& symbol) {
        if (!isStray(symbol)) return;
        refuseRenaming(old_, format("it also stands in Scheme code ({}), where Relata cannot tell "
                                    "if it is the same tag",
                                    placeOf(symbol.span)));
      });
    });
  }

  /// Refuses when the tag may meet another symbol of either spelling, where types cannot tell.
  void refuseUntypedPaths(const Snapshot& snapshot) {
    const Program& program = *snapshot.program;
    const auto isEither = [this](const Datum& symbol) {
      return symbol.name == old_ || symbol.name == new_;
    };
    const SymbolReach reachesTag(program, renamedSymbols());
    const SymbolReach reachesOther(program, [&](const Datum& symbol) {
      return isEither(symbol) && !isRenamed(symbol.name, symbol.span);
    });
    const auto untyped = untypedCode(snapshot, SymbolReach(program, isEither));
    const meaning::Reaches reachesUntyped(
        program, [&](const core::Expr& part) { return untyped.contains(&part); });
    for (const TopLevelForm& form : program.forms) {
      const core::Expr& code = *form.expr;
      if (!reachesUntyped(code) || !reachesTag(code) || !reachesOther(code)) continue;
      const Datum& other = reachesOther.firstFrom(code);
      refuseRenaming(old_, format("it may meet another `{}` ({}) in code that Relata cannot see "
                                  "through",
                                  excerpt(other.name.text()), placeOf(other.span)));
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
  void refuseMerging(const Snapshot& snapshot, const Workspace& renamed) {
    const std::string& path = snapshot.file().path();
    const FileRead text = renamed.files().read(path);
    if (!text.file) refuseRenaming(old_, format("{} cannot be read", path));
    const auto analysis = analysis::analyze(renamed.programOf(text.file, job_.cancellation),
                                            nullptr, {.cancellation = job_.cancellation});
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

  template <class Visit>
  static void forEachPart(const Program& program, Visit&& visit) {
    for (const TopLevelForm& form : program.forms) {
      if (form.origin != Origin::Bundled) core::walk(*form.expr, visit);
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
  /// Where the old spelling is known to be this tag or another, in some program.
  std::set<Place> inTerms_;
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
