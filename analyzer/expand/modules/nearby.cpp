#include "expand/modules/nearby.h"

#include <algorithm>
#include <string>

#include "expand/modules/document_cache.h"
#include "expand/modules/locate.h"
#include "expand/scopes/definition.h"
#include "syntax/characters.h"

namespace relata::expand {
namespace {

/// A name is unbound at most keystrokes, so each bounds what one of those costs.
constexpr std::size_t mostNamesSought = 16;
constexpr std::size_t mostFilesSearched = 100;
constexpr std::size_t mostBytesSearched = std::size_t{2} << 20U;

std::vector<Symbol> unboundNamesOf(const Program& program) {
  std::vector<Symbol> names;
  for (const Occurrence& use : program.occurrences) {
    const core::Binding& binding = *use.binding;
    if (use.span.file != program.entry->file.get() || binding.kind != core::BindingKind::Global ||
        binding.span || binding.assigned || std::ranges::find(names, binding.name) != names.end()) {
      continue;
    }
    names.push_back(binding.name);
    if (names.size() == mostNamesSought) break;
  }
  return names;
}

/// A quick test that spares reading the file: the name follows a word that starts with `def`.
bool mayDefine(std::string_view text, std::string_view name) {
  constexpr std::size_t longestDefiner = 24;
  for (std::size_t at = text.find(name); at != std::string_view::npos;
       at = text.find(name, at + 1)) {
    const std::size_t before = std::min(at, longestDefiner);
    const char next = at + name.size() < text.size() ? text[at + name.size()] : ' ';
    if (isDelimiter(next) && at > 0 && isDelimiter(text[at - 1]) &&
        text.substr(at - before, before).find("(def") != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

bool definesAtTopLevel(const Document& document, Symbol name) {
  return std::ranges::any_of(document.forms, [&](const Datum* form) {
    const Datum* defined = headOf(*form).starts_with("def") ? definedName(*form) : nullptr;
    return defined != nullptr && defined->name == name;
  });
}

}  // namespace

std::vector<NearbyDefinition> definitionsNearby(const Program& program, const FileSystem& files) {
  std::vector<NearbyDefinition> found;
  if (program.hasUnknownNames || !program.usesMiniKanren) return found;
  std::vector<Symbol> sought = unboundNamesOf(program);
  const std::string here = folderOf(program.entry->file->path());
  std::size_t bytes = 0;
  for (const std::string& folder : {here, pathIn(here, "..")}) {
    const std::vector<std::string> neighbours = files.sourcesIn(folder);
    if (neighbours.size() > mostFilesSearched) continue;
    for (const std::string& path : neighbours) {
      if (sought.empty() || bytes > mostBytesSearched) return found;
      const FileRead read = files.read(path);
      if (!read.file) continue;
      bytes += read.file->text().size();
      std::erase_if(sought, [&](Symbol name) {
        const auto isThisFile = [&](const auto& document) {
          return files.identityOf(document->file->path()) == files.identityOf(path);
        };
        if (!mayDefine(read.file->text(), name.text()) ||
            !definesAtTopLevel(*cachedDocument(read.file), name) ||
            std::ranges::any_of(program.documents, isThisFile)) {
          return false;
        }
        found.push_back({name, path});
        return true;
      });
    }
  }
  return found;
}

}  // namespace relata::expand
