#include "analysis/types/tag_slips.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "analysis/types/length_slips.h"
#include "analysis/types/sample_fit.h"
#include "analysis/types/typos.h"
#include "expand/core/walk.h"
#include "syntax/walk.h"

namespace relata::analysis::types {
namespace {

using Tag = TagSites::Tag;

/// A type with more symbols than this is a table of data, and a tag with more sites is well known.
constexpr std::size_t mostTagsCompared = 200;

bool isBuilder(const TagSite& site) { return site.use == Use::Built; }
/// That a test looks at a result does not make up for a clause that should take it apart.
bool isMatcher(const TagSite& site) { return site.use != Use::Built && !site.inQuery; }
bool isSupplied(const TagSite& site) { return site.isSample && site.use == Use::Built; }

/// Whether clauses ask calls for it, and none has it.
bool isUnanswered(Tag tag) {
  return std::ranges::all_of(tag, [&](const TagSite& site) {
    return !site.isHead && site.list != none && (site.inQuery || site.use == tag.front().use);
  });
}

class TagSlips {
 public:
  TagSlips(const Program& program, const TagSites& sites, const Declared& declared)
      : program_(program), sites_(sites), patterns_(sites.patterns), lengths_(sites, declared) {
    for (const TagOccurrence& tag : declared.tags) declaredNames_.insert(tag.name);
    for (const std::vector<Tag>& tags : sites.classes) {
      for (const Tag tag : tags) {
        for (const TagSite& site : tag) {
          if (site.inQuery || site.in == none) continue;
          if (site.list != none) byName_.try_emplace(TagSites::nameOf(site).text(), &site);
          byRelation_[patterns_.statementOf(site.symbol).relation].push_back(&site);
        }
      }
    }
  }

  std::vector<Slip> run() {
    for (const std::vector<Tag>& tags : sites_.classes) {
      if (tags.size() > mostTagsCompared) continue;
      const std::size_t before = slips_.size();
      for (const Tag tag : tags) {
        if (tag.size() == 1) checkSpelling(tag.front(), tags);
        lengths_.check(tag, tags, slips_);
      }
      if (tags.front().front().in == none) continue;
      if (slips_.size() == before) checkCounterparts(tags);
      if (slips_.size() == before) checkSamples(tags);
    }
    return std::move(slips_);
  }

 private:
  /// How often a symbol is quoted in the program, in Scheme code too.
  std::size_t mentionsOf(Symbol name) {
    if (!mentions_) {
      mentions_.emplace();
      std::unordered_set<const Datum*> seen;
      const auto count = [&](const Datum& datum) {
        if (datum.isSymbol() && seen.insert(&datum).second) ++(*mentions_)[datum.name];
      };
      for (const TopLevelForm& form : program_.forms) {
        if (form.origin == Origin::Bundled) continue;
        core::walk(*form.expr, [&](const core::Expr& expr) {
          const auto* constant = expr.as<core::Constant>();
          if (constant != nullptr && constant->datum != nullptr) walkDatum(*constant->datum, count);
        });
      }
    }
    return (*mentions_)[name];
  }

  static std::vector<PatternId> symbolsOf(Tag tag, const TagSite& like) {
    std::vector<PatternId> found;
    for (const TagSite& site : tag) {
      if (site.isLike(like)) found.push_back(site.symbol);
    }
    return found;
  }

  /// Whether `odd`, which stands alone in its type, is a typo for another tag of that type.
  bool isTypoFor(const TagSite& odd, Tag meant, Typo typo) const {
    const auto likes = std::ranges::count_if(meant, [&](const TagSite& site) {
      return site.isLike(odd) || (odd.dotted && site.list != none && site.inQuery) ||
             (odd.inQuery && site.dotted);
    });
    if (likes == 0) return false;
    const bool isKnown =
        std::ranges::any_of(meant, [](const TagSite& site) { return !site.isSample; });
    if (odd.isSample) {
      return isKnown && typo >= (sites_.isTakenAsData(odd) ? Typo::Unmistakable : Typo::Likely);
    }
    const bool areAlternatives = std::ranges::any_of(
        meant, [&](const TagSite& site) { return sites_.areAlternatives(odd, site); });
    if (!odd.isHead && likes > 2 && !sites_.isTakenAsData(odd) && typo == Typo::Possible &&
        std::ranges::any_of(meant, &TagSite::isHead)) {
      return odd.list != none || odd.use == Use::Matched;
    }
    if (areAlternatives || odd.list == none) {
      return typo == Typo::Unmistakable ||
             (typo == Typo::Likely &&
              (likes > 1 || (!areAlternatives && !sites_.isTakenAsData(odd))));
    }
    if (typo != Typo::Possible) return true;
    return isUnanswered({&odd, 1}) ||
           (isUnanswered(meant) && (isKnown || !sites_.isTakenAsData(meant.front())));
  }

