#include "rules/grouping.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"
#include "platform/path.h"
#include "rules/list.h"
#include "rules/regions.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

constexpr std::size_t mostPlacesNoted = 20;

/// Neighbouring top-level forms that do not start with a name.
std::vector<Span> strayStretchesOf(const Document& document) {
  std::vector<Span> stretches;
  bool continues = false;
  for (const Datum* form : document.forms) {
    const bool appliesLambda = !form->items.empty() && form->items.front()->startsWith("lambda");
    const bool isStray = headOf(*form).empty() && !appliesLambda;
    if (isStray && !continues) stretches.push_back(form->span);
    if (isStray) stretches.back().end = form->span.end;
    continues = isStray;
  }
  return stretches;
}

/// As `(tea)` does, when it is a query's answer pasted under it.
bool startsTopLevelForm(const Document& document, const Span& name) {
  const std::vector<const Datum*> path = dataAround(document, name);
  return path.size() == 2 && path.front()->items.front() == path.back();
}

bool isMostlyWords(const Document& document) {
  constexpr std::size_t fewestWords = 30;
  const auto words = static_cast<std::size_t>(
      std::ranges::count_if(document.forms, [](const Datum* form) { return !form->isList(); }));
  return words >= fewestWords && words > 2 * (document.forms.size() - words);
}

/// Keeps the first of the diagnostics that `belongs` holds of, with a note for each of the others.
template <class Belongs>
Diagnostic& mergeIntoFirst(std::vector<Diagnostic>& diagnostics, Belongs&& belongs,
                           std::string_view note) {
  const auto first = std::ranges::find_if(diagnostics, belongs);
  first->notes.clear();
  first->fixes.clear();
  const auto isAbsorbed = [&](const Diagnostic& other) {
    if (!belongs(other)) return false;
    if (first->notes.size() < 3) first->notes.push_back({other.span, std::string(note)});
    return true;
  };
  diagnostics.erase(std::remove_if(std::next(first), diagnostics.end(), isAbsorbed),
                    diagnostics.end());
  return *first;
}

void addLaterUse(Diagnostic& first, const Diagnostic& later) {
  if (first.notes.size() < mostPlacesNoted) {
    first.notes.push_back({later.span, "it is used here too"});
  }
  if (first.fixes.empty() || later.fixes.empty()) return;
  Fix& fix = first.fixes.front();
  const Fix& more = later.fixes.front();
  if (fix.title == more.title)
    fix.edits.insert(fix.edits.end(), more.edits.begin(), more.edits.end());
}

/// Whether the entry is a module or a library, to which no other file can give names.
bool isSelfContained(const Document& entry) {
  return (entry.language && entry.language != "racket/load") ||
         std::ranges::any_of(entry.forms, [](const Datum* form) {
           return headOf(*form) == "library" || headOf(*form) == "define-library";
         });
}

class UnboundNameGroups {
 public:
  UnboundNameGroups(const Context& context, std::vector<Diagnostic>& diagnostics)
      : program_(context.program),
        semanticIndex_(context.semanticIndex),
        diagnostics_(diagnostics) {
    const Regions stray(strayStretchesOf(*program_.entry));
    for (const auto& site : context.semanticIndex.undefined) {
      if (site.node->binding->definitions.empty() && stray.around(site.node->span) == nullptr) {
        sites_.try_emplace(site.node->span.begin, &site);
      }
    }
  }

  void mergeUses() {
    std::map<const core::Binding*, std::size_t> firstUses;
    std::vector<Diagnostic> kept;
    for (Diagnostic& diagnostic : diagnostics_) {
      if (const CodeSite<core::Reference>* site = siteOf(diagnostic)) {
        const auto [first, isFirst] = firstUses.try_emplace(site->node->binding, kept.size());
        if (!isFirst) {
          addLaterUse(kept[first->second], diagnostic);
          continue;
        }
      }
      kept.push_back(std::move(diagnostic));
    }
    diagnostics_ = std::move(kept);
  }

