#include "analysis/modes/instantiation.h"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "analysis/summaries/development.h"
#include "analysis/symbolic/path_counts.h"
#include "analysis/symbolic/waiting.h"

namespace relata::analysis {
namespace {

/// Runs goals in their written order and takes whatever it does not follow to define all that it
/// mentions, so a variable that is still free is free in the real search too. A `project` without
/// its value waits until the end of the path, which shows whether a later goal supplies it.
class InstantiationSearch : public SymbolicSearch {
 public:
  /// With `merging`, a choice or a call that holds no use is not followed.
  InstantiationSearch(const Summaries& summaries, AbstractInterpreter& interpreter, RelationId id,
                      Mode wanted, bool merging)
      : SymbolicSearch(summaries, interpreter),
        id_(id),
        root_(summaries[id]),
        wanted_(wanted),
        merging_(merging),
        touched_(root_.writtenCount) {}

  std::optional<InstantiationErrors> run(Mode given) {
    const bool exhaustive = wanted_ != 0 || summaries_.traitsOf(id_).strictUse;
    interpreter_.reset(fuelToDevelop(root_) * (exhaustive ? 3 : 1), false,
                       AbstractInterpreter::HostTerms::Given);
    mayStopEarly_ = !exhaustive;
    start(id_, given);
    if (interpreter_.exhausted()) return std::nullopt;
    return conclude();
  }

 private:
  static constexpr std::uint32_t deepestCall = 12;
  static constexpr int mostUnfoldings = 2;

  struct Site {
    PathCounts pathCounts;
    std::optional<UninstantiatedUse> uninstantiated;
  };
  /// The goal of the root that leads to a use, and the use's relation and goal.
  using SiteKey = std::tuple<GoalId, RelationId, GoalId>;
  struct Waiter {
    const Activation* in = nullptr;
    GoalId project = 0;
    /// Its terms that were unbound, less those that an earlier waiter was to define.
    std::vector<TermId> lacking;
    bool resumed = false;
  };
  /// A goal that may bind, and the interpreter's time before it.
  struct Step {
    const Activation* in = nullptr;
    GoalId goal = 0;
    std::uint32_t time = 0;
  };

  void visit(const Activation& in, GoalId id, const Rest* rest) override {
    const Goal& goal = in.frame[id];
    const bool isLogged = !waiters_.empty();
    const bool isRootPart = in.depth == 0 && goal.kind == Goal::Kind::And;
    if (isLogged) steps_.push_back({&in, id, interpreter_.time()});
    if (isRootPart) entered_.push_back(id);
    if (goal.kind == Goal::Kind::Project) {
      project(in, id, rest);
    } else if (goal.kind == Goal::Kind::Commit && isFollowed(in, id)) {
      commit(in, goal, rest);
    } else if (isFollowed(in, id)) {
      SymbolicSearch::visit(in, id, rest);
    } else if (goal.kind != Goal::Kind::Guard ||
               interpreter_.decide(in.frame, goal).value_or(true)) {
      assumeDefines(in, id);
      proceed(rest);
    }
    if (isRootPart) entered_.pop_back();
    if (isLogged) steps_.pop_back();
  }

  bool isFollowed(const Activation& in, GoalId id) {
    const Goal& goal = in.frame[id];
    if (goal.kind == Goal::Kind::Guard || goal.isUnknown()) return false;
    // An arm that may never be taken proves nothing.
    const bool isIf = goal.source == Goal::Source::If;
    if (isIf && !interpreter_.decide(in.frame, in.frame[firstGoalOf(in, firstGoalOf(in, id))]))
      return false;
    if (!merging_ || !(goal.isChoice() || goal.kind == Goal::Kind::Call)) return true;
    interpreter_.spend((goal.end - id) / 8);
    return summaries_.traitsOf(*in.frame.relation, id).strictUse;
  }

  void assumeDefines(const Activation& in, GoalId id) {
    const Relation& relation = *in.frame.relation;
    for (const Goal& goal : relation.subtree(id)) {
      for (const TermId term : relation.termsOf(goal)) {
        relation.forEachVariable(term,
                                 [&](VariableId each) { interpreter_.give(in.frame.base + each); });
      }
    }
  }

  static GoalId firstGoalOf(const Activation& in, GoalId id) {
    return in.frame.relation->childrenOf(in.frame[id]).front();
  }

