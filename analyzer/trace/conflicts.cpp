#include "trace/conflicts.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "trace/assumed_answer.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

constexpr std::size_t longestGoal = 80;
constexpr std::size_t mostConflicts = 3;
/// Finding each goal of a conflict takes a pass over the whole branch.
constexpr std::size_t mostGoalsInConflict = 200;

/// The conflict of one branch that has failed.
class ConflictMinimiser {
 public:
  /// `start` and `end` are the branch's binding maps at first and just before the failure.
  ConflictMinimiser(SiteRunner& runner, Trace trace, Value start, Value end)
      : runner_(runner), store_(runner.store), trace_(std::move(trace)), start_(start), end_(end) {}

  GoalConflict explain() {
    // A `fail` that Scheme code has just chosen is the fault of that.
    const std::size_t size = trace_.size();
    if (trace_.back().site.goal->kind == GoalTree::Kind::Fail && size > 1 &&
        trace_[size - 2].kind == TraceEntry::Kind::Project) {
      trace_.pop_back();
    }
    const std::set<std::size_t> needed = minimise();
    store_.resume(end_);
    SiteWriter writer(runner_, longestGoal);
    GoalConflict conflict;
    for (const auto& [at, runs] : shownMembers(needed))
      conflict.goals.push_back({writer.show(trace_[at].site), runs.size()});
    const std::size_t last = shownEntry(trace_, trace_.size() - 1);
    std::optional<std::size_t> call = trace_[last].parent;
    while (call && trace_[*call].kind != TraceEntry::Kind::Call) call = trace_[*call].parent;
    if (call) conflict.call = writer.show(trace_[shownEntry(trace_, *call)].site);
    conflict.commitments = commitmentsAround(needed);
    conflict.givesNumberToArithmetic = givesNumberToArithmetic(trace_[last].site);
    conflict.failsOccursCheck = failsOccursCheck(trace_.back().site);
    return conflict;
  }

 private:
  /// Runs the goals that are known to be needed, and then the others in order. The one that fails
  /// is needed too, and only those before it remain in doubt.
  std::set<std::size_t> minimise() {
    std::set<std::size_t> needed{trace_.size() - 1};
    store_.resume(end_);
    const Value given = store_.resolve(projected());
    const auto holds = [&](std::size_t at) {
      return trace_[at].kind != TraceEntry::Kind::Test || runner_.test(trace_[at].site);
    };
    while (needed.size() < mostGoalsInConflict) {
      store_.resume(start_);
      // A `project` that fails stands for the constraint that it does not get those values.
      if (trace_.back().kind == TraceEntry::Kind::Project && !store_.disunify(projected(), given))
        break;
      if (!std::ranges::all_of(needed, holds)) break;
      std::size_t at = 0;
      while (at < *needed.begin() && holds(at)) ++at;
      if (!needed.insert(at).second) break;
    }
    return needed;
  }

  /// The list of the variables that the last goal projects.
  Value projected() {
    const Site last = trace_.back().site;
    Value list = Value::nil();
    for (const GoalTree& step : last.goal->goals) {
      if (step.kind != GoalTree::Kind::Resolve) continue;
      const Value value = runner_.valueOf(step.terms.front(), last);
      if (value != Value::absent()) list = runner_.runtime.heap.cons(value, list);
    }
    return list;
  }

  /// A goal that takes part more than once is shown as it was the last time.
  std::vector<std::pair<std::size_t, std::set<std::size_t>>> shownMembers(
      const std::set<std::size_t>& needed) const {
    std::vector<std::pair<std::size_t, std::set<std::size_t>>> members;
    for (const std::size_t at : needed) {
      const std::size_t shown = shownEntry(trace_, at);
      std::set<std::size_t> runs{shown};
      const auto same = std::ranges::find_if(members, [&](const auto& member) {
        return trace_[member.first].site.goal == trace_[shown].site.goal;
      });
      if (same != members.end()) {
        runs.merge(same->second);
        members.erase(same);
      }
      members.emplace_back(shown, std::move(runs));
    }
    return members;
  }

  std::vector<GoalConflict::Commitment> commitmentsAround(const std::set<std::size_t>& needed) {
    std::set<std::optional<std::size_t>> around;
    for (const std::size_t at : needed) {
      std::optional<std::size_t> outer = trace_[at].parent;
      while (outer && around.insert(outer).second) outer = trace_[*outer].parent;
    }
    std::vector<GoalConflict::Commitment> found;
    std::set<const core::Clause*> seen;
    for (const TraceEntry& entry : trace_) {
      if (entry.kind != TraceEntry::Kind::Committed || !entry.site.isUsers()) continue;
      const core::Clause* clause = clauseOf(*entry.site.goal, entry.index);
      if (clause != nullptr && around.contains(entry.parent) && seen.insert(clause).second)
        found.push_back({entry.site.goal->source->as<core::Disjunction>(), entry.index});
    }
    return found;
  }

