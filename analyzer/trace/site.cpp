#include "trace/site.h"

#include <algorithm>

#include "base/text.h"
#include "expand/core/walk.h"
#include "scheme/runtime/data.h"
#include "solver/logic/reify.h"
#include "solver/search/answers.h"

namespace relata::trace {
namespace {

bool isCallSite(Site site) {
  return site.goal->kind == GoalTree::Kind::Call || site.goal->kind == GoalTree::Kind::CallValue;
}

Node nodeOfSite(Site site) {
  const bool isTest = site.goal->role() == GoalTree::Role::Tests;
  const Node::Kind other = isTest ? Node::Kind::Test : Node::Kind::Scope;
  return {.kind = isCallSite(site) ? Node::Kind::Call : other,
          .goal = site.goal,
          .relation = site.relation};
}

/// Absent when the name is not local to the relation, or has no value yet.
Value localValue(Unfolder& unfolder, const core::Binding& name, const CompiledRelation& relation,
                 Value slots) {
  const auto local = relation.scope.find(&name);
  if (local == relation.scope.end()) return Value::absent();
  const Value value = unfolder.valueOf(local->second, slots);
  const bool isBoxed = unfolder.interpreter.compiler.isBoxed(name) && value.is(Type::Box);
  return isBoxed ? value.asObject()[0] : value;
}

}  // namespace

SiteRunner::SiteRunner(Interpreter& interpreter, Value query)
    : unfolder(interpreter, query, Unfolder::Purpose::Explaining),
      runtime(interpreter.runtime),
      store(unfolder.store) {
  // A scope gives its slots only to a part.
  node_.parts.push_back({.kind = Node::Kind::Call});
  store.shareAll();
}

Site SiteRunner::root() const {
  const Task task = unfolder.root();
  return {task.node->goal, task.node->relation, task.slots};
}

bool SiteRunner::test(Site site) {
  if (site.goal->kind == GoalTree::Kind::CountCall) return countCall(site);
  node_.kind = Node::Kind::Test;
  node_.goal = site.goal;
  node_.computes = false;
  const std::size_t before = store.trailSize();
  const bool holds = unfolder.unfold({&node_, site.slots}, Unfolder::Tests::Run);
  if (!holds) store.undo(before);
  return holds;
}

bool SiteRunner::countCall(Site site) {
  const Value most = valueOf(site.goal->terms[0], site);
  const Value counter = valueOf(site.goal->terms[1], site);
  if (!most.isFixnum()) raiseWrongType(runtime, "lambda-limited", "a whole number", most);
  if (!store.walk(counter).isVariable())
    raiseWrongType(runtime, "lambda-limited", "a counter", counter);
  const Value noted = store.note(counter);
  if (noted.isFixnum() && noted.asFixnum() >= most.asFixnum()) return false;
  store.setNote(counter, Value::fixnum(noted.isFixnum() ? noted.asFixnum() + 1 : 1));
  return true;
}

Value SiteRunner::runSteps(Site site, std::span<const GoalTree> steps) {
  node_.kind = Node::Kind::Scope;
  node_.goal = site.goal;
  node_.relation = site.relation;
  node_.computes = true;
  node_.steps.clear();
  for (const GoalTree& step : steps) node_.steps.push_back(&step);
  unfolder.unfold({&node_, site.slots}, Unfolder::Tests::Keep);
  store.shareAll();
  return unfolder.parts().front().slots;
}

Site SiteRunner::enter(Site call) {
  node_.kind = Node::Kind::Call;
  node_.goal = call.goal;
  const CompiledRelation& callee = unfolder.calleeOf({&node_, call.slots});
  const Value slots = runtime.heap.object(Type::Vector, callee.slotCount);
  const std::span<Value> fields = slots.asObject().values();
  std::fill(std::ranges::copy(unfolder.arguments(), fields.begin()).out, fields.end(),
            Value::absent());
  return {&callee.body, &callee, slots};
}

std::optional<Value> SiteRunner::valueOf(const Datum& datum) {
  constants_.emplace_back().datum = &datum;
  return unfolder.interpreter.compiler.constants.valueOf(constants_.back());
}

Value SiteRunner::answer() { return reify(runtime, store, unfolder.target()); }

Ending inspectQuery(
    const Query& query,
    const std::function<void(SiteRunner&, std::optional<std::uint64_t>)>& inspection) {
  return query.solveBy([&](Interpreter& interpreter, Value goal, Answers& answers) {
    SiteRunner runner(interpreter, goal);
    inspection(runner, answers.limit());
    return Ending();
  });
}

ShownGoal SiteWriter::show(Site site) {
  const Node node = nodeOfSite(site);
  const core::Expr* source = site.goal->source;
  ShownGoal shown{source != nullptr ? source->span : Span(), terms.quote({&node, site.slots})};
  if (source == nullptr || source->generated) return shown;
  core::walk(*source, [&](const core::Expr& expr) {
    const auto* use = expr.as<core::Reference>();
    if (use == nullptr || use->binding->generated || source->span.contains(use->binding->span))
      return;
    const std::string name(use->binding->name.text());
    const Value value = localValue(runner_.unfolder, *use->binding, *site.relation, site.slots);
    if (value == Value::absent() || std::ranges::count(shown.values, name, &ShownValue::name) > 0)
      return;
    shown.values.push_back({name, std::nullopt});
    if (!runner_.unfolder.store.walk(value).isVariable())
      shown.values.back().value = excerpt(terms.term(value), mostBytes_);
  });
  return shown;
}

/// For what needs no evaluating.
std::optional<Value> SiteWriter::valueOf(const core::Expr& expr, Site site) {
  if (const auto* use = expr.as<core::Reference>()) {
    const Value value = localValue(runner_.unfolder, *use->binding, *site.relation, site.slots);
    return value != Value::absent() ? std::optional(value) : std::nullopt;
  }
  if (const auto* constant = expr.as<core::Constant>())
    return runner_.unfolder.interpreter.compiler.constants.valueOf(*constant);
  const auto* list = expr.as<core::List>();
  if (list == nullptr) return std::nullopt;
  std::optional<Value> made = list->tail != nullptr ? valueOf(*list->tail, site) : Value::nil();
  for (auto item = list->items.rbegin(); item != list->items.rend() && made; ++item) {
    const std::optional<Value> head = valueOf(**item, site);
    made = head ? std::optional(runner_.runtime.heap.cons(*head, *made)) : std::nullopt;
  }
  return made;
}

std::string SiteWriter::instance(Site site) {
  const Node node = nodeOfSite(site);
  if (node.kind == Node::Kind::Test) return terms.goal({&node, site.slots});
  const auto* call = site.goal->source != nullptr ? site.goal->source->as<core::Call>() : nullptr;
  const auto* callee = call != nullptr ? call->callee->as<core::Reference>() : nullptr;
  if (callee == nullptr) return terms.quote({&node, site.slots});
  std::string text = format("({}", callee->binding->name.text());
  for (std::size_t at = 0; at < call->arguments.size(); ++at) {
    const core::Expr& argument = *call->arguments[at];
    const std::optional<Value> value = site.goal->kind == GoalTree::Kind::Call
                                           ? runner_.valueOf(site.goal->terms[at], site)
                                           : valueOf(argument, site);
    text +=
        " " + excerpt(value ? terms.term(*value) : std::string(argument.span.text()), mostBytes_);
  }
  return text + ")";
}

std::vector<SiteWriter::Local> SiteWriter::locals(Site site) {
  std::vector<Local> all;
  for (const auto& [name, term] : site.relation->scope) {
    const Value value = localValue(runner_.unfolder, *name, *site.relation, site.slots);
    const bool isAhead = name->span.file == site.span().file && name->span.begin > site.span().end;
    if (value != Value::absent() && !name->generated && !isAhead) all.emplace_back(name, value);
  }
  std::ranges::sort(all, {}, [](const Local& local) {
    return std::pair(local.first->span.begin, local.first->id);
  });
  std::vector<Local> visible;
  for (const Local& local : all) {
    std::erase_if(visible,
                  [&](const Local& outer) { return outer.first->name == local.first->name; });
    visible.push_back(local);
  }
  return visible;
}

}  // namespace relata::trace