  /// A clause is certain to run only when the questions before it are certain to fail.
  void commit(const Activation& in, const Goal& choice, const Rest* rest) {
    const std::span<const GoalId> clauses = in.frame.relation->childrenOf(choice);
    for (std::size_t at = 0; at < clauses.size(); ++at) {
      const bool isLast = at + 1 == clauses.size();
      const bool mayCommit = isLast || maySucceed(in, firstGoalOf(in, clauses[at]));
      if (!mayCommit) continue;
      tryEach(in, clauses.subspan(at, 1), rest);
      if (isLast) return;
      for (const GoalId clause : clauses) assumeDefines(in, clause);
      const bool wasGuessing = std::exchange(guessing_, true);
      proceed(rest);
      guessing_ = wasGuessing;
      return;
    }
  }

  bool maySucceed(const Activation& in, GoalId question) {
    bool answered = false;
    bool* const outer = std::exchange(questionAnswered_, &answered);
    tryEach(in, {&question, 1}, nullptr);
    questionAnswered_ = outer;
    return answered;
  }

  void invoke(const Activation& call, const Rest* rest) override {
    if (call.depth == 0) rootFrame_ = call.frame;
    int unfoldings = 0;
    for (const Activation* each = call.caller; each != nullptr; each = each->caller) {
      unfoldings += each->id == call.id ? 1 : 0;
    }
    if (unfoldings < mostUnfoldings && call.depth <= deepestCall)
      return SymbolicSearch::invoke(call, rest);
    if (summaries_.shapeOf(call.id).constrain(interpreter_, call.frame.base) == Shape::Match::None)
      return;
    for (Ref i = 0; i < call.frame.relation->parameterCount; ++i)
      interpreter_.give(call.frame.base + i);
    const bool wasGuessing = std::exchange(guessing_, guessing_ || unfoldings > 0);
    proceed(rest);
    guessing_ = wasGuessing;
  }

  static std::span<const TermId> strictTermsOf(const Activation& in, GoalId project) {
    return in.frame.relation->termsOf(in.frame[project]).first(in.frame[project].strictCount);
  }

  /// The cell of a term that is an unbound variable, else `none`.
  Ref unboundCell(const Activation& in, TermId id) const {
    const relations::Term& term = in.frame.relation->terms[id];
    if (term.kind != relations::Term::Kind::Variable) return none;
    const Ref cell = interpreter_.resolve(in.frame.base + term.first);
    return interpreter_.isFree(cell) ? cell : none;
  }

  Stuck stuckOf(const Waiter& waiter) {
    Stuck stuck;
    for (const TermId term : strictTermsOf(*waiter.in, waiter.project)) {
      if (const Ref cell = unboundCell(*waiter.in, term); cell != none) stuck.needs.push_back(cell);
    }
    stuck.offers = offersOf(interpreter_, waiter.in->frame, waiter.project, stuck.needs);
    return stuck;
  }

  bool isOffered(Ref cell) {
    return std::any_of(waiters_.begin(), waiters_.end(), [&](const Waiter& waiter) {
      const std::vector<Ref> offers = stuckOf(waiter).offers;
      return std::find(offers.begin(), offers.end(), cell) != offers.end();
    });
  }

  Site& siteOf(const Activation& in, GoalId project) {
    interpreter_.spend(static_cast<std::int64_t>(entered_.size() + in.depth));
    return sites_[{pathTo(in, project).front(), in.id, project}];
  }

  std::vector<GoalId> clausesEntered() const {
    std::vector<GoalId> clauses = entered_;
    std::erase_if(clauses, [&](GoalId id) {
      return id == 0 || !root_.goals[root_.goals[id].parent].isChoice();
    });
    return clauses;
  }

  void project(const Activation& in, GoalId id, const Rest* rest) {
    Waiter waiter{&in, id, {}};
    bool waits = false;
    for (const TermId term : strictTermsOf(in, id)) {
      const Ref cell = unboundCell(in, term);
      waits |= cell != none;
      if (cell != none && !isOffered(cell)) waiter.lacking.push_back(term);
    }
    if (waits ? !waiter.lacking.empty() : !guessing_ && in.frame[id].strictCount != 0) {
      siteOf(in, id).pathCounts.count(!waits, clausesEntered());
    }
    if (!waits) return SymbolicSearch::visit(in, id, rest);
    waiters_.push_back(std::move(waiter));
    proceed(rest);
    waiters_.pop_back();
  }

