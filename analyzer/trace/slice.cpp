#include "trace/slice.h"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "scheme/runtime/print.h"
#include "trace/assumed_answer.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

/// Runs only those of the user's goals that `keeps`. A branch's mark is how many goals it has run.
class RelaxedSearch final : public Tracer {
 public:
  using Keeps = std::function<bool(const core::Expr*)>;

  RelaxedSearch(SiteRunner& runner, Value start, Keeps keeps, bool describes = false)
      : Tracer(runner, History::Dropped, start), keeps_(std::move(keeps)), describes_(describes) {}

  Derivable decide(std::uint64_t mostGoals) {
    try {
      const Stop stop = advance(mostGoals);
      if (stop != Stop::Pause) return stop == Stop::Answer ? Derivable::Yes : Derivable::No;
    } catch (const Fault& fault) {
      // Scheme code may well go wrong without the goals that guard it.
      error = fault.ending;
    }
    return Derivable::Unknown;
  }

  std::uint64_t derivationLength() { return mark(); }

  /// In the order in which they first ran.
  std::vector<const core::Expr*> reached;
  std::unordered_map<const core::Expr*, FailureSlice::Member> members;
  Ending error;

 private:
  static constexpr std::size_t longestGoal = 80;

  bool reaches(Site site) override {
    if (site.isUsers()) {
      if (!keeps_(site.goal->source)) return false;
      const auto [member, isNew] = members.try_emplace(site.goal->source);
      if (isNew) reached.push_back(site.goal->source);
      if (isNew && describes_)
        member->second.goal = {site.span(), SiteWriter(runner_, longestGoal).show(site).text};
    }
    ++mark();
    return true;
  }

  void fails(Site test) override {
    if (!describes_) return;
    test = shownSite(test);
    if (!test.isUsers()) return;
    FailureSlice::Member& member = members[test.goal->source];
    ++member.failures;
    // Writing a goal is dear, so on a long branch it is done only once in a while.
    if (mark() <= member.reach + member.reach / 64) return;
    member.reach = mark();
    member.goal = SiteWriter(runner_, longestGoal).show(test);
  }

  Keeps keeps_;
  bool describes_;
};

bool keepsEveryGoal(const core::Expr* /*goal*/) { return true; }

/// A search that is this much longer without a goal is taken to be endless.
std::uint64_t goalsForRelaxed(const Tracer& whole) { return 4 * whole.goalsRun() + 2'000; }

class FailureSlicer {
 public:
  FailureSlicer(SiteRunner& runner, Value start, FailureSlice& slice)
      : runner_(runner), start_(runner.runtime.heap, {start}), slice_(slice) {}

  void run(std::uint64_t mostGoals) {
    RelaxedSearch whole(runner_, start_.values[0], keepsEveryGoal, true);
    slice_.derivable = whole.decide(mostGoals);
    slice_.ending = whole.error;
    if (slice_.derivable == Derivable::Yes)
      slice_.answer = print(runner_.runtime, runner_.answer());
    if (slice_.derivable != Derivable::No) return;
    describe(whole);
    kept_.insert(whole.reached.begin(), whole.reached.end());
    // Going backwards keeps the goals that turn a branch away early.
    std::uint64_t spent = 0;
    auto goal = whole.reached.rbegin();
    for (; goal != whole.reached.rend() && spent < mostGoals; ++goal) {
      if ((*goal)->kind == core::Kind::Disjunction) continue;
      kept_.erase(*goal);
      RelaxedSearch without(runner_, start_.values[0], keeps());
      if (without.decide(goalsForRelaxed(whole)) != Derivable::No) kept_.insert(*goal);
      spent += without.goalsRun();
    }
    RelaxedSearch last(runner_, start_.values[0], keeps(), true);
    last.decide(goalsForRelaxed(whole));
    describe(last);
    slice_.isMinimal = goal == whole.reached.rend();
  }

 private:
  RelaxedSearch::Keeps keeps() const {
    return [this](const core::Expr* goal) { return kept_.contains(goal); };
  }

  void describe(const RelaxedSearch& search) {
    slice_.goals.clear();
    for (const core::Expr* goal : search.reached) {
      if (goal->kind != core::Kind::Disjunction) slice_.goals.push_back(search.members.at(goal));
    }
  }

  SiteRunner& runner_;
  RootedValues start_;
  FailureSlice& slice_;
  std::unordered_set<const core::Expr*> kept_;
};

}  // namespace

FailureSlice sliceFailure(const Query& query, const Datum* term, std::uint64_t mostGoals) {
  FailureSlice slice;
  const Ending ending = inspectQuery(query, [&](SiteRunner& runner, auto) {
    if (const std::optional<Value> start = assumeAnswer(runner, term)) {
      FailureSlicer(runner, *start, slice).run(mostGoals);
    } else {
      slice.derivable = Derivable::No;
    }
  });
  if (!ending.complete()) slice.ending = ending;
  return slice;
}

Relaxations relaxGoals(const Query& query, const Datum& term, bool isLiteral,
                       std::uint64_t mostGoals) {
  Relaxations found;
  inspectQuery(query, [&](SiteRunner& runner, auto) {
    const std::optional<Value> map = assumeAnswer(runner, &term, isLiteral);
    if (!map) {
      found.derivable = Derivable::No;
      return;
    }
    const RootedValues start(runner.runtime.heap, {*map});
    RelaxedSearch whole(runner, start.values[0], keepsEveryGoal);
    found.derivable = whole.decide(mostGoals);
    if (found.derivable == Derivable::Yes) return;
    for (const core::Expr* left : whole.reached) {
      RelaxedSearch without(runner, start.values[0],
                            [&](const core::Expr* goal) { return goal != left; });
      if (without.decide(std::min(mostGoals, goalsForRelaxed(whole))) == Derivable::Yes)
        found.sufficient[left] = without.derivationLength();
    }
  });
  return found;
}

}  // namespace relata::trace