  bool givesNumberToArithmetic(Site call) {
    if (call.goal->kind != GoalTree::Kind::Call) return false;
    const Span callee = call.goal->callee->source->span;
    if (!callee.isBundled() || callee.file->path().find("numbers") == std::string::npos)
      return false;
    return std::ranges::any_of(call.goal->terms, [&](const TermTree& term) {
      const Value value = store_.walk(runner_.valueOf(term, call));
      // Some of the arithmetic takes single bits.
      if (value.isNumber()) return value != Value::fixnum(0) && value != Value::fixnum(1);
      const auto canBe = [&](Value other) {
        const Store::Trial trial(store_);
        return store_.unify(value, other);
      };
      const Value one = runner_.runtime.heap.cons(Value::fixnum(1), Value::nil());
      return value.isVariable() && !canBe(Value::nil()) && !canBe(one);
    });
  }

  bool failsOccursCheck(Site test) {
    const GoalTree& goal = *test.goal;
    if (goal.kind != GoalTree::Kind::Unify && goal.kind != GoalTree::Kind::UnifyChecked)
      return false;
    const Store::Trial trial(store_);
    for (std::size_t at = 0; at < goal.terms.size(); at += 2) {
      const Value left = runner_.valueOf(goal.terms[at], test);
      const Value right = runner_.valueOf(goal.terms[at + 1], test);
      if (!store_.bindingsToUnify(left, right)) return store_.unifyTerms(left, right, false);
      store_.unifyTerms(left, right, true);
    }
    return false;
  }

  SiteRunner& runner_;
  Store& store_;
  Trace trace_;
  Value start_;
  Value end_;
};

/// A branch's mark is how many goals of the query it has started, above how many tests it has run.
class ConflictSearch final : public Tracer {
 public:
  ConflictSearch(SiteRunner& runner, Value start)
      : Tracer(runner, History::Kept, start), start_(start) {}

  GoalConflicts report(bool isWhole) {
    GoalConflicts conflicts{.branchCount = failureCount_, .isWhole = isWhole};
    for (const Failure& failure : furthest_) {
      Trace trace = traceOf(runner_.runtime, failure.history);
      conflicts.furthest.push_back(
          ConflictMinimiser(runner_, std::move(trace), start_, failure.map).explain());
      conflicts.furthest.back().branchCount = failuresAt_[failure.goal];
    }
    return conflicts;
  }

 private:
  struct Failure {
    const GoalTree* goal;
    Value history;
    Value map;
  };

  void traceRoots(Heap& heap) override {
    Tracer::traceRoots(heap);
    heap.trace(start_);
    for (Failure& failure : furthest_) {
      heap.trace(failure.history);
      heap.trace(failure.map);
    }
  }

  bool reaches(Site site) override {
    using enum GoalTree::Kind;
    const GoalTree::Kind kind = site.goal->kind;
    if (kind == Any || kind == Commit) return true;
    if (site.relation == runner_.root().relation) mark() += std::uint64_t{1} << 32U;
    if (kind != Call && kind != CallValue) ++mark();
    return true;
  }

  void fails(Site test) override {
    if (hasFallback()) return;
    const GoalTree* shown = shownSite(test).goal;
    ++failureCount_;
    ++failuresAt_[shown];
    if (mark() < reach_) return;
    if (std::exchange(reach_, mark()) < mark()) furthest_.clear();
    if (furthest_.size() < mostConflicts &&
        std::ranges::count(furthest_, shown, &Failure::goal) == 0)
      furthest_.push_back({shown, history(), runner_.store.snapshot()});
  }

  Value start_;
  std::uint64_t reach_ = 0;
  std::vector<Failure> furthest_;
  std::uint64_t failureCount_ = 0;
  std::map<const GoalTree*, std::uint64_t> failuresAt_;
};

}  // namespace

GoalConflicts findConflicts(const Query& query, const Datum* term, std::uint64_t mostGoals) {
  GoalConflicts conflicts;
  inspectQuery(query, [&](SiteRunner& runner, auto) {
    const std::optional<Value> start = assumeAnswer(runner, term);
    if (!start) return;
    ConflictSearch search(runner, *start);
    // Half of the budget is kept for the report.
    const Budget& budget = runner.runtime.budget();
    Tracer::Stop stop = Tracer::Stop::Pause;
    while (stop == Tracer::Stop::Pause && search.goalsRun() < mostGoals &&
           budget.elapsed() < budget.allowance().time / 2 &&
           runner.runtime.stepsSpent() < budget.allowance().steps / 2) {
      stop = search.advance(search.goalsRun() + 256);
    }
    conflicts = search.report(stop == Tracer::Stop::End);
  });
  return conflicts;
}

}  // namespace relata::trace