  void answer() override {
    if (questionAnswered_ != nullptr) {
      *questionAnswered_ = true;
      return;
    }
    for (std::size_t i = 0; i < waiters_.size(); ++i) {
      if (!waiters_[i].resumed && stuckOf(waiters_[i]).needs.empty()) return resume(i);
    }
    const auto resumed = [](const Waiter& waiter) { return waiter.resumed; };
    if (!std::all_of(waiters_.begin(), waiters_.end(), resumed)) return recordStuck();
    cleanAnswers_ += waiters_.empty() ? 1 : 0;
    recordAnswer();
  }

  void resume(std::size_t index) {
    const Waiter waiter = waiters_[index];
    recordLate(waiter);
    waiters_[index].resumed = true;
    SymbolicSearch::visit(*waiter.in, waiter.project, nullptr);
    waiters_[index].resumed = false;
  }

  void recordLate(const Waiter& waiter) {
    if (waiter.lacking.empty()) return;
    std::optional<UninstantiatedUse>& uninstantiated =
        siteOf(*waiter.in, waiter.project).uninstantiated;
    if (uninstantiated && uninstantiated->cause != UninstantiatedUse::Cause::Undefined) return;
    const Frame frame = waiter.in->frame;
    const auto definedAt = [&](TermId term) {
      std::uint32_t time = 0;
      for (Ref cell = frame.base + frame.relation->terms[term].first;
           interpreter_[cell].tag == Cell::Tag::Free; cell = interpreter_[cell].first) {
        time = std::max(time, interpreter_[cell].second);
      }
      return time;
    };
    const TermId last = *std::max_element(
        waiter.lacking.begin(), waiter.lacking.end(),
        [&](TermId one, TermId other) { return definedAt(one) < definedAt(other); });
    const Step& definer =
        *(std::partition_point(steps_.begin() + 1, steps_.end(),
                               [&](const Step& step) { return step.time < definedAt(last); }) -
          1);
    uninstantiated = {.cause = UninstantiatedUse::Cause::Late,
                      .use = {pathTo(*waiter.in, waiter.project), {last}},
                      .definer = pathTo(*definer.in, definer.goal)};
  }

  void recordUndefined(const Waiter& waiter) {
    for (const TermId term : waiter.lacking) {
      if (unboundCell(*waiter.in, term) == none) continue;
      std::optional<UninstantiatedUse>& uninstantiated =
          siteOf(*waiter.in, waiter.project).uninstantiated;
      if (!uninstantiated) uninstantiated = {.use = {pathTo(*waiter.in, waiter.project), {}}};
      std::vector<TermId>& terms = uninstantiated->use.terms;
      if (uninstantiated->cause == UninstantiatedUse::Cause::Undefined &&
          std::find(terms.begin(), terms.end(), term) == terms.end()) {
        terms.push_back(term);
      }
    }
  }

  void recordStuck() {
    std::vector<Stuck> stuck;
    stuck.reserve(waiters_.size());
    for (const Waiter& waiter : waiters_) stuck.push_back(stuckOf(waiter));
    std::vector<Use> cycle;
    const std::vector<WaitEdge> edges = findWaitingCycle(stuck);
    for (const WaitEdge edge : edges) {
      const Waiter& waiter = waiters_[edge.goal];
      const std::span<const TermId> terms = strictTermsOf(*waiter.in, waiter.project);
      const auto needed = std::find_if(terms.begin(), terms.end(), [&](TermId term) {
        return unboundCell(*waiter.in, term) == stuck[edge.goal].needs[edge.need];
      });
      cycle.push_back({pathTo(*waiter.in, waiter.project), {*needed}});
    }
    if (!cycle.empty()) {
      const Waiter& first = waiters_[edges.front().goal];
      siteOf(*first.in, first.project).uninstantiated = {
          .cause = UninstantiatedUse::Cause::Cycle, .use = cycle.front(), .cycle = cycle};
    }
    for (const Waiter& waiter : waiters_) recordUndefined(waiter);
  }

