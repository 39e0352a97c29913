#include "analysis/summaries/development.h"

#include <algorithm>

namespace relata::analysis {
namespace {

/// Bounds the recursion, one level for each choice that is split.
constexpr std::uint32_t mostNestedChoices = 5'000;
constexpr int mostPropagationRounds = 4;

}  // namespace

std::int64_t fuelToDevelop(const Relation& relation) {
  return 5'000 + 40 * static_cast<std::int64_t>(relation.goals.size() + relation.terms.size());
}

bool isWrittenFailure(const Relation& relation, const Goal& goal) {
  if (goal.kind != Goal::Kind::Unify) return goal.kind == Goal::Kind::Fail;
  const std::span<const TermId> terms = relation.termsOf(goal);
  const relations::Term& one = relation.terms[terms[0]];
  const relations::Term& other = relation.terms[terms[1]];
  if (one.kind != relations::Term::Kind::Atom || other.kind != one.kind) return false;
  const bool wholeBody = relation.goals.size() == 2 && !relation.isQuery();
  const auto isWritten = [](const core::Expr* side) { return side->kind == core::Kind::Constant; };
  const auto* call = goal.expr->as<core::Call>();
  const bool differ = one.sorts != other.sorts || one.value != other.value;
  return wholeBody ||
         (differ && call != nullptr && std::ranges::all_of(call->arguments, isWritten));
}

Development::Development(const Summaries& summaries, RelationId id,
                         AbstractInterpreter& interpreter, Frame frame, Options options)
    : summaries_(summaries),
      id_(id),
      interpreter_(interpreter),
      frame_(frame),
      options_(options),
      states_(frame.relation->goals.size()) {
  constexpr std::size_t usual = 16;
  taken_.reserve(2 * usual);
  waiting_.reserve(usual);
}

Development::Mark Development::mark() const {
  return {interpreter_.mark(), taken_.size(), choices_.size(), waiting_.size(), settled_.size()};
}

void Development::undo(const Mark& mark) {
  interpreter_.undo(mark.store);
  taken_.resize(mark.taken);
  choices_.resize(mark.choices);
  waiting_.resize(mark.waiting);
  for (; settled_.size() > mark.settled; settled_.pop_back()) {
    states_[settled_.back()].settled = false;
  }
}

void Development::run(std::span<const GoalId> goals, const Visitor& visit) {
  const Mark before = mark();
  visit_ = &visit;
  stopped_ = false;
  if (std::all_of(goals.begin(), goals.end(), [&](GoalId id) { return add(id); }) && propagate()) {
    develop(0);
  } else {
    ++pruned_;
  }
  undo(before);
}

bool Development::isSatisfiable(std::span<const GoalId> goals) {
  run(goals, [] { return false; });
  return stopped_ || interpreter_.exhausted();
}

bool Development::isAtom(const Goal& goal) const {
  return !goal.hasChildren() || (options_.keepHostForms && goal.isVerbatim());
}

bool Development::add(GoalId id) {
  const Goal& goal = frame_[id];
  const Relation& relation = *frame_.relation;
  interpreter_.spend();
  if (goal.isChoice() && !isAtom(goal)) {
    choices_.push_back(id);
    return true;
  }
  taken_.push_back(id);
  if (!isAtom(goal)) {
    const std::span<const GoalId> children = relation.childrenOf(goal);
    return std::all_of(children.begin(), children.end(), [&](GoalId child) { return add(child); });
  }
  if (goal.isPrimitive()) {
    return (options_.lenient && isWrittenFailure(relation, goal)) ||
           interpreter_.apply(frame_, goal);
  }
  if (goal.kind == Goal::Kind::Call) {
    const RelationId callee = relation.calleeOf(goal);
    if (!options_.ownShapes && summaries_.components().together(id_, callee)) return true;
    if (options_.lenient && summaries_.shapeOf(callee).empty()) return true;
    states_[id].arguments = interpreter_.buildAll(frame_, goal);
  }
  const bool ignored = goal.isUnknown() || (goal.kind == Goal::Kind::Guard && options_.lenient);
  if (!ignored) waiting_.push_back(id);
  return true;
}

bool Development::propagate() {
  for (int round = 0; round < mostPropagationRounds; ++round) {
    const std::uint32_t before = interpreter_.time();
    for (const GoalId id : waiting_) {
      if (interpreter_.spend() && !states_[id].settled && !check(id)) return false;
    }
    if (interpreter_.time() == before || waiting_.size() < settled_.size() + 1) break;
  }
  return true;
}

/// Whether a waiting atom can still succeed.
bool Development::check(GoalId id) {
  const Goal& goal = frame_[id];
  if (goal.kind == Goal::Kind::Guard) return interpreter_.decide(frame_, goal).value_or(true);
  if (goal.kind != Goal::Kind::Call) {
    interpreter_.spend(static_cast<std::int64_t>(states_.size() / 64));
    return Development(summaries_, id_, interpreter_, frame_, {}).isSatisfiable({&id, 1});
  }
  const Shape& shape = summaries_.shapeOf(frame_.relation->calleeOf(goal));
  const Shape::Match match = shape.constrain(interpreter_, states_[id].arguments);
  if (match == Shape::Match::One) {
    states_[id].settled = true;
    settled_.push_back(id);
  }
  return match != Shape::Match::None;
}

void Development::develop(std::size_t nextChoice) {
  if (nextChoice == choices_.size()) {
    if (!interpreter_.spend(static_cast<std::int64_t>(taken_.size() / 4))) return;
    for (const GoalId id : taken_) states_[id].alive = true;
    stopped_ = !(*visit_)();
    return;
  }
  if (++depth_ > mostNestedChoices) interpreter_.spend(interpreter_.fuel() + 1);
  if (options_.jointly) {
    split(choices_[nextChoice], nextChoice + 1);
  } else {
    const std::size_t end = choices_.size();
    for (std::size_t i = nextChoice; i < end; ++i) split(choices_[i], end);
  }
  --depth_;
}

void Development::split(GoalId choice, std::size_t nextChoice) {
  const Mark before = mark();
  for (const GoalId clause : frame_.relation->childrenOf(frame_[choice])) {
    if (stopped_ || interpreter_.exhausted()) return;
    if (add(clause) && propagate()) {
      develop(nextChoice);
    } else {
      ++pruned_;
    }
    undo(before);
  }
}

std::vector<GoalId> Development::atoms() const {
  std::vector<GoalId> found = taken_;
  std::erase_if(found, [&](GoalId id) { return !isAtom(frame_[id]); });
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<GoalId> Development::conjunctions() const {
  std::vector<GoalId> found = taken_;
  std::erase_if(found, [&](GoalId id) { return isAtom(frame_[id]); });
  std::sort(found.begin(), found.end());
  return found;
}

bool Development::hasDeadPart() const {
  for (GoalId id = 0; id < states_.size(); ++id) {
    if (frame_[id].kind == Goal::Kind::And && !states_[id].alive) return true;
  }
  return false;
}

}  // namespace relata::analysis
