#include "expand/modules/context.h"

#include <algorithm>
#include <set>

#include "expand/modules/document_cache.h"
#include "expand/modules/locate.h"
#include "expand/scopes/datum_factory.h"

namespace relata::expand {
namespace {

class RootSearch {
 public:
  RootSearch(const FileSystem& files, SearchExtent reach) : files_(files), reach_(reach) {}

  /// Returns whether anything loads the file at `path`.
  bool climb(const std::string& path) {
    constexpr std::size_t mostRoots = 3;
    constexpr std::size_t mostVisits = 8;
    seen_.insert(files_.identityOf(path));
    bool loaded = false;
    for (const auto& loader : directLoaders(path)) {
      const std::string& loaderPath = loader->file->path();
      if (roots.size() == mostRoots || seen_.contains(files_.identityOf(loaderPath))) continue;
      loaded = true;
      if (seen_.size() >= mostVisits || !climb(loaderPath)) roots.push_back(loader);
    }
    return loaded;
  }

  std::vector<std::shared_ptr<const Document>> roots;

 private:
  std::vector<std::shared_ptr<const Document>> directLoaders(const std::string& path) const {
    const std::size_t mostNeighbours = reach_ == SearchExtent::Far ? 1000 : 100;
    const std::string name = fileNameOf(path) + '"';
    const std::string identity = files_.identityOf(path);
    std::vector<std::string> folders = {folderOf(path)};
    if (reach_ == SearchExtent::Far) folders.push_back(pathIn(folders[0], ".."));

    std::vector<std::shared_ptr<const Document>> loaders;
    for (const std::string& folder : folders) {
      const std::vector<std::string> neighbours = files_.sourcesIn(folder);
      if (neighbours.size() > mostNeighbours) continue;
      for (const std::string& neighbour : neighbours) {
        const FileRead read = files_.read(neighbour);
        if (!read.file || read.file->text().find(name) == std::string_view::npos) continue;
        std::shared_ptr<const Document> document = cachedDocument(read.file);
        if (loads(document->forms, name, folder, identity)) loaders.push_back(std::move(document));
      }
    }
    const auto isAlike = [&](const auto& loader) {
      return loader->file->path().ends_with(path.substr(std::min(path.rfind('.'), path.size())));
    };
    std::stable_partition(loaders.begin(), loaders.end(), isAlike);
    return loaders;
  }

  /// `name` ends the string that is looked for, with its closing quote.
  bool loads(Items forms, std::string_view name, const std::string& folder,
             const std::string& identity) const {
    return std::ranges::any_of(forms, [&](const Datum* form) {
      if (form->span.text().find(name) == std::string_view::npos) return false;
      const Datum* path = pathLoadedBy(*form);
      if (path == nullptr)
        return !isTagged(*form, "quote") && loads(form->items, name, folder, identity);
      // The path may also start from a folder that the loader names, or from the one above it.
      return files_.identityOf(pathIn(folder, path->text)) == identity ||
             identity.ends_with('/' + std::string(path->text));
    });
  }

  const FileSystem& files_;
  SearchExtent reach_;
  std::set<std::string> seen_;
};

}  // namespace

const Datum* pathLoadedBy(const Datum& form) {
  const bool loads = form.items.size() == 2 && form.items[1]->kind == DatumKind::String &&
                     isAmong(headOf(form), "load include load-relative");
  return loads ? form.items[1] : nullptr;
}

std::vector<std::shared_ptr<const Document>> rootsLoading(const std::string& path,
                                                          const FileSystem& files,
                                                          SearchExtent reach) {
  RootSearch search(files, reach);
  search.climb(path);
  return std::move(search.roots);
}

}  // namespace relata::expand