  void recordAnswer() {
    const std::vector<VariableId> undefined = undefinedVariables();
    if (!fewestUndefined_ || undefined.size() < fewestUndefined_->size())
      fewestUndefined_ = undefined;
    for (VariableId i = 0; i < root_.writtenCount; ++i) {
      const Cell& cell = interpreter_[interpreter_.resolve(rootFrame_.base + i)];
      if (cell.tag != Cell::Tag::Free || cell.watched || cell.sorts != sort::any) {
        touched_[i] = true;
      }
      if (hasBit(wanted_, i)) recordOutput(i, undefined);
    }
    if (mayStopEarly_ && undefined.empty()) stop();
  }

  std::vector<VariableId> undefinedVariables() {
    std::vector<VariableId> undefined;
    const auto check = [&](relations::Range variables) {
      for (VariableId i = variables.first; i < variables.first + variables.count; ++i) {
        if (!root_.variables[i].binding->generated && !interpreter_.isGround(rootFrame_.base + i)) {
          undefined.push_back(i);
        }
      }
    };
    check({0, root_.parameterCount});
    for (const GoalId id : entered_) check(root_.goals[id].fresh);
    return undefined;
  }

  void recordOutput(VariableId parameter, const std::vector<VariableId>& undefined) {
    const Ref output = rootFrame_.base + parameter;
    const bool defined = interpreter_.isGround(output);
    if (defined && guessing_) return;
    auto& [pathCounts, culprit] =
        outputs_.try_emplace(parameter, PathCounts(), parameter).first->second;
    pathCounts.count(defined, clausesEntered());
    for (const VariableId variable : undefined) {
      if (defined || culprit != parameter || interpreter_.isFree(output)) break;
      const Ref cell = interpreter_.resolve(rootFrame_.base + variable);
      if (!interpreter_.allUnknowns(output, [&](Ref part) { return part != cell; }))
        culprit = variable;
    }
  }

  InstantiationErrors conclude() {
    InstantiationErrors errors;
    for (auto& [key, site] : sites_) {
      if (!site.uninstantiated || !site.pathCounts.anyLacking()) continue;
      // A query that has its answers before it goes deeper into a callee never meets the use.
      const std::uint64_t limit = root_.limit.value_or(cleanAnswers_ + 1);
      if (site.uninstantiated->use.path.size() > 1 && cleanAnswers_ > 0 && limit <= cleanAnswers_)
        continue;
      site.uninstantiated->sometimes = site.pathCounts.anyDefined();
      site.uninstantiated->clauses = site.pathCounts.clausesToBlame(root_);
      errors.uses.push_back(std::move(*site.uninstantiated));
    }
    if (!errors.uses.empty() || !fewestUndefined_) return errors;
    for (const auto& [parameter, output] : outputs_) {
      const PathCounts& pathCounts = output.first;
      if (!pathCounts.anyLacking()) continue;
      errors.outputs.push_back(
          {parameter, pathCounts.anyDefined(), pathCounts.clausesToBlame(root_), output.second});
    }
    errors.undefined = *fewestUndefined_;
    for (const VariableId variable : errors.undefined) {
      if (variable < root_.writtenCount && !touched_[variable])
        errors.untouched.push_back(variable);
    }
    return errors;
  }

  RelationId id_;
  const Relation& root_;
  Mode wanted_;
  bool merging_;
  bool mayStopEarly_ = false;

  Frame rootFrame_;
  /// The path has passed a recursive call or a clause that was not followed, so it proves no value
  /// defined.
  bool guessing_ = false;
  /// Set while a question is tried alone.
  bool* questionAnswered_ = nullptr;
  std::vector<GoalId> entered_;
  std::vector<Waiter> waiters_;
  std::vector<Step> steps_;

  std::map<SiteKey, Site> sites_;
  std::map<VariableId, std::pair<PathCounts, VariableId>> outputs_;
  std::vector<bool> touched_;
  std::optional<std::vector<VariableId>> fewestUndefined_;
  std::uint64_t cleanAnswers_ = 0;
};

}  // namespace

InstantiationErrors findInstantiationErrors(const Summaries& summaries, RelationId id, Mode given,
                                            Mode wanted, AbstractInterpreter& interpreter) {
  for (const bool merging : {false, true}) {
    std::optional<InstantiationErrors> errors =
        InstantiationSearch(summaries, interpreter, id, wanted, merging).run(given);
    if (errors) return std::move(*errors);
  }
  return {};
}

}  // namespace relata::analysis
