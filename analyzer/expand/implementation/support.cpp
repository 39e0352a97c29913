#include "expand/implementation/support.h"

#include <unordered_set>
#include <vector>

#include "expand/implementation/fingerprint.h"
#include "expand/implementation/implementation.h"
#include "expand/scopes/definition.h"
#include "platform/path.h"

namespace relata::expand {
namespace {

bool includesFile(const Document& document, const Document& other) {
  const std::string name = platform::fileNameOf(other.file->path());
  bool found = false;
  forEachTopLevelForm(document.forms, [&](const Datum& form) {
    found |= (isTagged(form, "include") || isTagged(form, "include-from-path")) &&
             platform::fileNameOf(form.items[1]->text) == name;
  });
  return found;
}

/// Whether `implementation` needs most of `definitions`, directly or through each other.
bool needsMostOf(const Document& implementation, std::vector<const Datum*> definitions) {
  std::unordered_set<Symbol> needed;
  const auto addNeedsOf = [&](const Datum& form) {
    for (const Symbol name : digestOf(form).freeNames) needed.insert(name);
  };
  forEachTopLevelForm(implementation.forms, addNeedsOf);
  forEachTopLevelForm(implementation.forms, [&](const Datum& form) {
    if (definesName(form)) needed.erase(definedName(form)->name);
  });
  const auto takeIfNeeded = [&](const Datum* definition) {
    const bool isNeeded = needed.contains(definedName(*definition)->name);
    if (isNeeded) addNeedsOf(*definition);
    return isNeeded;
  };
  const std::size_t all = definitions.size();
  while (std::erase_if(definitions, takeIfNeeded) > 0) {
  }
  return 2 * definitions.size() < all;
}

}  // namespace

bool supportsImplementation(const Document& document, const FileSystem& files) {
  std::vector<const Datum*> definitions;
  bool definesMatche = false;
  bool hasGoals = false;
  forEachTopLevelForm(document.forms, [&](const Datum& form) {
    if (definesName(form)) definitions.push_back(&form);
    definesMatche |= definesMacro(form) && definedName(form)->isSymbol("matche");
    hasGoals |= !definesMacro(form) && !isAmong(headOf(form), "provide export define-module") &&
                mentionsAny(form, "== fresh conde matche defrel defmatche run run*");
  });
  if (hasGoals) return false;
  for (const std::string& path : files.sourcesIn(platform::folderOf(document.file->path()))) {
    const FileRead read = files.read(path);
    // Most neighbours need not be parsed.
    if (!read.file || read.file->text().find("conde") == std::string_view::npos) continue;
    const auto neighbour = readDocument(read.file);
    if (recogniseImplementation(*neighbour) &&
        (definesMatche || includesFile(document, *neighbour) ||
         needsMostOf(*neighbour, definitions))) {
      return true;
    }
  }
  return false;
}

}  // namespace relata::expand
