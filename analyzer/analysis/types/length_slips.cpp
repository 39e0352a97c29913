#include "analysis/types/length_slips.h"

#include <algorithm>
#include <utility>

namespace relata::analysis::types {

LengthCheck::LengthCheck(const TagSites& sites, const Declared& declared)
    : sites_(sites), patterns_(sites.patterns) {
  for (const Type& type : declared.grammar) {
    for (const Constructor& each : type.constructors) {
      declaredShapes_.emplace(each.tag.hash(), each.fields.size(), each.tail != none);
    }
  }
}

void LengthCheck::check(Tag tag, const std::vector<Tag>& tags, std::vector<Slip>& slips) {
  if (tag.size() > 1 && tag.front().in != none) checkLengths(tag);
  checkTail(tag, tags);
  for (Slip& slip : slips_) slips.push_back(std::move(slip));
  slips_.clear();
}

bool LengthCheck::isDeclared(const TagSite& site) const {
  return declaredShapes_.contains(
      {TagSites::nameOf(site).hash(), site.parts - (site.dotted ? 1 : 0), site.dotted});
}

void LengthCheck::checkLengths(Tag tag) {
  std::vector<std::vector<const TagSite*>> shapes;
  for (const TagSite& site : tag) {
    if (site.list == none) continue;
    const auto like = std::ranges::find_if(
        shapes, [&](const auto& shape) { return shape.front()->isLike(site); });
    (like != shapes.end() ? *like : shapes.emplace_back()).push_back(&site);
  }
  if (shapes.size() < 2) return;
  std::ranges::stable_sort(shapes, std::ranges::greater(),
                           [](const auto& shape) { return shape.size(); });
  // With three lengths, several are meant.
  if (shapes.size() > 2 || shapes[1].size() > 1) return;
  if (!checkLength(*shapes[1].front(), shapes[0]) && shapes[0].size() == 1) {
    checkLength(*shapes[0].front(), shapes[1]);
  }
}

/// A case that has a term of its own type after a dot, where all the others have fields.
void LengthCheck::checkTail(Tag tag, const std::vector<Tag>& tags) {
  const TagSite& site = tag.front();
  if (tag.size() > 1 || !site.dotted || site.isSample || site.in == none ||
      patterns_[site.list].first != site.symbol || isDeclared(site)) {
    return;
  }
  const ClassId tail = sites_.typing.placements[site.symbol + site.parts].in;
  if (tail == none || sites_.typing.classes.find(tail) != site.in || sites_.endsInList(site.list))
    return;
  Slip slip{Slip::Kind::Dot, site.list};
  for (const Tag other : tags) {
    const TagSite& first = other.front();
    if (first.isSample || first.parts == 0 || &first == &site) continue;
    if (first.dotted && !sites_.endsInList(first.list)) return;
    if (!first.dotted) slip.against.push_back(first.list);
  }
  if (slip.against.size() > 2) slips_.push_back(std::move(slip));
}

bool LengthCheck::checkLength(const TagSite& odd, const std::vector<const TagSite*>& usual) {
  const TagSite& model = *usual.front();
  const bool isDot = odd.dotted != model.dotted;
  if (isDeclared(odd) || (isDot ? !differsByDot(odd, model) : odd.dotted)) return false;
  if (odd.isSample && (sites_.isTakenAsData(odd) || model.inQuery)) return false;
  const auto any = [&](auto&& holds) {
    return std::ranges::any_of(usual, [&](const TagSite* site) { return holds(*site); });
  };
  if (any([&](const TagSite& site) { return sites_.areAlternatives(odd, site); })) {
    if (usual.size() < 2 || !(isDot || (odd.parts < model.parts && leavesVariableLoose(odd)))) {
      return false;
    }
  } else if (usual.size() == 1 && odd.use == model.use && odd.isHead == model.isHead) {
    return false;
  }
  // One clause that has both turns one form into the other.
  const Statement& home = patterns_.statementOf(odd.symbol);
  if (usual.size() == 1 && odd.isHead && model.isHead &&
      patterns_.governs(home, patterns_.statementOf(model.symbol))) {
    return false;
  }
  Slip slip{isDot ? Slip::Kind::Dot : Slip::Kind::FieldCount, odd.list, model.list};
  for (const TagSite* site : usual) slip.against.push_back(site->list);
  if (usual.size() == 1 && !isDeclared(model) && !odd.inQuery) {
    if (!model.inQuery && odd.parts > model.parts && leavesVariableLoose(model)) return false;
    slip.rivals = slip.against;
  }
  slips_.push_back(std::move(slip));
  return true;
}

/// How often a variable stands in the clause of a site.
std::size_t LengthCheck::usesInClause(const TagSite& site, std::uint32_t variable) const {
  const Statement& home = patterns_.statementOf(site.symbol);
  std::size_t count = 0;
  for (const StatementId id : patterns_.statementsOf(home.relation)) {
    if (!patterns_.governs(home, patterns_.statements[id])) continue;
    for (const PatternId term : patterns_.statements[id].terms()) {
      patterns_.walk(term, [&](PatternId part) {
        count += patterns_[part].isVariable() && patterns_[part].first == variable ? 1 : 0;
      });
    }
  }
  return count;
}

/// Whether the `fresh` around a site has a variable that stands in no more than one place, and
/// that place is not in the site's own goal.
bool LengthCheck::leavesVariableLoose(const TagSite& site) const {
  const Statement& home = patterns_.statementOf(site.symbol);
  const relations::Relation& relation = patterns_.model[home.relation];
  const relations::Range fresh = relation.goals[relation.goals[home.goal].parent].fresh;
  const std::vector<VariableId> own = relation.variablesIn(home.goal);
  constexpr std::uint32_t mostVariables = 32;
  for (VariableId id = fresh.first; id < fresh.first + std::min(fresh.count, mostVariables); ++id) {
    if (!std::ranges::binary_search(own, id) &&
        usesInClause(site, patterns_.variableOf(home.relation, id)) <= 1) {
      return true;
    }
  }
  return false;
}

/// Whether the only difference is a dot, and that is not there to take a list of the rest.
bool LengthCheck::differsByDot(const TagSite& odd, const TagSite& usual) const {
  if (odd.parts != usual.parts || odd.isSample) return false;
  const TagSite& dotted = odd.dotted ? odd : usual;
  const auto lastOf = [&](const TagSite& site) { return site.symbol + site.parts; };
  const Pattern& tail = patterns_[lastOf(dotted)];
  const bool isWildcard =
      tail.isVariable() && !tail.isNarrowed() && usesInClause(dotted, tail.first) == 1;
  const ClassId one = sites_.typing.placements[lastOf(odd)].in;
  const ClassId other = sites_.typing.placements[lastOf(usual)].in;
  const Classes& classes = sites_.typing.classes;
  if (!usual.isSample && one != none && other != none && classes.find(one) == classes.find(other)) {
    return true;
  }
  return !sites_.endsInList(dotted.list) && (!isWildcard || (odd.dotted && odd.parts > 1));
}

}  // namespace relata::analysis::types
