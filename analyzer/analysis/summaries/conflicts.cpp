#include "analysis/summaries/conflicts.h"

#include <algorithm>

#include "analysis/summaries/development.h"

namespace relata::analysis {
namespace {

class ConflictFinder {
 public:
  ConflictFinder(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter)
      : summaries_(summaries),
        id_(id),
        relation_(summaries[id]),
        interpreter_(interpreter),
        fuel_(20 * fuelToDevelop(relation_)) {}

  std::vector<Conflict> run() {
    // A test's dead clauses are among the things that it tests.
    const bool wholeOnly = relation_.isQuery() && relation_.purpose != relations::Purpose::Shown;
    for (const bool jointly : {true, false}) {
      interpreter_.reset(fuelToDevelop(relation_), false, AbstractInterpreter::HostTerms::Unknown);
      Development development(summaries_, id_, interpreter_, interpreter_.enter(relation_),
                              {.jointly = jointly});
      development.run(0, [&] { return !wholeOnly; });
      if (interpreter_.exhausted()) continue;
      if (!development.isAlive(0)) {
        explain(0);
      } else if (!wholeOnly) {
        explainDeadClauses(development);
      }
      break;
    }
    return std::move(found_);
  }

 private:
  void explainDeadClauses(const Development& development) {
    for (GoalId id = 1; id < relation_.goals.size();) {
      const Goal& goal = relation_.goals[id];
      const bool dead = goal.kind == Goal::Kind::And && !development.isAlive(id);
      if (dead && relation_.goals[goal.parent].source != Goal::Source::Member) explain(id);
      id = dead ? goal.end : id + 1;
    }
  }

  /// Reports what kills `dead`, unless that is deliberate.
  void explain(GoalId dead) {
    std::vector<GoalId> own;
    flatten(dead, own);
    const auto deliberate = [&](GoalId id) {
      return isWrittenFailure(relation_, relation_.goals[id]);
    };
    if (std::any_of(own.begin(), own.end(), deliberate)) return;
    std::vector<GoalId> goals = contextOf(dead);
    goals.insert(goals.end(), own.begin(), own.end());
    if (holds(goals, false)) return;
    minimize(goals);
    if (goals.back() < dead || explainClausesOf(goals)) return;
    found_.push_back({dead, goals, holds(goals, true)});
  }

  void minimize(std::vector<GoalId>& goals) {
    for (std::size_t i = 0; i < goals.size() && fuel_ > 0;) {
      std::vector<GoalId> fewer = goals;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (holds(fewer, false)) {
        ++i;
      } else {
        goals = std::move(fewer);
      }
    }
  }

  /// Where one choice takes part in a conflict, its clauses may each say more.
  bool explainClausesOf(const std::vector<GoalId>& goals) {
    const auto isChoice = [&](GoalId id) { return relation_.goals[id].isChoice(); };
    if (std::count_if(goals.begin(), goals.end(), isChoice) != 1) return false;
    const Goal& choice = relation_.goals[*std::find_if(goals.begin(), goals.end(), isChoice)];
    if (choice.children.count == 0) return true;
    if (choice.source == Goal::Source::Member) return false;
    const std::size_t before = found_.size();
    for (const GoalId clause : relation_.childrenOf(choice)) explain(clause);
    return found_.size() > before || goals.size() == 1;
  }

  void flatten(GoalId id, std::vector<GoalId>& goals) const {
    const Goal& goal = relation_.goals[id];
    if (goal.kind != Goal::Kind::And && goal.kind != Goal::Kind::Project)
      return goals.push_back(id);
    for (const GoalId child : relation_.childrenOf(goal)) flatten(child, goals);
  }

  /// The atoms that always run before a clause. In a query they are the case being tried, so a
  /// clause that they rule out is no mistake.
  std::vector<GoalId> contextOf(GoalId clause) {
    std::vector<GoalId> context;
    if (relation_.isQuery() || !spend(clause)) return context;
    for (GoalId id = 0; id < clause;) {
      const Goal& goal = relation_.goals[id];
      if (goal.isPrimitive() || goal.kind == Goal::Kind::Call) context.push_back(id);
      const bool inChoice = goal.parent != none && relation_.goals[goal.parent].isChoice();
      id = (goal.isChoice() || inChoice) && !relation_.encloses(id, clause) ? goal.end : id + 1;
    }
    return context;
  }

  bool holds(std::span<const GoalId> goals, bool allowCycles) {
    if (!spend(relation_.goals.size() / 8)) return true;
    interpreter_.reset(fuel_, allowCycles, AbstractInterpreter::HostTerms::Unknown);
    Development development(summaries_, id_, interpreter_, interpreter_.enter(relation_),
                            {.lenient = true});
    const bool satisfiable = development.isSatisfiable(goals);
    fuel_ = interpreter_.fuel();
    return satisfiable;
  }

  bool spend(std::size_t fuel) { return (fuel_ -= static_cast<std::int64_t>(fuel)) > 0; }

  const Summaries& summaries_;
  RelationId id_;
  const Relation& relation_;
  AbstractInterpreter& interpreter_;
  std::int64_t fuel_;
  std::vector<Conflict> found_;
};

}  // namespace

std::vector<Conflict> findConflicts(const Summaries& summaries, RelationId id,
                                    AbstractInterpreter& interpreter) {
  return ConflictFinder(summaries, id, interpreter).run();
}

}  // namespace relata::analysis
