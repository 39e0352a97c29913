#include "workspace/navigation/symbol_index.h"

#include <optional>
#include <utility>

#include "workspace/navigation/matching.h"

namespace relata::workspace {
namespace {

constexpr std::size_t maxMatches = 1000;

void addTopLevel(std::vector<OutlineItem> items, std::vector<OutlineItem>& flat) {
  for (OutlineItem& item : items) {
    std::vector<OutlineItem> children = std::exchange(item.children, {});
    if (item.kind == OutlineItem::Kind::Module) addTopLevel(std::move(children), flat);
    flat.push_back(std::move(item));
  }
}

}  // namespace

std::vector<SymbolIndex::Match> SymbolIndex::search(const Workspace& workspace,
                                                    std::string_view query, const Job& job) {
  std::multimap<int, Match> ranked;
  const std::lock_guard lock(mutex_);
  decltype(outlines_) current;
  workspace.forEachSource(job, [&](const std::shared_ptr<const SourceFile>& file) {
    const auto [outline, isNew] = outlines_.try_emplace(file);
    if (isNew) addTopLevel(writtenDefinitions(*readDocument(file)), outline->second);
    for (const OutlineItem& item : outline->second) {
      const std::optional<int> distance = distanceOf(query, item.name);
      if (distance) ranked.emplace(*distance, Match{file, item});
      if (ranked.size() > maxMatches) ranked.erase(std::prev(ranked.end()));
    }
    current.insert(*outline);
  });
  outlines_ = std::move(current);
  std::vector<Match> matches;
  for (auto& [distance, match] : ranked) matches.push_back(std::move(match));
  return matches;
}

}  // namespace relata::workspace
