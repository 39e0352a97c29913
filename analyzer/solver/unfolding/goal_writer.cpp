#include "solver/unfolding/goal_writer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "expand/core/walk.h"
#include "solver/runtime/print.h"
#include "syntax/write.h"

namespace relata::solver {
namespace {

bool isQuasiquoteKeyword(Value value) {
  if (!value.isSymbol()) return false;
  const Symbol name = value.asSymbol();
  return name == "quasiquote" || name == "unquote" || name == "unquote-splicing";
}

bool isCodeValue(Value value) { return isProcedure(value) || value.is(Type::Goal); }

/// The name by which a call, or a goal that is only a name, refers to a global; else empty.
std::string globalNameIn(const core::Expr* source) {
  if (source == nullptr) return {};
  const auto* call = source->as<core::Call>();
  const auto* name = (call != nullptr ? call->callee : source)->as<core::Reference>();
  if (name == nullptr || !isTopLevel(*name->binding)) return {};
  return name->generated ? writeSymbol(name->binding->name.text()) : std::string(name->span.text());
}

}  // namespace

GoalWriter::GoalWriter(Unfolder& unfolder, std::size_t mostBytes)
    : unfolder_(unfolder), runtime_(unfolder.runtime), mostBytes_(mostBytes) {}

bool GoalWriter::isTaken(const std::string& name) const {
  const Symbol symbol(name);
  const Program& program = runtime_.program;
  runtime_.spend(static_cast<std::int64_t>(program.topLevelNames.size() / 16));
  return taken_.contains(name) || findBuiltinName(name, program.dialect, program.host) != nullptr ||
         std::ranges::count(program.topLevelNames, symbol, &VisibleName::name) > 0;
}

const std::string& GoalWriter::nameOf(Value variable) {
  const auto [index, added] = indexOfAge_.try_emplace(variable.asVariable().age(), names_.size());
  if (!added) return names_[index->second];
  const Symbol given = unfolder_.nameOf(variable);
  const std::string stem(given ? given.text() : "v");
  std::string name = stem;
  // Counting from the number of names spares a search through all those with the same stem.
  for (std::size_t number = names_.size() < 100 ? 2 : names_.size(); isTaken(name); ++number)
    name = format("{}-{}", stem, number);
  taken_.insert(name);
  variables_.push_back(variable);
  return names_.emplace_back(writeSymbol(name));
}

std::string GoalWriter::term(Value value) {
  value = unfolder_.store.walk(value);
  if (value.isVariable()) return nameOf(value);
  if (isCodeValue(value)) return code(value);
  if (!value.isPair()) {
    const bool isQuoted = value.isSymbol() || value.isNil() || value.is(Type::Vector);
    return (isQuoted ? "'" : "") + print(runtime_, value);
  }
  std::string text;
  bool hasUnquote = false;
  appendQuasi(value, text, hasUnquote);
  return (hasUnquote ? "`" : "'") + text;
}

void GoalWriter::appendQuasi(Value value, std::string& text, bool& hasUnquote) {
  runtime_.requireStack();
  value = unfolder_.store.walk(value);
  if (value.isVariable() || isCodeValue(value) || isQuasiquoteKeyword(value)) {
    hasUnquote = true;
    text += "," + term(value);
    return;
  }
  if (!value.isPair()) {
    text += print(runtime_, value);
    return;
  }
  text += '(';
  for (; value.isPair() && text.size() <= mostBytes_; value = unfolder_.store.walk(value.cdr())) {
    runtime_.spend();
    appendQuasi(value.car(), text, hasUnquote);
    text += ' ';
  }
  if (value.isNil()) {
    text.pop_back();
  } else if (value.isPair()) {
    text += "...";
  } else {
    text += ". ";
    appendQuasi(value, text, hasUnquote);
  }
  text += ')';
}

/// A procedure or a goal value.
std::string GoalWriter::code(Value object) {
  runtime_.requireStack();
  const Values fields = object.asObject().values();
  if (object.is(Type::Primitive))
    return std::string(fields[0].asNative<const PrimitiveEntry>()->primitive->name);
  if (object.is(Type::Parameter)) return format("(make-parameter {})", term(fields[0]));
  const auto* procedure = object.is(Type::Closure) ? fields[0].asNative<Procedure>() : nullptr;
  const auto* form = procedure == nullptr ? fields[0].asNative<GoalForm>() : nullptr;
  if (form != nullptr && form->expr == nullptr) {
    std::string text(form->builtIn->name());
    for (const Value argument : fields.subspan(1)) text += " " + term(argument);
    return fields.size() == 1 ? text : "(" + text + ")";
  }
  // A procedure that has a name stands as that name, when it is global or refers to itself.
  const Symbol name = procedure != nullptr ? procedure->lambda->name : Symbol();
  if (name && (fields.size() == 1 || openCode_.contains(&fields[0])))
    return writeSymbol(name.text());
  if (!openCode_.insert(&fields[0]).second) return "...";
  std::vector<Local> locals;
  const BindingList& captured = procedure != nullptr ? procedure->captured : form->captured;
  for (std::size_t at = 0; at < captured.size(); ++at)
    locals.emplace_back(captured[at], fields[at + 1]);
  std::string text = enclosed(procedure != nullptr ? *procedure->lambda : *form->expr, locals);
  openCode_.erase(&fields[0]);
  return text;
}

std::string GoalWriter::enclosed(const core::Expr& source, const std::vector<Local>& locals) {
  std::vector<std::string> bindings;
  for (const auto& [binding, held] : locals) {
    const bool isBoxed = unfolder_.interpreter.compiler.isBoxed(*binding) && held.is(Type::Box);
    const std::string name = writeSymbol(binding->name.text());
    const std::string value = term(isBoxed ? held.asObject()[0] : held);
    if (value != name) bindings.push_back(format("({} {})", name, value));
  }
  if (bindings.empty()) return std::string(source.span.text());
  std::string text = format("(let ({}) {})", join(bindings, " "), source.span.text());
  requirePrintable(text.size());
  return text;
}

std::vector<GoalWriter::Local> GoalWriter::localsOf(const core::Expr& source, Task task) {
  const auto& scope = task.node->relation->scope;
  std::vector<Local> locals;
  const auto isOutside = [&](const core::Binding* binding) {
    return scope.contains(binding) && (source.generated || !source.span.contains(binding->span));
  };
  for (const core::Binding* binding :
       unfolder_.interpreter.compiler.capturedBy(source, isOutside)) {
    const Value value = unfolder_.valueOf(scope.at(binding), task.slots);
    if (value != Value::absent() && !binding->generated) locals.emplace_back(binding, value);
  }
  return locals;
}

std::string GoalWriter::applied(std::string_view head, Task task, std::size_t first,
                                std::size_t count) {
  std::string text = format("({}", head);
  for (const TermTree& argument : std::span(task.node->goal->terms).subspan(first, count))
    text += " " + term(unfolder_.valueOf(argument, task.slots));
  return text + ")";
}

std::string GoalWriter::test(Task task) {
  using enum GoalTree::Kind;
  const GoalTree& goal = *task.node->goal;
  if (goal.kind == Fail) return "fail";
  if (goal.kind == Constrain) return applied(goal.constraint->name(), task, 0, goal.terms.size());
  const std::string_view head =
      builtinGoal(goal.kind == Unify ? GoalOperator::Unify : GoalOperator::UnifyChecked).name();
  std::vector<std::string> goals;
  for (std::size_t at = 0; at < goal.terms.size(); at += 2)
    goals.push_back(applied(head, task, at, 2));
  return join(goals, " ");
}

std::string GoalWriter::goal(Task task) {
  const Node& node = *task.node;
  const GoalTree& whole = *node.goal;
  if (node.kind == Node::Kind::Test) return test(task);
  if (whole.kind == GoalTree::Kind::Call)
    return applied(globalNameIn(whole.source), task, 0, whole.terms.size());
  if (whole.kind == GoalTree::Kind::CallValue) {
    const bool isName = whole.source != nullptr && whole.source->kind == core::Kind::Reference;
    const std::string name = isName ? globalNameIn(whole.source) : "";
    return name.empty() ? term(unfolder_.valueOf(whole.terms.front(), task.slots)) : name;
  }
  if (whole.source != nullptr) return enclosed(*whole.source, localsOf(*whole.source, task));

  // What is left is a clause, or the body of a built-in goal.
  std::vector<std::string> parts;
  if (whole.kind == GoalTree::Kind::Commit) {
    const Node question{.kind = Node::Kind::Call, .goal = node.question, .relation = node.relation};
    parts.push_back(goal({&question, task.slots}));
  }
  for (const Node& part : node.parts) {
    const core::Expr* source = part.goal->source;
    parts.push_back(source != nullptr ? enclosed(*source, localsOf(*source, task))
                                      : goal({&part, task.slots}));
  }
  if (node.kind == Node::Kind::Choice) return format("(conde ({}))", join(parts, ") ("));
  if (whole.kind == GoalTree::Kind::Commit)
    return format("({} ({} {}) ({}))", whole.once ? "condu" : "conda", parts[0], parts[1],
                  parts[2]);
  return parts.empty() ? "succeed" : join(parts, " ");
}

std::vector<std::string> GoalWriter::constraints() {
  std::vector<std::string> goals;
  std::unordered_set<std::string> seen;
  const auto add = [&](std::string text) {
    if (seen.insert(text).second) goals.push_back(std::move(text));
  };
  Store& store = unfolder_.store;
  // NOLINTNEXTLINE(modernize-loop-convert): writing a constraint can name more variables.
  for (std::size_t at = 0; at < variables_.size(); ++at) {
    if (store.walk(variables_[at]) != variables_[at]) continue;
    for (const ConstraintGoal& constraint : store.constraintGoalsOf(variables_[at])) {
      std::string text(constraint.goal->name());
      for (const Value argument : constraint.terms) text += " " + term(argument);
      add("(" + text + ")");
    }
  }
  return goals;
}

std::string GoalWriter::quote(Task task) {
  const core::Expr* source = task.node->goal->source;
  const bool isWritten = source != nullptr && !source->generated;
  return excerpt(isWritten ? std::string(source->span.text()) : goal(task), mostBytes_);
}

std::string GoalWriter::values(Task task) {
  const core::Expr* source = task.node->goal->source;
  if (source == nullptr || source->generated) return {};
  std::vector<std::string> clauses;
  for (const auto& [binding, value] : localsOf(*source, task)) {
    const std::string_view name = binding->name.text();
    clauses.push_back(unfolder_.store.walk(value).isVariable()
                          ? format("`{}` is unbound", name)
                          : format("`{}` is {}", name, excerpt(term(value), mostBytes_)));
  }
  return join(clauses, ", ");
}

}  // namespace relata::solver