  void checkSpelling(const TagSite& odd, const std::vector<Tag>& tags) {
    const Symbol name = TagSites::nameOf(odd);
    if (declaredNames_.contains(name)) return;
    std::optional<Slip> best;
    Typo worst = Typo::None;
    for (const Tag other : odd.in != none ? std::span(tags) : std::span<const Tag>()) {
      const Symbol meant = TagSites::nameOf(other.front());
      const Typo typo = typoBetween(name.text(), meant.text());
      if (typo <= worst || !isTypoFor(odd, other, typo)) continue;
      const bool hasOtherCases = std::ranges::any_of(
          other, [&](const TagSite& site) { return sites_.areAlternatives(odd, site); });
      if (mentionsOf(name) > 1 && (hasOtherCases || other.size() < 2 || odd.isSample ||
                                   typo == Typo::Possible || !isUnanswered({&odd, 1}))) {
        continue;
      }
      worst = typo;
      best = {Slip::Kind::MistypedTag, odd.symbol, other.front().symbol, symbolsOf(other, odd)};
      // Each of two that stand alone may be the typo.
      const bool isTie = mentionsOf(meant) == 1 && !declaredNames_.contains(meant);
      if (isTie && isLikelierTypo(meant.text(), name.text())) best.reset();
      if (best && isTie) best->rivals = {other.front().symbol};
    }
    if (!best && !odd.isSample) best = typoAmongNeighbours(odd);
    if (!best && !odd.isSample && odd.parts > 0) best = typoInOtherType(odd);
    if (best) slips_.push_back(std::move(*best));
  }

  std::optional<Slip> typoInOtherType(const TagSite& odd) {
    for (const std::string& name : correctionsOf(TagSites::nameOf(odd).text())) {
      const auto found = byName_.find(name);
      if (found == byName_.end() || found->second->in == odd.in || !found->second->isLike(odd) ||
          mentionsOf(TagSites::nameOf(odd)) > 1) {
        continue;
      }
      const PatternId meant = found->second->symbol;
      Slip slip{Slip::Kind::MistypedTag, odd.symbol, meant, {meant}};
      if (name.size() == TagSites::nameOf(odd).text().size() &&
          mentionsOf(TagSites::nameOf(*found->second)) == 1) {
        slip.rivals = slip.against;
      }
      return slip;
    }
    return std::nullopt;
  }

  /// A typo for a symbol of another type in the same clause, as when a term is taken apart and
  /// built again. One in a constraint may be for any symbol of its relation.
  std::optional<Slip> typoAmongNeighbours(const TagSite& odd) {
    const Statement& statement = patterns_.statementOf(odd.symbol);
    const std::vector<const TagSite*>& near = byRelation_[statement.relation];
    const Symbol name = TagSites::nameOf(odd);
    if (near.size() > 4 * mostTagsCompared) return std::nullopt;
    for (const TagSite* other : near) {
      if (other->in == odd.in) continue;
      const Statement& place = patterns_.statementOf(other->symbol);
      const bool isNear =
          patterns_.governs(place, statement) || patterns_.governs(statement, place);
      if (odd.in != none && !isNear) continue;
      const Symbol meant = TagSites::nameOf(*other);
      const Typo typo = typoBetween(name.text(), meant.text());
      const bool isAlike = other->isLike(odd) || other->list == none || odd.list == none;
      if (typo < Typo::Likely || !isAlike || mentionsOf(name) > 1) continue;
      const bool isTie = mentionsOf(meant) == 1 && !declaredNames_.contains(meant);
      if (isTie && isLikelierTypo(meant.text(), name.text())) continue;
      Slip slip{Slip::Kind::MistypedTag, odd.symbol, other->symbol, {other->symbol}};
      if (isTie && typoBetween(meant.text(), name.text()) == typo) slip.rivals = slip.against;
      return slip;
    }
    return std::nullopt;
  }

