#include "solver/unfolding/unfolder.h"

#include <algorithm>
#include <utility>

namespace relata::solver {
namespace {

/// What an operation here costs, in the steps of compiled code that take about as long.
constexpr std::int64_t stepsPerUnfolding = 8;

}  // namespace

Unfolder::Unfolder(Interpreter& shared, Value query, Purpose purpose)
    : Roots(shared.runtime.heap),
      interpreter(shared),
      runtime(shared.runtime),
      compiler(shared, {.timing = Timing::Exact, .inlines = purpose == Purpose::Solving}),
      store(runtime),
      purpose_(purpose),
      effects_(effectsOfQuery(runtime, query)),
      outlines_(shared, effects_) {
  const CompiledRelation& relation = compiler.relationOf(*query.asObject()[0].asNative<GoalForm>());
  const Values captured = query.asObject().values().subspan(1);
  arguments_.assign(captured.begin(), captured.end());
  enter(relation);
  const Node& goals = outlines_.of(relation);
  if (!goals.steps.empty() && goals.steps.front()->kind == GoalTree::Kind::Declare)
    declare(*goals.steps.front(), relation);
  target_ = build(relation.body.terms.front());
  root_ = {&goals, saveSlots()};
}

void Unfolder::traceRoots(Heap& heap) {
  heap.trace(root_.slots);
  heap.trace(target_);
  heap.trace(registers_);
}

std::size_t Unfolder::externalBytes() const {
  constexpr std::size_t bytesPerName = 48;
  return names_.size() * bytesPerName;
}

void Unfolder::resume(Value map, std::uint64_t nextAge) {
  store.resume(map);
  // A variable that has a name, or that a side effect can carry off, needs an age of its own.
  const bool agesAreUnique = purpose_ == Purpose::Explaining || effects_.isObservable();
  runtime.nextAge = agesAreUnique ? std::max(runtime.nextAge, nextAge) : nextAge;
}

void Unfolder::collect() {
  if (!runtime.heap.wantsCollection()) return;
  // What a trial left here has been freed.
  registers_.clear();
  runtime.heap.collect();
  store.shareAll();
}

Symbol Unfolder::nameOf(Value variable) const {
  const auto found = names_.find(variable.asVariable().age());
  return found != names_.end() ? found->second : Symbol();
}

void Unfolder::load(Value slots) {
  const Values saved = slots.asObject().values();
  registers_.assign(saved.begin(), saved.end());
}

void Unfolder::enter(const CompiledRelation& relation) {
  registers_.assign(relation.slotCount, Value::absent());
  std::ranges::copy(arguments_, registers_.begin());
}

const CompiledRelation& Unfolder::calleeOf(Task call) {
  const GoalTree& goal = *call.node->goal;
  load(call.slots);
  buildArguments(goal);
  if (goal.kind == GoalTree::Kind::Call) return *goal.callee;
  const Value callee = arguments_.front();
  try {
    if (!callee.is(Type::Goal)) raiseNotAGoal(runtime, callee);
  } catch (Fault& fault) {
    locate(fault, goal.source);
    throw;
  }
  const Values captured = callee.asObject().values().subspan(1);
  arguments_.assign(captured.begin(), captured.end());
  return compiler.relationOf(*callee.asObject()[0].asNative<GoalForm>());
}

bool Unfolder::unfold(Task task, Tests tests) {
  runtime.spend(stepsPerUnfolding);
  parts_.clear();
  keepsTests_ = tests == Tests::Keep;
  pastBarrier_ = false;
  guide_ = Guide::None;
  const Node* node = task.node;
  if (node->kind == Node::Kind::Call) {
    const CompiledRelation& callee = calleeOf(task);
    enter(callee);
    node = &outlines_.of(callee);
  } else {
    load(task.slots);
  }
  const bool computes = node->computes && node == task.node;
  if (computes) {
    for (const GoalTree* step : node->steps) runStep(*step, *node->relation);
  }
  firstNew_ = runtime.heap.top();
  if (task.node->kind == Node::Kind::Test) return test(*node->goal);
  if (!(computes ? spreadParts(*node) : spread(*node))) return false;
  if (parts_.empty()) return true;
  const Value slots = saveSlots();
  for (Task& part : parts_) part.slots = slots;
  return true;
}

bool Unfolder::spread(const Node& node) {
  if (!pastBarrier_) {
    if (node.kind == Node::Kind::Test && !keepsTests_) return test(*node.goal);
    if (node.kind == Node::Kind::Scope && !node.computes) {
      for (const GoalTree* step : node.steps) runStep(*step, *node.relation);
      return spreadParts(node);
    }
  }
  if (node.kind == Node::Kind::Branch)
    return spread(node.parts[build(node.goal->terms.front()).isTrue() ? 0 : 1]);
  parts_.push_back({&node});
  pastBarrier_ |= node.isBarrier;
  return true;
}

bool Unfolder::spreadParts(const Node& scope) {
  return std::ranges::all_of(scope.parts, [&](const Node& part) { return spread(part); });
}

std::size_t Unfolder::firstCandidate(const Node& choice, Values slots, std::size_t from) {
  if (choice.index == nullptr || purpose_ == Purpose::Explaining) return from;
  return choice.index->firstCandidate(store, slots.data(), from);
}

bool Unfolder::mayHold(const Node& node, Value slots) {
  runtime.spend(stepsPerUnfolding / 2);
  load(slots);
  firstNew_ = runtime.heap.top();
  pastBarrier_ = false;
  guide_ = Guide::None;
  const std::uint64_t nextAge = runtime.nextAge;
  bool holds = false;
  {
    const Store::Trial trial(store);
    holds = attempt(node, 0);
  }
  registers_.clear();
  runtime.heap.rewind(firstNew_);
  runtime.nextAge = nextAge;
  return holds;
}

/// Runs the tests that come before the first barrier, with a new variable for each value that only
/// Scheme code can tell. A clause that is nothing but a call has the tests of its callee.
bool Unfolder::attempt(const Node& node, int callDepth) {
  constexpr int deepestCall = 2;
  pastBarrier_ |= node.isBarrier && (node.kind != Node::Kind::Scope || node.computes);
  if (pastBarrier_) return true;
  if (node.kind == Node::Kind::Test) return test(*node.goal);
  if (node.kind == Node::Kind::Choice && callDepth > 0) {
    for (std::size_t at = 0; (at = firstCandidate(node, registers_, at)) < node.parts.size();
         ++at) {
      const Store::Trial trial(store);
      if (attempt(node.parts[at], callDepth)) return true;
    }
    return false;
  }
  if (node.kind != Node::Kind::Scope) return true;
  for (const GoalTree* step : node.steps) {
    if (isHostStep(*step)) {
      registers_[step->slot] = runtime.newVariable();
    } else {
      runStep(*step, *node.relation);
    }
  }
  if (node.parts.size() == 1 && node.parts.front().goal->kind == GoalTree::Kind::Call &&
      !node.isBarrier && callDepth < deepestCall) {
    return attemptCall(*node.parts.front().goal, callDepth + 1);
  }
  return std::ranges::all_of(node.parts,
                             [&](const Node& part) { return attempt(part, callDepth); });
}

bool Unfolder::attemptCall(const GoalTree& call, int callDepth) {
  runtime.spend(stepsPerUnfolding);
  buildArguments(call);
  std::vector<Value> callers = std::exchange(registers_, {});
  enter(*call.callee);
  // What the callee takes apart may be a constant of its own, which says nothing of the choice.
  const Guide guide = guide_;
  const bool holds = attempt(outlines_.of(*call.callee), callDepth);
  guide_ = guide;
  registers_ = std::move(callers);
  return holds;
}

void Unfolder::runStep(const GoalTree& step, const CompiledRelation& relation) {
  using enum GoalTree::Kind;
  if (step.kind == Declare) return declare(step, relation);
  Value value = step.kind == Global ? interpreter.global(step.count)
                : isHostStep(step)  ? compute(step)
                                    : build(step.terms.front());
  if (step.kind == Resolve) value = store.resolve(value);
  registers_[step.slot] = value;
}

void Unfolder::declare(const GoalTree& step, const CompiledRelation& relation) {
  // The query's own variables are made before its goals start.
  if (registers_[step.slot] != Value::absent()) return;
  const std::uint64_t firstAge = runtime.nextAge;
  for (Value& slot : std::span(registers_).subspan(step.slot, step.count))
    slot = runtime.newVariable();
  if (purpose_ != Purpose::Explaining) return;
  runtime.spend(static_cast<std::int64_t>(relation.scope.size()));
  for (const auto& [binding, term] : relation.scope) {
    if (binding->kind == core::BindingKind::Logic && term.kind == TermTree::Kind::Variable &&
        term.slot - step.slot < step.count) {
      names_[firstAge + term.slot - step.slot] = binding->name;
    }
  }
}

Value Unfolder::compute(const GoalTree& step) {
  // Scheme code may collect, and may run a query that marks this branch's variables.
  struct Aftermath {
    Store& store;
    const Runtime& runtime;
    std::uint64_t queries;
    ~Aftermath() {
      if (queries != runtime.queriesStarted) store.reclaim();
      store.shareAll();
    }
  };
  buildArguments(step);
  try {
    if (step.kind == GoalTree::Kind::Primitive)
      return step.primitive->function({runtime, *step.primitive->primitive, arguments_});
    const Aftermath aftermath{store, runtime, runtime.queriesStarted};
    return interpreter.callThunk(*step.thunk, arguments_);
  } catch (Fault& fault) {
    locate(fault, step.source);
    throw;
  }
}

bool Unfolder::test(const GoalTree& goal) {
  using enum GoalTree::Kind;
  runtime.spend();
  if (goal.kind == Fail) return false;
  if (goal.kind == Unify) {
    for (std::size_t at = 0; at < goal.terms.size(); at += 2) {
      if (!equate(goal.terms[at], goal.terms[at + 1])) return false;
    }
    return store.propagate();
  }
  const Value a = build(goal.terms[0]);
  const Value b = goal.terms.size() > 1 ? build(goal.terms[1]) : a;
  return goal.kind == Constrain ? store.impose(*goal.constraint, a, b) : store.unifyChecked(a, b);
}

bool Unfolder::equate(const TermTree& a, const TermTree& b) {
  if (a.kind == TermTree::Kind::List && b.kind != TermTree::Kind::List) return equate(b, a);
  const Value term = store.walk(build(a));
  const bool isGiven =
      term.isPair() && (term.address() < firstNew_ || !runtime.heap.contains(term));
  invented_ = false;
  if (!match(b, term)) return false;
  if (isGiven && b.kind == TermTree::Kind::List && !invented_ && guide_ != Guide::Ground) {
    int nodes = 16;
    guide_ = startsGround(term, nodes) ? Guide::Ground : Guide::Partial;
  }
  return true;
}

/// Whether the first `nodes` pairs of a term, which it counts down, lead to no variable.
bool Unfolder::startsGround(Value term, int& nodes) {
  for (term = store.walk(term); term.tag() == Value::PairTag; term = store.walk(term.cdr())) {
    if (--nodes < 0) return true;
    if (!startsGround(term.car(), nodes)) return false;
  }
  return !term.isVariable();
}

/// Builds the pattern only from where the term is an unbound variable.
bool Unfolder::match(const TermTree& pattern, Value term) {
  if (pattern.kind != TermTree::Kind::List)
    return store.unifyTerms(build(pattern), term, store.checksOccurs());
  for (std::size_t at = 0; at + 1 < pattern.parts.size(); ++at, term = term.cdr()) {
    term = store.walk(term);
    if (term.isVariable()) {
      invented_ = true;
      return store.unifyTerms(buildFrom(pattern, at), term, store.checksOccurs());
    }
    if (!term.isPair() || !match(pattern.parts[at], term.car())) return false;
  }
  return match(pattern.parts.back(), term);
}

Value Unfolder::buildFrom(const TermTree& term, std::size_t first) {
  if (term.kind == TermTree::Kind::Constant) return term.constant;
  if (term.kind == TermTree::Kind::Variable) return registers_[term.slot];
  Value list = build(term.parts.back());
  for (std::size_t at = term.parts.size() - 1; at > first; --at)
    list = runtime.heap.cons(build(term.parts[at - 1]), list);
  return list;
}

void Unfolder::buildArguments(const GoalTree& goal) {
  arguments_.clear();
  for (const TermTree& term : goal.terms) arguments_.push_back(build(term));
}

Value Unfolder::valueOf(const TermTree& term, Value slots) {
  if (term.kind == TermTree::Kind::Variable) return slots.asObject()[term.slot];
  load(slots);
  bool isSet = true;
  term.forEachSlot([&](Slot slot) { isSet = isSet && registers_[slot] != Value::absent(); });
  return isSet ? build(term) : Value::absent();
}

bool Unfolder::isGround(const ProjectUse& use, Value slots) {
  // A global or an assigned name is read by a step of the `project` itself, so cannot be waited
  // for.
  const Value value = valueOf(use.step->terms.front(), slots);
  if (const Value top = store.walk(value); top.tag() != Value::PairTag) return !top.isVariable();
  std::vector<Value>& waiting = arguments_;
  waiting.assign({value});
  while (!waiting.empty()) {
    runtime.spend();
    const Value term = store.walk(waiting.back());
    waiting.pop_back();
    if (term.isVariable()) return false;
    if (term.mayHoldVariables()) waiting.insert(waiting.end(), {term.car(), term.cdr()});
    if (waiting.size() % 4096 == 4095)
      runtime.budget().requireMemory(4 * waiting.size() * sizeof(Value));
  }
  return true;
}

}  // namespace relata::solver
