#include "workspace/navigation/tags.h"

#include <algorithm>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "analysis/findings.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/quoted_symbols.h"

namespace relata::workspace {
namespace {

using analysis::typesOf;
using analysis::types::Use;

TagUse useOf(const Program& program, const TagOccurrence& tag) {
  return {*documentOf(program, tag.span), tag.span, tag.use};
}

/// The occurrences of one tag in one program.
using TagGroup = std::map<Place, TagUse>;

/// Reads programs, and joins their tags of one spelling by the places that they share.
class TagFinder {
 public:
  TagFinder(const Workspace& workspace, Symbol name, const Job& job)
      : workspace_(workspace), name_(name), job_(job), places_(workspace.files()) {}

  bool isSpelledIn(const SourceFile& file) const {
    return file.text().find(name_.text()) != std::string_view::npos;
  }

  void add(const Snapshot& snapshot) {
    read_.insert(workspace_.files().identityOf(snapshot.file().path()));
    std::map<std::uint32_t, TagGroup> byIdentity;
    for (const TagOccurrence& tag : typesOf(*snapshot.analysis).tags) {
      if (tag.name != name_ || !isUsersText(tag.span)) continue;
      byIdentity[tag.identity].emplace(places_.of(tag.span), useOf(*snapshot.program, tag));
    }
    for (auto& [identity, group] : byIdentity) groups_.push_back(std::move(group));
    programs_.push_back({snapshot.program, snapshot.analysis, {}});
  }

  void read(const std::shared_ptr<const SourceFile>& file) {
    if (!read_.insert(workspace_.files().identityOf(file->path())).second) return;
    const auto program = workspace_.programOf(file, job_.cancellation);
    bool quotesIt = false;
    for (const TopLevelForm& form : program->forms) {
      forEachQuotedSymbol(*program, *form.expr,
                          [&](const Datum& symbol, const core::Expr& /*holder*/) {
                            quotesIt |= symbol.name == name_;
                          });
    }
    if (!quotesIt) return;
    add({program, workspace_.revisionOf(file)->analyze(program, job_.cancellation), {}});
  }

  TagSearch joinedTo(const Span& start, TagUse use) {
    TagSearch found;
    found.uses.emplace(places_.of(start), std::move(use));
    const auto absorb = [&](TagGroup& group) {
      const auto isShared = [&](const auto& entry) { return found.uses.contains(entry.first); };
      if (std::ranges::none_of(group, isShared)) return false;
      found.uses.merge(group);
      return true;
    };
    // An imported file may be outside the workspace, and have submodules that importing passes
    // over.
    do {
      const SourceFile* last = nullptr;
      for (const auto& [place, each] : found.uses) {
        if (std::exchange(last, each.span.file) != each.span.file) read(each.document->file);
      }
    } while (std::erase_if(groups_, absorb) > 0);
    found.programs = std::move(programs_);
    return found;
  }

 private:
  const Workspace& workspace_;
  Symbol name_;
  const Job& job_;
  Places places_;
  /// The identities of the files whose own programs have been looked at.
  std::unordered_set<std::string> read_;
  std::vector<Snapshot> programs_;
  std::vector<TagGroup> groups_;
};

}  // namespace

const TagOccurrence* tagAt(const Snapshot& snapshot, std::uint32_t offset) {
  if (!snapshot.program->usesMiniKanren) return nullptr;
  // A name that only ends at the cursor may be the `'` before a tag.
  const Occurrence* name = occurrenceAt(*snapshot.program, offset);
  if (name != nullptr && offset < name->span.end) return nullptr;
  const TagOccurrence* tag = typesOf(*snapshot.analysis).tagAt(snapshot.file(), offset);
  return tag != nullptr && (name == nullptr || name->span != tag->span) ? tag : nullptr;
}

std::vector<TagUse> tagUsesIn(const Snapshot& snapshot, const TagOccurrence& tag) {
  std::vector<TagUse> uses;
  for (const TagOccurrence& other : typesOf(*snapshot.analysis).tags) {
    if (other.identity == tag.identity && isUsersText(other.span)) {
      uses.push_back(useOf(*snapshot.program, other));
    }
  }
  std::ranges::stable_sort(
      uses, {}, [](const TagUse& use) -> const std::string& { return use.span.file->path(); });
  return uses;
}

Span tagDefinition(const Snapshot& snapshot, const TagOccurrence& tag) {
  const relations::Model& model = analysis::summariesOf(*snapshot.analysis).model();
  const auto rank = [&](const TagOccurrence& each) {
    const bool inQuery = each.relation != relations::none && model[each.relation].isQuery();
    return std::tuple(each.use != Use::Declared, inQuery, each.use);
  };
  const TagOccurrence* best = nullptr;
  std::size_t count = 0;
  for (const TagOccurrence& other : typesOf(*snapshot.analysis).tags) {
    if (other.identity != tag.identity) continue;
    ++count;
    if (best == nullptr || rank(other) < rank(*best)) best = &other;
  }
  return count > 1 ? best->span : Span();
}

TagSearch findTag(const Workspace& workspace, const Snapshot& snapshot, const TagOccurrence& tag,
                  TagSearch::Extent extent, const Job& job) {
  TagFinder finder(workspace, tag.name, job);
  finder.add(snapshot);
  workspace.forEachSource(job, [&](const std::shared_ptr<const SourceFile>& file) {
    if (extent == TagSearch::Extent::AllFiles || finder.isSpelledIn(*file)) finder.read(file);
  });
  return finder.joinedTo(tag.span, useOf(*snapshot.program, tag));
}

}  // namespace relata::workspace
