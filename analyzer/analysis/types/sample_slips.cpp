#include "analysis/types/sample_slips.h"

#include <algorithm>

#include "analysis/types/edits.h"
#include "analysis/types/sample_fit.h"

namespace relata::analysis::types {

std::vector<Slip> findSampleSlips(Patterns& patterns, const TagSites& sites) {
  constexpr std::size_t mostSamples = 8;
  constexpr std::size_t mostCases = 32;
  const SampleFit fit(sites);
  std::vector<Slip> slips;
  for (const std::vector<TagSites::Tag>& tags : sites.classes) {
    for (const TagSites::Tag tag : tags) {
      std::vector<const TagSite*> cases;
      std::vector<PatternId> samples;
      for (const TagSite& site : tag) {
        if (site.in == none || site.list == none || patterns[site.list].first != site.symbol)
          continue;
        if (!site.isSample && site.isHead) cases.push_back(&site);
        if (site.inQuery && samples.size() < mostSamples) samples.push_back(site.list);
      }
      const auto fitting = [&](const TagSite* site) {
        return static_cast<std::size_t>(std::ranges::count_if(samples, [&](PatternId sample) {
          return fit.fitsTerm(sample, 0, patterns[site->list]);
        }));
      };
      // With several cases for a tag, the samples need not cover each.
      if (samples.empty() || cases.size() > mostCases) continue;
      for (const TagSite* site : cases) {
        if (fitting(site) > 0 || std::ranges::any_of(cases, [&](const TagSite* other) {
              return other != site &&
                     (sites.areAlternatives(*site, *other) ||
                      patterns.statementOf(other->symbol).relation !=
                          patterns.statementOf(site->symbol).relation) &&
                     fitting(other) == samples.size();
            })) {
          continue;
        }
        std::vector<Slip> edits = editsOf(patterns, site->list);
        if (site->parts > 0) edits.insert(edits.begin(), {Slip::Kind::Dot, site->list});
        const auto mends = std::ranges::find_if(edits, [&](const Slip& slip) {
          // Without its dot, a pattern fits any samples that happen to be as long.
          if (slip.kind == Slip::Kind::Dot && patterns[slip.at].dotted &&
              sites.endsInList(slip.at)) {
            return false;
          }
          const TrialEdit edit(patterns, slip);
          return fitting(site) == samples.size();
        });
        if (mends == edits.end()) continue;
        slips.push_back(*mends);
        slips.back().against = samples;
        if (samples.size() == 1) slips.back().rivals = samples;
      }
    }
  }
  return slips;
}

}  // namespace relata::analysis::types
