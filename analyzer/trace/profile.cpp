#include "trace/profile.h"

#include <map>
#include <tuple>

#include "trace/tracer.h"

namespace relata::trace {
namespace {

/// An activation's tag is its index in `places_`.
class Profiler final : public Tracer {
 public:
  Profiler(SiteRunner& runner, SearchProfile& profile)
      : Tracer(runner, History::Dropped), profile_(profile), places_{{0, nullptr}} {}

 private:
  /// A frame, and the user's call when the goals in it are bundled.
  using Place = std::pair<std::size_t, const core::Expr*>;

  bool reaches(Site site) override {
    const auto [frame, caller] = places_[activation().tag];
    ++profile_.steps;
    ++profile_.frames[frame].steps;
    if (const core::Expr* goal = site.isUsers() ? site.goal->source : caller)
      ++profile_.stepsByGoal[goal];
    return true;
  }

  /// Null for what is inside bundled code, or has no source.
  static const void* codeOf(const Activation& entered) {
    if (entered.kind == Activation::Kind::Clause)
      return entered.site.isUsers() ? clauseOf(*entered.site.goal, entered.clauseIndex) : nullptr;
    const core::Expr* callee = entered.body->source;
    const bool counts = callee != nullptr && (entered.site.isUsers() || !callee->span.isBundled());
    return counts ? callee : nullptr;
  }

  void enters(Activation& entered) override {
    const void* code = codeOf(entered);
    if (code == nullptr) return;
    const auto [known, isNew] = tags_.try_emplace({entered.tag, code, entered.site.goal}, 0);
    if (isNew) known->second = tagOf({frameFor(entered, code), entered.site.goal->source});
    entered.tag = known->second;
    ++countsOf(entered).calls;
  }

  void succeeds(const Activation& left) override {
    if (codeOf(left) != nullptr) ++countsOf(left).answers;
  }

  void ends(const Activation& left) override {
    if (!left.hasAnswer && codeOf(left) != nullptr) ++countsOf(left).failures;
  }

  PortCounts& countsOf(const Activation& each) {
    return profile_.frames[places_[each.tag].first].counts;
  }

  std::size_t frameFor(const Activation& entered, const void* code) {
    std::vector<SearchProfile::Frame>& frames = profile_.frames;
    const std::size_t parent = places_[entered.tag].first;
    for (std::size_t at = parent; at != 0; at = frames[at].parent) {
      if (frames[at].callee == code || frames[at].clause == code) return at;
    }
    const auto [known, isNew] = children_.try_emplace({parent, code}, frames.size());
    if (isNew && entered.kind == Activation::Kind::Call) {
      frames.push_back({parent, entered.body->source});
    } else if (isNew) {
      frames.push_back({parent, nullptr, clauseOf(*entered.site.goal, entered.clauseIndex)});
    }
    return known->second;
  }

  std::uint32_t tagOf(const Place& place) {
    const auto [known, isNew] =
        tagsByPlace_.try_emplace(place, static_cast<std::uint32_t>(places_.size()));
    if (isNew) places_.push_back(place);
    return known->second;
  }

  SearchProfile& profile_;
  std::vector<Place> places_;
  std::map<Place, std::uint32_t> tagsByPlace_;
  std::map<std::tuple<std::uint32_t, const void*, const GoalTree*>, std::uint32_t> tags_;
  std::map<std::pair<std::size_t, const void*>, std::size_t> children_;
};

}  // namespace

SearchProfile profileSearch(const Query& query, std::uint64_t mostSteps) {
  SearchProfile profile{.frames = {{}}};
  Tracer::Stop stop = Tracer::Stop::Answer;
  profile.ending = inspectQuery(query, [&](SiteRunner& runner, auto limit) {
    Profiler profiler(runner, profile);
    while (profile.answers != limit && (stop = profiler.advance(mostSteps)) == Tracer::Stop::Answer)
      ++profile.answers;
  });
  if (profile.ending.complete() && stop != Tracer::Stop::End)
    profile.ending.outcome = stop == Tracer::Stop::Pause ? Outcome::Budget : Outcome::Limit;
  return profile;
}

}  // namespace relata::trace
