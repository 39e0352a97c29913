#include "analysis/types/tag_sites.h"

#include <algorithm>

namespace relata::analysis::types {

TagSites::TagSites(const Patterns& all, const Typing& solved) : patterns(all), typing(solved) {
  std::vector<PatternId> listOf(patterns.patterns.size(), none);
  for (PatternId id = 0; id < patterns.patterns.size(); ++id) {
    const Pattern& pattern = patterns[id];
    for (std::uint32_t i = 0; pattern.isList() && i < pattern.itemCount(); ++i) {
      listOf[pattern.first + i] = id;
    }
    if (!pattern.isSymbol() || !pattern.span || pattern.span.isBundled()) continue;
    const Statement& statement = patterns.statementOf(id);
    const relations::Relation& relation = patterns.model[statement.relation];
    TagSite site{
        .symbol = id,
        .datum = pattern.datum,
        .in = typing.placements[id].in,
        .inQuery = relation.isQuery(),
        .isSample = relation.isQuery() || (listOf[id] != none && patterns[listOf[id]].isData),
        .isHead = statement.isHead,
        .use = patterns.useOf(id)};
    if (site.inQuery && !isMeantToSucceed(relation)) continue;
    if (listOf[id] != none && (typing.placements[id].isTag || patterns[listOf[id]].first == id)) {
      const Pattern& list = patterns[listOf[id]];
      site.list = listOf[id];
      site.parts = list.first + list.count - id - 1;
      site.dotted = list.dotted;
      if (!typing.placements[id].isTag) site.in = typing.placements[site.list].in;
    }
    if (site.in != none) site.in = typing.classes.find(site.in);
    sites_.push_back(site);
  }
  std::sort(sites_.begin(), sites_.end(), [](const TagSite& one, const TagSite& other) {
    if (one.in != other.in) return one.in < other.in;
    if (one.datum->name != other.datum->name)
      return one.datum->name.hash() < other.datum->name.hash();
    return one.symbol < other.symbol;
  });
  std::vector<const TagSite*> starts;
  std::size_t kept = 0;
  for (const TagSite site : sites_) {
    const bool isNew =
        kept == 0 || starts.back()->in != site.in || starts.back()->datum->name != site.datum->name;
    if (isNew) starts.push_back(&sites_[kept]);
    // A constant or a macro's argument is written once, however often it is used.
    const TagSite* end = &sites_[kept];
    const TagSite* first = starts.back();
    constexpr std::ptrdiff_t mostCompared = 8;
    const bool isRepeat =
        std::any_of(first, first + std::min(end - first, mostCompared),
                    [&](const TagSite& earlier) { return earlier.datum == site.datum; });
    if (!isRepeat) sites_[kept++] = site;
  }
  sites_.resize(kept);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (i == 0 || starts[i - 1]->in != starts[i]->in) classes.emplace_back();
    classes.back().emplace_back(starts[i],
                                i + 1 < starts.size() ? starts[i + 1] : sites_.data() + kept);
  }
  for (std::vector<Tag>& tags : classes) {
    if (tags.size() > 1) std::ranges::sort(tags, {}, [](Tag tag) { return tag.front().symbol; });
  }
}

FormId TagSites::ownForm(ClassId in, const FormKey& key) const {
  const FormId form = typing.classes.lookUp(in, key);
  if (form == none) return none;
  const RelationId owner = patterns.statementOf(typing.classes[form].source).relation;
  return patterns.model[owner].isQuery() ? none : form;
}

bool TagSites::isTakenAsData(const TagSite& site) const {
  const FormKey key = site.list != none ? FormKey::pair() : FormKey::ofSort(sort::symbol);
  return site.in != none && ownForm(site.in, key) != none;
}

bool TagSites::endsInList(PatternId list) const {
  const ClassId tail = typing.placements[patterns[list].first + patterns[list].count - 1].in;
  if (tail == none) return true;
  const FormId pair = ownForm(tail, FormKey::pair());
  const bool isLoop = pair != none && typing.classes.find(typing.classes[pair].parts + 1) ==
                                          typing.classes.find(tail);
  return ownForm(tail, FormKey::emptyList()) != none ||
         (isLoop && !typing.classes.hasSymbols(tail));
}

bool TagSites::areAlternatives(const TagSite& one, const TagSite& other) const {
  const Statement& first = patterns.statementOf(one.symbol);
  const Statement& second = patterns.statementOf(other.symbol);
  if (first.relation != second.relation || first.clause == second.clause ||
      first.kind != second.kind || one.use != other.use) {
    return false;
  }
  return first.kind == Statement::Kind::Call
             ? first.callee == second.callee && one.use == Use::Matched
             : patterns[first.first].first == patterns[second.first].first;
}

}  // namespace relata::analysis::types
