#include "workspace/regions.h"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "syntax/walk.h"

namespace relata::workspace {
namespace {

std::shared_ptr<const FormFacts> factsOf(const Datum& form) {
  static const Symbol assignment("set!");
  auto facts = std::make_shared<FormFacts>();
  std::vector<Symbol>& mentions = facts->mentions;
  walkDatum(form, [&](const Datum& datum) {
    if (datum.isSymbol()) mentions.push_back(datum.name);
  });
  std::ranges::sort(mentions, {}, &Symbol::hash);
  mentions.erase(std::unique(mentions.begin(), mentions.end()), mentions.end());

  const std::string_view head = headOf(form);
  const bool isDefinition =
      head == "define" || head == "defrel" || head == "defmatche" || head == "define-relation";
  if (isDefinition && form.items.size() > 1) {
    const Datum* name = form.items[1];
    while (!name->items.empty()) name = name->items.front();
    facts->defines = name->name;
  }
  const bool isInert = head == "run" || head == "run*" || head.starts_with("test") ||
                       head.starts_with("check-") || head == "display" || head == "newline";
  facts->hasUnknownReach =
      !(isDefinition || isInert) || std::ranges::find(mentions, assignment) != mentions.end();
  return facts;
}

std::vector<Region> boundariesOf(const Document& document) {
  const std::string_view text = document.file->text();
  const std::vector<const Datum*>& forms = document.forms;
  std::vector<Region> regions(forms.size(), {static_cast<std::uint32_t>(text.size())});
  auto repaired = document.repaired.begin();
  for (std::size_t index = 0; index < forms.size(); ++index) {
    const Span& form = forms[index]->span;
    regions[index].repaired = repaired != document.repaired.end() && *repaired == form;
    if (regions[index].repaired) ++repaired;
    if (index + 1 == forms.size()) break;
    const std::string_view upToNext = text.substr(0, forms[index + 1]->span.begin);
    regions[index].end = static_cast<std::uint32_t>(
        std::min(upToNext.find_first_of("\r\n", form.end), upToNext.size()));
  }
  return regions;
}

std::string_view textOfRegion(const Regions& regions, std::size_t index) {
  const std::uint32_t begin = index == 0 ? 0 : regions.items[index - 1].end;
  return Span{regions.document->file.get(), begin, regions.items[index].end}.text();
}

/// Marks each region that mentions one of `names`, whose own name then counts too.
void markMentioners(const std::vector<Region>& regions, std::unordered_set<Symbol> names,
                    std::vector<bool>& marked) {
  // Later forms mostly use earlier ones, so a pass or two is enough. Past a few, all are marked.
  constexpr int maxPasses = 8;
  const auto isNamed = [&](Symbol name) { return names.contains(name); };
  for (int pass = 0; pass < maxPasses; ++pass) {
    const std::size_t known = names.size();
    for (std::size_t index = 0; index < regions.size() && known > 0; ++index) {
      const FormFacts& facts = *regions[index].facts;
      if (marked[index] || std::ranges::none_of(facts.mentions, isNamed)) continue;
      marked[index] = true;
      if (facts.defines) names.insert(facts.defines);
    }
    if (names.size() == known) return;
  }
  marked.assign(regions.size(), true);
}

/// Marks the definitions of all that the marked regions mention, and so on.
void markDefinitions(const std::vector<Region>& regions, std::vector<bool>& marked) {
  std::unordered_multimap<Symbol, std::size_t> unmarked(regions.size());
  std::vector<std::size_t> pending;
  for (std::size_t index = 0; index < regions.size(); ++index) {
    if (marked[index]) {
      pending.push_back(index);
    } else if (const Symbol name = regions[index].facts->defines) {
      unmarked.emplace(name, index);
    }
  }
  while (!pending.empty()) {
    const FormFacts& facts = *regions[pending.back()].facts;
    pending.pop_back();
    for (const Symbol name : facts.mentions) {
      while (const auto definition = unmarked.extract(name)) {
        marked[definition.mapped()] = true;
        pending.push_back(definition.mapped());
      }
    }
  }
}

}  // namespace

std::size_t Regions::indexAt(std::uint32_t offset) const {
  const auto found = std::ranges::upper_bound(items, offset, {}, &Region::end);
  return std::min(static_cast<std::size_t>(found - items.begin()), items.size() - 1);
}

Regions regionsOf(std::shared_ptr<const Document> document, const Regions& before,
                  SharedEnds& shared) {
  Regions after{std::move(document)};
  after.items = boundariesOf(*after.document);
  const auto inherits = [&](std::size_t from, std::size_t to) {
    const bool isSame = !before.items[from].repaired && !after.items[to].repaired &&
                        textOfRegion(before, from) == textOfRegion(after, to);
    if (isSame) after.items[to].facts = before.items[from].facts;
    return isSame;
  };
  const std::size_t most = std::min(before.items.size(), after.items.size());
  shared = {};
  while (shared.front < most && inherits(shared.front, shared.front)) ++shared.front;
  while (shared.front + shared.back < most &&
         inherits(before.items.size() - 1 - shared.back, after.items.size() - 1 - shared.back)) {
    ++shared.back;
  }
  for (std::size_t index = shared.front; index + shared.back < after.items.size(); ++index) {
    after.items[index].facts = factsOf(*after.document->forms[index]);
  }
  return after;
}

std::optional<Reach> reachOfEdit(const Regions& before, const Regions& after, SharedEnds shared) {
  std::unordered_set<Symbol> names;
  for (const Regions* version : {&before, &after}) {
    for (std::size_t index = shared.front; index + shared.back < version->items.size(); ++index) {
      const FormFacts& facts = *version->items[index].facts;
      if (facts.hasUnknownReach) return std::nullopt;
      if (facts.defines) names.insert(facts.defines);
    }
  }
  std::vector<bool> affected(after.items.size());
  std::fill(affected.begin() + shared.front, affected.end() - shared.back, true);
  markMentioners(after.items, std::move(names), affected);

  std::vector<bool> needed = affected;
  for (std::size_t index = 0; index < after.items.size(); ++index) {
    if (!after.items[index].facts->hasUnknownReach) continue;
    if (affected[index]) return std::nullopt;
    needed[index] = true;
  }
  markDefinitions(after.items, needed);
  return Reach{std::move(affected), std::move(needed)};
}

}  // namespace relata::workspace
