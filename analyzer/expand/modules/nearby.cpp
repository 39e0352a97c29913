#include "expand/modules/nearby.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "expand/implementation/implementation.h"
#include "expand/modules/context.h"
#include "expand/modules/document_cache.h"
#include "expand/modules/locate.h"
#include "expand/scopes/definers.h"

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

struct Neighbour {
  std::shared_ptr<const SourceFile> file;
  /// The one to load in order to get it: itself, or the first that was found to load it.
  std::string loadedThrough;
};

class Neighbourhood {
 public:
  Neighbourhood(const Program& program, const FileSystem& files) : files_(files) {
    for (const auto& identity : program.identities) seen_.insert(identity.second);
    const std::string& entry = program.entry->file->path();
    for (const std::string& folder : {folderOf(entry), pathIn(folderOf(entry), "..")}) {
      const std::vector<std::string> paths = files.sourcesIn(folder);
      if (paths.size() > mostFilesSearched) continue;
      for (const std::string& path : paths) add(path, path);
      for (const std::string& script : files.scriptsIn(folder))
        addNamedIn(script, fileNameOf(entry));
    }
    // By index, since the list grows.
    for (std::size_t index = 0; index < neighbours.size(); ++index)
      addLoadedBy(Neighbour(neighbours[index]));
  }

  std::vector<Neighbour> neighbours;
  bool scriptNamesEntry = false;

 private:
  std::shared_ptr<const SourceFile> read(const std::string& path) {
    if (bytes_ > mostBytesSearched || ++reads_ > 3 * mostFilesSearched) return nullptr;
    std::shared_ptr<const SourceFile> file = files_.read(path).file;
    if (file) bytes_ += file->text().size();
    return file;
  }

  void add(const std::string& path, const std::string& loadedThrough) {
    std::string identity = files_.identityOf(path);
    if (!hasSourceExtension(identity) || !seen_.insert(std::move(identity)).second) return;
    if (auto file = read(path)) neighbours.push_back({std::move(file), loadedThrough});
  }

  /// Text in the project must not lead to another computer, nor anywhere far from it.
  static bool isPlainlyRelative(std::string_view path) {
    return !path.starts_with('/') && path.find_first_of(":\\") == std::string_view::npos;
  }

  void addNamedIn(const std::string& script, const std::string& entryName) {
    constexpr std::string_view separators = " \t\r\n\"'()<>|;:=\\";
    const std::shared_ptr<const SourceFile> file = read(script);
    const std::string_view text = file ? file->text() : std::string_view();
    for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != text.npos;) {
      const std::string_view word = text.substr(at, text.find_first_of(separators, at) - at);
      at += word.size();
      if (!hasSourceExtension(word) || !isPlainlyRelative(word)) continue;
      const std::string path = pathIn(folderOf(script), word);
      scriptNamesEntry |= fileNameOf(path) == entryName;
      add(path, path);
    }
  }

  void addLoadedBy(const Neighbour& loader) {
    const std::string_view text = loader.file->text();
    // This only spares reading most files.
    if (text.find("(load") == text.npos && text.find("(include") == text.npos) return;
    const std::shared_ptr<const Document> document = cachedDocument(loader.file);
    for (const Datum* form : document->forms) {
      const Datum* path = pathLoadedBy(*form);
      if (path != nullptr && isPlainlyRelative(path->text))
        add(pathIn(folderOf(loader.file->path()), path->text), loader.loadedThrough);
    }
  }

  const FileSystem& files_;
  std::set<std::string> seen_;
  std::size_t bytes_ = 0;
  std::size_t reads_ = 0;
};

bool mentions(const Neighbour& neighbour, std::string_view name) {
  return neighbour.file->text().find(name) != std::string_view::npos;
}

bool isImplementation(const Neighbour& neighbour) {
  return mentions(neighbour, "define-syntax") &&
         recogniseImplementation(*cachedDocument(neighbour.file));
}

}  // namespace

void searchNearby(Program& program, const FileSystem& files) {
  if (program.hasUnknownNames || !program.usesMiniKanren) return;
  std::vector<Symbol> sought = unboundNamesOf(program);
  if (sought.empty()) return;
  const Neighbourhood around(program, files);
  program.mayFollowOtherFiles =
      around.scriptNamesEntry ||
      (program.imports.empty() && program.implementation.file == nullptr &&
       std::ranges::any_of(around.neighbours, isImplementation));
  for (const Neighbour& neighbour : around.neighbours) {
    const auto isMentioned = [&](Symbol name) { return mentions(neighbour, name.text()); };
    if (std::ranges::none_of(sought, isMentioned)) continue;
    const auto definitions = definitionsAmong(cachedDocument(neighbour.file)->forms);
    std::erase_if(sought, [&](Symbol name) {
      if (!definitions.contains(name)) return false;
      program.definedNearby.push_back({name, neighbour.loadedThrough});
      return true;
    });
  }
}

std::string implementationBeside(const Program& program, const FileSystem& files) {
  const std::vector<std::string> paths = files.sourcesIn(folderOf(program.entry->file->path()));
  if (paths.size() > mostFilesSearched) return {};
  const std::string entryName = fileNameOf(program.entry->file->path());
  std::size_t bytes = 0;
  for (const std::string& path : paths) {
    const Neighbour neighbour{files.read(path).file, path};
    if (!neighbour.file || fileNameOf(path) == entryName) continue;
    if ((bytes += neighbour.file->text().size()) > mostBytesSearched) break;
    if (isImplementation(neighbour)) return path;
  }
  return {};
}

std::vector<std::string> microKanrensNearby(const Program& program, const FileSystem& files) {
  static const Symbol callFresh("call/fresh");
  const auto isBuiltInUse = [&](const Occurrence& use) {
    return use.binding->name == callFresh && use.binding->primitive != nullptr;
  };
  if (std::ranges::none_of(program.occurrences, isBuiltInUse)) return {};
  const Neighbourhood around(program, files);
  std::vector<std::string> found;
  for (const Neighbour& neighbour : around.neighbours) {
    if (!mentions(neighbour, callFresh.text())) continue;
    const std::shared_ptr<const Document> document = cachedDocument(neighbour.file);
    const std::optional<Implementation> implementation = recogniseImplementation(*document);
    if (definitionsAmong(document->forms).contains(callFresh) &&
        !(implementation && implementation->dialect == Dialect::Trs2)) {
      found.push_back(neighbour.file->path());
    }
  }
  return found;
}

}  // namespace relata::expand
