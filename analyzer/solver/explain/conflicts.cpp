#include "solver/explain/conflicts.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "base/text.h"
#include "solver/explain/written_search.h"
#include "solver/unfolding/goal_writer.h"

namespace relata::solver {
namespace {

constexpr std::size_t longestGoal = 80;
constexpr std::size_t mostConflicts = 3;
/// Finding each goal of a conflict takes a pass over the whole branch.
constexpr std::size_t mostGoalsInConflict = 200;

/// `notes_` is a pair: how many goals of the query the branch has started, and the places of its
/// tests and its Scheme code, newest first. `count_` is the length of that list.
class ConflictSearch final : public WrittenSearch {
 public:
  using WrittenSearch::WrittenSearch;

  GoalConflicts report(bool isWhole) {
    GoalConflicts conflicts{.branchCount = failureCount_, .isWhole = isWhole};
    for (const Failure& failure : furthest_) conflicts.furthest.push_back(explain(failure));
    return conflicts;
  }

 private:
  /// A branch just before its failure.
  struct Failure {
    Value history;
    Value map;
  };

  void traceRoots(Heap& heap) override {
    WrittenSearch::traceRoots(heap);
    for (Failure& failure : furthest_) {
      heap.trace(failure.history);
      heap.trace(failure.map);
    }
  }

  std::int64_t progress() const { return notes_.isPair() ? notes_.car().asFixnum() : 0; }
  Value history() const { return notes_.isPair() ? notes_.cdr() : notes_; }
  void setNotes(Place goal, Value places) {
    const std::int64_t started = progress() + (goal.call() == 0 ? 1 : 0);
    notes_ = unfolder_.runtime.heap.bookkeepingPair(Value::fixnum(started), places);
  }

  std::int64_t enters(Place call) override {
    setNotes(call, history());
    return 1;
  }

  void reaches(Place goal) override {
    const Task task = goal.task();
    setNotes(goal, unfolder_.runtime.heap.bookkeepingPair(goal.record(), history()));
    ++count_;
    if (task.node->kind != Node::Kind::Test || unfolder_.mayHold(*task.node, task.slots)) return;
    ++failureCount_;
    const Value places = blamed(history());
    ++failuresAt_[keyOf(places)];
    const std::pair reach(progress(), count_);
    if (reach < reach_) return;
    if (std::exchange(reach_, reach) < reach) furthest_.clear();
    const bool isNew = std::ranges::none_of(
        furthest_, [&](const Failure& known) { return keyOf(known.history) == keyOf(places); });
    if (isNew && furthest_.size() < mostConflicts)
      furthest_.push_back({places, unfolder_.store.snapshot()});
  }

  /// A `fail` that Scheme code or a committed choice has just chosen is the fault of that.
  static Value blamed(Value history) {
    const bool isChosen = Place(history.car()).task().node->goal->kind == GoalTree::Kind::Fail &&
                          history.cdr().isPair() &&
                          Place(history.cdr().car()).task().node->kind != Node::Kind::Test;
    return isChosen ? history.cdr() : history;
  }

  static const Node* keyOf(Value history) { return Place(history.car()).shown().task().node; }

  GoalConflict explain(const Failure& failure) {
    std::vector<Place> places;
    for (Value rest = failure.history; rest.isPair(); rest = rest.cdr())
      places.emplace_back(rest.car());
    std::ranges::reverse(places);
    const std::set<std::size_t> needed = minimise(places, failure.map);

    // A goal that takes part more than once is shown as it was the last time.
    std::vector<std::pair<Place, std::set<const Value*>>> shown;
    for (const std::size_t at : needed) {
      const Place place = places[at].shown();
      std::set<const Value*> runs;
      const auto same = std::ranges::find_if(
          shown, [&](const auto& each) { return each.first.task().node == place.task().node; });
      if (same != shown.end()) {
        runs = std::move(same->second);
        shown.erase(same);
      }
      runs.insert(place.record().address());
      shown.emplace_back(place, std::move(runs));
    }
    unfolder_.store.resume(failure.map);
    GoalWriter writer(unfolder_, longestGoal);
    const auto noteOn = [&](Place place, std::size_t runs) {
      std::string text = writer.quote(place.task());
      const std::string values = writer.values(place.task());
      if (runs > 1) text += format(", {} times", runs);
      if (!values.empty()) text += (runs > 1 ? ", last where " : ", where ") + values;
      return Note{place.span(), std::move(text)};
    };
    GoalConflict conflict{.goals = {}, .branchCount = failuresAt_[keyOf(failure.history)]};
    for (const auto& [place, runs] : shown) conflict.goals.push_back(noteOn(place, runs.size()));
    if (const Value caller = places.back().shown().caller(); !caller.isNil())
      conflict.call = noteOn(Place(caller).shown(), 1);
    return conflict;
  }

  /// Runs the goals that are known to be needed, and then the others in order. The one that fails
  /// is needed too, and only those before it remain in doubt.
  std::set<std::size_t> minimise(const std::vector<Place>& places, Value map) {
    std::set<std::size_t> needed{places.size() - 1};
    const Task last = places.back().task();
    const Value given = givenValues(last, map);
    while (needed.size() < mostGoalsInConflict) {
      unfolder_.store.resume(BindingMap::empty);
      const auto holds = [&](std::size_t at) { return replay(places[at].task()); };
      if (!forbid(last, given) || !std::ranges::all_of(needed, holds)) break;
      std::size_t at = 0;
      while (at < *needed.begin() && holds(at)) ++at;
      // What a question has bound is in no place, so the conflict may not come about again.
      if (!needed.insert(at).second) break;
    }
    return needed;
  }

  bool replay(Task task) {
    return task.node->kind != Node::Kind::Test || unfolder_.unfold(task, Unfolder::Tests::Run);
  }

  /// The list of the variables that a `project` uses.
  Value usedBy(Task task) {
    Value used = Value::nil();
    for (const ProjectUse& use : task.node->uses) {
      const Value value = unfolder_.valueOf(use.step->terms.front(), task.slots);
      used = unfolder_.runtime.heap.cons(value, used);
    }
    return used;
  }

  Value givenValues(Task task, Value map) {
    unfolder_.store.resume(map);
    return unfolder_.store.resolve(usedBy(task));
  }

  /// A `project` that fails stands for the constraint that it does not get those values.
  bool forbid(Task task, Value given) {
    return task.node->kind == Node::Kind::Test || unfolder_.store.disunify(usedBy(task), given);
  }

  std::pair<std::int64_t, std::uint32_t> reach_;
  std::vector<Failure> furthest_;
  std::uint64_t failureCount_ = 0;
  std::map<const Node*, std::uint64_t> failuresAt_;
};

}  // namespace

GoalConflicts findConflicts(Interpreter& interpreter, Value query, std::uint64_t mostSteps) {
  ConflictSearch search(interpreter, query);
  return search.report(search.run(mostSteps));
}

}  // namespace relata::solver
