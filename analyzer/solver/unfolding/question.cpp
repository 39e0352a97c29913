#include "solver/unfolding/question.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/search/interleaving.h"

namespace relata::solver {

class OpenQuestion {
 public:
  OpenQuestion(Unfolder& unfolder, const Node& asked)
      : commit(asked), search(unfolder.interpreter, unfolder.compiler, false) {}

  const Node& commit;
  Interleaving search;
  bool hasAnswer = false;
};

namespace {

/// Numbers `inputs` from 0, as parameters, and every other slot after them.
void renumberSlots(TermTree& term, const std::vector<Slot>& inputs) {
  for (TermTree& part : term.parts) renumberSlots(part, inputs);
  if (term.kind != TermTree::Kind::Variable) return;
  const auto input = std::ranges::lower_bound(inputs, term.slot);
  const bool isInput = input != inputs.end() && *input == term.slot;
  term.slot = static_cast<Slot>(isInput ? static_cast<std::size_t>(input - inputs.begin())
                                        : term.slot + inputs.size());
}

void renumberSlots(GoalTree& goal, const std::vector<Slot>& inputs) {
  if (isStep(goal)) goal.slot += static_cast<Slot>(inputs.size());
  for (TermTree& term : goal.terms) renumberSlots(term, inputs);
  for (GoalTree& part : goal.goals) renumberSlots(part, inputs);
}

}  // namespace

const CompiledRelation& Questioner::relationOf(const Node& commit) {
  const CompiledRelation*& relation = relations_[&commit];
  if (relation != nullptr) return *relation;
  GoalTree body{GoalTree::Kind::Answer, {}, {*commit.question}};
  renumberSlots(body, commit.inputs);
  const auto count = static_cast<std::uint32_t>(commit.inputs.size());
  relation = &unfolder_.compiler.adopt({.body = std::move(body),
                                        .parameterCount = count,
                                        .slotCount = count + commit.relation->slotCount});
  return *relation;
}

std::shared_ptr<OpenQuestion> Questioner::pose(Task commit, Value map) {
  std::vector<Value> arguments;
  arguments.reserve(commit.node->inputs.size());
  for (const Slot slot : commit.node->inputs) arguments.push_back(commit.slots.asObject()[slot]);
  auto question = std::make_shared<OpenQuestion>(unfolder_, *commit.node);
  question->search.start(relationOf(*commit.node), arguments, map);
  return question;
}

void Questioner::pursue(Branch& waiting, Branches& next) {
  constexpr int turnsAtOnce = 64;
  OpenQuestion& question = *waiting.question;
  unfolder_.resume(BindingMap::empty, waiting.nextAge);
  const auto goOn = [&](Value map, const Node& part) {
    Branch& added = next.items.emplace_back(waiting);
    added.map = map;
    added.taken = &part;
    added.question = nullptr;
  };
  for (int turn = 0; turn < turnsAtOnce; ++turn) {
    const auto [kind, value] = question.search.takeTurn();
    waiting.nextAge = unfolder_.runtime.nextAge;
    if (kind == Stream::Kind::End) {
      if (!question.hasAnswer) goOn(waiting.map, question.commit.parts[1]);
      return;
    }
    if (kind != Stream::Kind::Result) continue;
    question.hasAnswer = true;
    goOn(value.car(), question.commit.parts[0]);
    if (question.commit.goal->once) return;
  }
  next.items.push_back(waiting);
}

}  // namespace relata::solver