  /// In a type whose tags are otherwise both built and matched, one that is only built or matched.
  void checkCounterparts(const std::vector<Tag>& tags) {
    if (sites_.typing.classes.lookUp(tags.front().front().in, {}) != none) return;
    std::vector<Tag> built;
    std::vector<Tag> matched;
    std::vector<PatternId> cases;
    for (const Tag tag : tags) {
      const auto matcher = std::ranges::find_if(tag, isMatcher);
      const bool isBuilt = std::ranges::any_of(tag, isBuilder);
      if (isBuilt && matcher != tag.end()) {
        cases.push_back(matcher->symbol);
      } else if (!tag.front().isSample && std::ranges::none_of(tag, isSupplied) &&
                 tag.front().parts > 0) {
        (isBuilt ? built : matched).push_back(tag);
      }
    }
    const auto isAsked = [](Tag tag) { return std::ranges::none_of(tag, &TagSite::isHead); };
    for (const Tag one : built) {
      for (const Tag other : matched) {
        if (!one.front().isLike(other.front()) || (!isAsked(one) && !isAsked(other))) continue;
        // Of several cases that only queries could supply, none is more likely than another.
        const auto isLike = [&](Tag each) { return each.front().isLike(one.front()); };
        if (!isAsked(other) &&
            (sites_.isTakenAsData(one.front()) || std::ranges::count_if(matched, isLike) > 1)) {
          continue;
        }
        const bool blamesBuilder =
            one.size() != other.size() ? one.size() < other.size() : isAsked(one);
        const Tag odd = blamesBuilder ? one : other;
        const Tag usual = blamesBuilder ? other : one;
        if (declaredNames_.contains(TagSites::nameOf(odd.front())) &&
            declaredNames_.contains(TagSites::nameOf(usual.front()))) {
          continue;
        }
        slips_.push_back({Slip::Kind::UnmatchedTag,
                          odd.front().symbol,
                          usual.front().symbol,
                          symbolsOf(usual, usual.front()),
                          {usual.front().symbol}});
        return;
      }
    }
    if (built.size() + matched.size() > std::max<std::size_t>(1, cases.size() / 3)) return;
    for (const std::vector<Tag>* side : {&built, &matched}) {
      for (const Tag tag : *side) {
        const TagSite& site = tag.front();
        if (!isAsked(tag) || cases.empty() || declaredNames_.contains(TagSites::nameOf(site)) ||
            (isBuilder(site) && sites_.isTakenAsData(site)) ||
            mentionsOf(TagSites::nameOf(site)) > tag.size()) {
          continue;
        }
        slips_.push_back({.kind = Slip::Kind::UnmatchedTag,
                          .at = site.symbol,
                          .against = cases,
                          .isDoubtful = cases.size() < 2});
      }
    }
  }

  /// A tag that queries have and no relation takes, beside one that no query has.
  void checkSamples(const std::vector<Tag>& tags) {
    const SampleFit fit(sites_);
    const auto isOwn = [](const TagSite& site) { return !site.inQuery; };
    for (const Tag tag : tags) {
      const TagSite& sample = tag.front();
      if (std::ranges::any_of(tag, isOwn) || sample.parts == 0 ||
          std::ranges::any_of(tag, [&](const TagSite& site) {
            return !site.isLike(sample) || fit.fitsClass(site.list, 0, site.in);
          })) {
        continue;
      }
      std::vector<const TagSite*> unused;
      std::size_t used = 0;
      for (const Tag other : tags) {
        const TagSite& site = other.front();
        if (site.isSample) continue;
        used += std::ranges::any_of(other, &TagSite::inQuery) ? 1 : 0;
        if (other.size() == 1 && site.isLike(sample) &&
            (site.use == Use::Built) != (sample.use == Use::Built) &&
            mentionsOf(TagSites::nameOf(site)) == 1 &&
            !declaredNames_.contains(TagSites::nameOf(site))) {
          unused.push_back(&site);
        }
      }
      if (unused.size() > 1) {
        std::erase_if(unused, [&](const TagSite* site) {
          return !fit.fitsTerm(sample.list, 1, restOf(*site));
        });
      }
      if (unused.size() != 1 || used == 0) continue;
      slips_.push_back({Slip::Kind::UnmatchedTag,
                        unused.front()->symbol,
                        sample.symbol,
                        symbolsOf(tag, sample),
                        {sample.symbol}});
      return;
    }
  }

  /// The fields of a site, as a list.
  Pattern restOf(const TagSite& site) const {
    Pattern rest = patterns_[site.list];
    rest.first = site.symbol + 1;
    rest.count = site.parts;
    return rest;
  }

  const Program& program_;
  const TagSites& sites_;
  const Patterns& patterns_;
  LengthCheck lengths_;
  std::unordered_set<Symbol> declaredNames_;
  std::unordered_map<RelationId, std::vector<const TagSite*>> byRelation_;
  /// The first list in a relation with each tag.
  std::unordered_map<std::string_view, const TagSite*> byName_;
  std::optional<std::unordered_map<Symbol, std::size_t>> mentions_;
  std::vector<Slip> slips_;
};

}  // namespace

std::vector<Slip> findTagSlips(const Program& program, const TagSites& sites,
                               const Declared& declared) {
  return TagSlips(program, sites, declared).run();
}

}  // namespace relata::analysis::types
