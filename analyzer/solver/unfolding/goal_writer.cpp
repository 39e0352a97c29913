#include "solver/unfolding/goal_writer.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "expand/core/walk.h"
#include "scheme/runtime/print.h"
#include "syntax/write.h"

namespace relata::solver {
namespace {

bool isCodeValue(Value value) { return isProcedure(value) || value.is(Type::Goal); }

/// The name by which a call, or a goal that is only a name, refers to a global; else empty.
std::string globalNameIn(const core::Expr* source) {
  if (source == nullptr) return {};
  const auto* call = source->as<core::Call>();
  const auto* name = (call != nullptr ? call->callee : source)->as<core::Reference>();
  if (name == nullptr || isLocal(*name->binding)) return {};
  return name->generated ? writeSymbol(name->binding->name.text()) : std::string(name->span.text());
}

/// A local procedure can call itself without capturing itself.
bool namesItself(const core::Lambda& lambda) {
  bool found = false;
  core::walk(lambda, [&](const core::Expr& expr) {
    const auto* use = expr.as<core::Reference>();
    found =
        found || (use != nullptr && use->binding->name == lambda.name && isLocal(*use->binding));
  });
  return found;
}

bool isRelationBody(const core::Expr& expr) {
  const auto* body = expr.as<core::Conjunction>();
  return body != nullptr && body->style == core::Conjunction::Style::Relation;
}

/// The body of a `defrel` has the text of the whole definition, which is no goal.
std::string writtenCode(const core::Expr& source) {
  if (!isRelationBody(source)) return meaning::writeCode(source);
  std::vector<std::string> parts{"()"};
  for (const core::Expr* goal : source.as<core::Conjunction>()->goals)
    parts.push_back(meaning::writeCode(*goal));
  return meaning::writeForm("fresh", parts);
}

}  // namespace

GoalWriter::GoalWriter(Unfolder& unfolder, std::size_t mostBytes)
    : unfolder_(unfolder),
      runtime_(unfolder.runtime),
      mostBytes_(mostBytes),
      namer_([this](const std::string& name) { return isGlobal(name); }) {}

bool GoalWriter::isGlobal(const std::string& name) const {
  const Symbol symbol(name);
  const Program& program = runtime_.program;
  runtime_.spend(static_cast<std::int64_t>(program.topLevelNames.size() / 16));
  return findBuiltinName(name, program.dialect, program.host) != nullptr ||
         std::ranges::count(program.topLevelNames, symbol, &VisibleName::name) > 0;
}

const std::string& GoalWriter::nameOf(Value variable) {
  const auto [index, added] = indexOfAge_.try_emplace(variable.asVariable().age(), names_.size());
  if (!added) return names_[index->second];
  const Symbol given = unfolder_.nameOf(variable);
  variables_.push_back(variable);
  return names_.emplace_back(namer_.name(given ? given.text() : "v"));
}

meaning::TermView<Value> GoalWriter::viewOf(Value value) {
  using enum meaning::TermView<Value>::Kind;
  runtime_.requireStack();
  runtime_.spend();
  value = unfolder_.store.walk(value);
  if (value.isPair()) return {Pair, {}, value.car(), value.cdr()};
  if (value.isVariable()) return {Expression, nameOf(value)};
  if (isCodeValue(value)) return {Expression, code(value)};
  const bool isQuoted = value.isSymbol() || value.isNil() || value.is(Type::Vector);
  return {isQuoted ? Datum : Literal, print(runtime_, value)};
}

std::string GoalWriter::term(Value value) {
  return meaning::writeTerm(
      value, [&](Value part) { return viewOf(part); }, mostBytes_);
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
  if (name && fields.size() == 1 && isGlobal(std::string(name.text())))
    return writeSymbol(name.text());
  const auto [open, isNew] = openCode_.try_emplace(&fields[0], false);
  if (!isNew) {
    open->second = true;
    return name ? writeSymbol(name.text()) : "...";
  }
  std::vector<Local> locals;
  const BindingList& captured = procedure != nullptr ? procedure->captured : form->captured;
  locals.reserve(captured.size());
  for (std::size_t at = 0; at < captured.size(); ++at)
    locals.emplace_back(captured[at], fields[at + 1]);
  const core::Lambda* relation = form != nullptr ? relationWithBody(*form->expr) : nullptr;
  std::string text =
      relation != nullptr
          ? callOf(*relation, locals)
          : enclosed(procedure != nullptr ? *procedure->lambda : *form->expr, locals);
  const bool isRecursive = openCode_.extract(&fields[0]).mapped() ||
                           (procedure != nullptr && namesItself(*procedure->lambda));
  return isRecursive && name ? format("(letrec (({0} {1})) {0})", writeSymbol(name.text()), text)
                             : text;
}

/// Null unless that is a `defrel` which its name is sure to stand for.
const core::Lambda* GoalWriter::relationWithBody(const core::Expr& body) const {
  if (!isRelationBody(body)) return nullptr;
  runtime_.spend(static_cast<std::int64_t>(runtime_.program.topLevelNames.size() / 16));
  for (const VisibleName& visible : runtime_.program.topLevelNames) {
    const core::Binding* binding = visible.binding;
    if (binding == nullptr || binding->assigned || binding->definitions.size() != 1) continue;
    const auto* lambda = binding->definitions.front()->value->as<core::Lambda>();
    if (lambda != nullptr && lambda->body == &body && lambda->rest == nullptr &&
        lambda->name == visible.name) {
      return lambda;
    }
  }
  return nullptr;
}

/// Its body, written in the place of the call, would be built earlier than the relation's own is.
std::string GoalWriter::callOf(const core::Lambda& relation, const std::vector<Local>& locals) {
  std::string text = writeSymbol(relation.name.text());
  for (const core::Binding* parameter : relation.parameters) {
    const auto local = std::ranges::find(locals, parameter, &Local::first);
    text += " " + term(local != locals.end() ? valueOf(*local) : Value::nil());
  }
  requirePrintable(text.size());
  return "(" + text + ")";
}

Value GoalWriter::valueOf(const Local& local) const {
  const auto& [binding, held] = local;
  const bool isBoxed = unfolder_.interpreter.compiler.isBoxed(*binding) && held.is(Type::Box);
  return isBoxed ? held.asObject()[0] : held;
}

std::string GoalWriter::enclosed(const core::Expr& source, const std::vector<Local>& locals) {
  std::vector<std::string> bindings;
  for (const Local& local : locals) {
    const std::string name = meaning::writeLocalName(*local.first);
    const std::string value = term(valueOf(local));
    if (value != name) bindings.push_back(format("({} {})", name, value));
  }
  std::string text = writtenCode(source);
  if (!bindings.empty()) text = format("(let ({}) {})", join(bindings, " "), text);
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
    if (value != Value::absent()) locals.emplace_back(binding, value);
  }
  return locals;
}

std::string GoalWriter::applied(std::string_view head, Task task, std::size_t first,
                                std::size_t count) {
  std::vector<std::string> arguments;
  for (const TermTree& argument : std::span(task.node->goal->terms).subspan(first, count))
    arguments.push_back(term(unfolder_.valueOf(argument, task.slots)));
  return meaning::writeForm(head, arguments);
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
    if (binding->generated) continue;
    const std::string_view name = binding->name.text();
    clauses.push_back(unfolder_.store.walk(value).isVariable()
                          ? format("`{}` is unbound", name)
                          : format("`{}` is {}", name, excerpt(term(value), mostBytes_)));
  }
  return join(clauses, ", ");
}

}  // namespace relata::solver