  void mergeNames() {
    // Fewer missing procedures than this are as likely to be slips, or yet to be written.
    constexpr std::size_t fewestMissing = 5;
    std::vector<std::string> names;
    std::vector<std::string> files;
    std::size_t missing = 0;
    for (Diagnostic& diagnostic : diagnostics_) {
      const CodeSite<core::Reference>* site = siteOf(diagnostic);
      if (site == nullptr) continue;
      const Symbol name = site->node->binding->name;
      names.push_back(inBackticks(name.text()));
      const bool isCalled = site->place.role == Role::Callee || site->place.role == Role::Goal;
      missing += isCalled && diagnostic.fixes.empty() ? 1 : 0;
      // Any file may have a global `x`, and that says nothing of a variable left out of `fresh`.
      if (!isCalled && name.text().size() < 4) continue;
      const auto nearby = std::ranges::find(program_.definedNearby, name, &NearbyDefinition::name);
      if (nearby == program_.definedNearby.end()) continue;
      const std::string file = inBackticks(platform::fileNameOf(nearby->path));
      if (std::ranges::find(files, file) == files.end()) files.push_back(file);
      diagnostic.message =
          format("{} is not defined here; import {}, which defines it", names.back(), file);
      diagnostic.fixes.clear();
    }
    const bool isModule = isSelfContained(*program_.entry);
    const bool mayFollowOthers = program_.mayFollowOtherFiles && !isModule;
    if (missing < (mayFollowOthers ? 1 : fewestMissing) && (files.empty() || isModule)) {
      for (Diagnostic& diagnostic : diagnostics_) {
        if (mayFollowOthers && siteOf(diagnostic) != nullptr)
          diagnostic.severity = Severity::Warning;
      }
      return;
    }

    const bool several = names.size() > 1;
    Diagnostic& diagnostic = mergeIntoFirst(
        diagnostics_, [&](const Diagnostic& each) { return siteOf(each) != nullptr; },
        "this is not defined either");
    diagnostic.message =
        format("{} {} not defined, so this file seems to need {}; {}", inWords(std::move(names)),
               several ? "are" : "is", files.empty() ? "another" : inWords(files),
               isModule ? "import what is missing"
                        : "load what is missing first, here or in a file that loads this one");
    if (!isModule) diagnostic.severity = importsAFile() ? Severity::Warning : Severity::Info;
    dropClaimsAboutBundledNames();
  }

 private:
  /// Null unless the diagnostic is about a name that has no definition at all, in code.
  const CodeSite<core::Reference>* siteOf(const Diagnostic& diagnostic) const {
    if (diagnostic.rule != unboundNameRule.name) return nullptr;
    const auto found = sites_.find(diagnostic.span.begin);
    return found != sites_.end() ? found->second : nullptr;
  }

  /// What is missing may define those names in its own way.
  void dropClaimsAboutBundledNames() {
    std::set<std::pair<std::uint32_t, std::uint32_t>> calls;
    for (const auto& [call, place] : semanticIndex_.calls) {
      const core::Binding* callee = bindingOf(*call->callee);
      if (callee != nullptr && callee->span.isBundled())
        calls.emplace(call->span.begin, call->span.end);
    }
    std::erase_if(diagnostics_, [&](const Diagnostic& diagnostic) {
      return calls.contains({diagnostic.span.begin, diagnostic.span.end});
    });
  }

  /// A file that imports nothing, not even its miniKanren, was never meant to be loaded alone.
  bool importsAFile() const {
    return std::ranges::any_of(program_.imports, [&](const Import& import) {
      return import.span.file == program_.entry->file.get();
    });
  }

  const Program& program_;
  const SemanticIndex& semanticIndex_;
  std::vector<Diagnostic>& diagnostics_;
  std::map<std::uint32_t, const CodeSite<core::Reference>*> sites_;
};

}  // namespace

void groupStrayText(const Document& document, std::vector<Diagnostic>& diagnostics) {
  // Fewer stretches than this are slips in a program, each of its own.
  constexpr std::size_t fewestStretches = 3;
  constexpr std::size_t fewestStretchesOfNotes = 10;
  const Regions stray(strayStretchesOf(document));
  std::set<const Span*> reported;
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    const Span* stretch = stray.around(diagnostic.span);
    if (stretch == nullptr || diagnostic.severity != Severity::Error) return false;
    return !reported.insert(stretch).second;
  });
  if (reported.size() >= fewestStretchesOfNotes || (!reported.empty() && isMostlyWords(document))) {
    std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
      return diagnostic.severity != Severity::Error || stray.around(diagnostic.span) == nullptr;
    });
    diagnostics.resize(1);
    diagnostics.front() = {diagnostics.front().rule, Severity::Error, diagnostics.front().span,
                           "this file looks like notes, not a program, so Scheme cannot load it "
                           "and it is not checked; put `;` before its text and pasted answers"};
    return;
  }
  if (reported.size() < fewestStretches) return;
  const auto isStray = [&](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error &&
           (stray.around(diagnostic.span) != nullptr ||
            (diagnostic.rule == unboundNameRule.name &&
             startsTopLevelForm(document, diagnostic.span)));
  };
  const auto count = std::ranges::count_if(diagnostics, isStray);
  const auto first = std::ranges::find_if(diagnostics, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error && stray.around(diagnostic.span) != nullptr;
  });
  const Span start = first->span;
  Diagnostic& merged = mergeIntoFirst(diagnostics, isStray, "so does this");
  merged.span = start;
  merged.message = format(
      "this looks like notes or pasted answers, which Scheme cannot load, as do {} more "
      "places; start each such line with `;`",
      count - 1);
}

void groupUnboundNames(const Context& context, std::vector<Diagnostic>& diagnostics) {
  UnboundNameGroups groups(context, diagnostics);
  groups.mergeUses();
  groups.mergeNames();
}

}  // namespace relata::rules
