#include "relations/terms.h"

#include <algorithm>
#include <functional>
#include <string_view>
#include <utility>

#include "meaning/terms.h"

namespace relata::relations {
namespace {

/// Larger data is a host term, which bounds every walk of a term.
constexpr std::uint32_t largestTerm = 2'000;

Operation operationNamed(std::string_view name) {
  constexpr std::pair<std::string_view, Operation> operations[] = {
      {"+", Operation::Add},        {"-", Operation::Subtract},   {"*", Operation::Multiply},
      {"abs", Operation::Absolute}, {"=", Operation::Equal},      {"<", Operation::Less},
      {">", Operation::Greater},    {"<=", Operation::AtMost},    {">=", Operation::AtLeast},
      {"zero?", Operation::IsZero}, {"even?", Operation::IsEven}, {"odd?", Operation::IsOdd},
      {"not", Operation::Not}};
  for (const auto& [spelling, operation] : operations) {
    if (spelling == name) return operation;
  }
  return Operation::Unknown;
}

}  // namespace

Term leafOf(const Datum& datum) {
  Term term{.datum = &datum};
  const auto identify = [&](Sorts sorts, auto value) {
    term.sorts = sorts;
    term.value = static_cast<std::int64_t>(value);
    return term;
  };
  switch (datum.kind) {
    case DatumKind::Symbol:
      return identify(sort::symbol, datum.name.hash());
    case DatumKind::Boolean:
      return identify(sort::boolean, datum.integer);
    case DatumKind::Integer:
      return identify(sort::number, datum.integer);
    case DatumKind::Character:
      return identify(sort::character, datum.integer);
    case DatumKind::String:
      return identify(sort::string, std::hash<std::string_view>()(datum.text));
    default:
      term.kind = Term::Kind::Host;
      if (datum.kind == DatumKind::Number) term.sorts = sort::number;
      if (datum.kind == DatumKind::List) term.sorts = sort::pair;
      if (datum.kind == DatumKind::Vector) term.sorts = sort::other;
      return term;
  }
}

void TermLowering::beginRelation() {
  ++stamp_;
  emptyList_ = none;
  sawObservable_ = false;
}

Range TermLowering::addVariables(core::Bindings bindings) {
  const auto first = static_cast<VariableId>(builder_.variables.size());
  for (const core::Binding* binding : bindings) {
    const auto id = static_cast<VariableId>(builder_.variables.size());
    const TermId term = add({.kind = Term::Kind::Variable, .first = id});
    builder_.variables.push_back({binding, term});
    if (!binding->assigned) meanings_[binding->id] = {stamp_, term};
  }
  return {first, static_cast<std::uint32_t>(bindings.size())};
}

void TermLowering::addAlias(const core::Binding& binding, TermId term) {
  builder_.aliases.push_back({&binding, term});
  if (!binding.assigned) meanings_[binding.id] = {stamp_, term};
}

TermId TermLowering::valueOf(const core::Binding& local) {
  Meaning& known = meanings_[local.id];
  if (known.stamp == stamp_) return known.term;
  // The name belongs to host code around this relation, so it may hold anything.
  const TermId unknown = add({.kind = Term::Kind::Host, .isVolatile = true});
  builder_.aliases.push_back({&local, unknown});
  known = {stamp_, unknown};
  return unknown;
}

void TermLowering::pushMentions(const core::Expr& expr) {
  for (const core::Binding* local : definitions_.capturesOf(expr)) {
    builder_.stack.push_back(valueOf(*local));
  }
}

TermId TermLowering::lower(const core::Expr& expr) {
  switch (expr.kind) {
    case core::Kind::Constant: {
      const Datum* datum = expr.as<core::Constant>()->datum;
      return datum != nullptr ? boundedConstant(*datum) : host(expr);
    }
    case core::Kind::Reference:
      return reference(*expr.as<core::Reference>());
    case core::Kind::List:
      return list(expr, expr.as<core::List>()->items, expr.as<core::List>()->tail);
    case core::Kind::Call:
      return call(*expr.as<core::Call>());
    default:
      return host(expr);
  }
}

TermId TermLowering::leaf(const Datum& datum) {
  Term term = leafOf(datum);
  // Whether two equal strings are the same object is up to the host's compiler.
  const bool comparesContents = traitsOf(definitions_.program().dialect).comparesContents;
  if (term.sorts == sort::string && !comparesContents) term.kind = Term::Kind::Host;
  return add(term);
}

TermId TermLowering::boundedConstant(const Datum& datum) {
  int fuel = largestTerm;
  return meaning::fits(datum, fuel) ? constant(datum) : leaf(datum);
}

TermId TermLowering::constant(const Datum& datum) {
  if (!datum.isList()) return leaf(datum);
  const std::size_t base = builder_.stack.size();
  for (const Datum* item : datum.items) builder_.stack.push_back(constant(*item));
  const TermId built = chain(base, datum.tail != nullptr ? constant(*datum.tail) : emptyList());
  if (!datum.items.empty()) builder_.terms[built].datum = &datum;
  return built;
}

TermId TermLowering::reference(const core::Reference& reference) {
  const core::Binding& binding = *reference.binding;
  if (meanings_[binding.id].stamp == stamp_) return meanings_[binding.id].term;
  const Definition named = definitions_.resolve(reference, builder_.form, builder_.moment);
  if (named.value != nullptr && meaning::isPlainData(*named.value)) return lower(*named.value);
  if (isLocal(binding) && !definitions_.isDeferred(binding)) return valueOf(binding);
  return host(reference);
}

TermId TermLowering::call(const core::Call& call) {
  const Definition callee = definitions_.resolve(*call.callee, builder_.form, builder_.moment);
  if (const core::Primitive* primitive = Definitions::primitiveOf(callee)) {
    if (const auto parts = meaning::listBuiltBy(*primitive, call.arguments)) {
      return list(call, parts->items, parts->tail);
    }
    const Operation known = operationNamed(primitive->name);
    return known != Operation::Unknown ? operation(call, known) : host(call);
  }
  const core::Lambda* constructor = meaning::constructorCalledBy(call, callee);
  return constructor != nullptr ? construction(call, *constructor) : host(call);
}

TermId TermLowering::construction(const core::Call& call, const core::Lambda& constructor) {
  const std::size_t base = builder_.stack.size();
  for (const core::Expr* argument : call.arguments) builder_.stack.push_back(lower(*argument));
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    meanings_[constructor.parameters[i]->id] = {stamp_, builder_.stack[base + i]};
  }
  builder_.stack.resize(base);
  const TermId built = lower(*constructor.body);
  for (const core::Binding* parameter : constructor.parameters) meanings_[parameter->id] = {};
  return builder_.terms[built].kind == Term::Kind::Host ? host(call) : built;
}

TermId TermLowering::list(const core::Expr& expr, core::Exprs items, const core::Expr* tail) {
  const std::size_t base = builder_.stack.size();
  for (const core::Expr* item : items) builder_.stack.push_back(lower(*item));
  const TermId built = chain(base, tail != nullptr ? lower(*tail) : emptyList());
  if (!items.empty()) builder_.terms[built].expr = &expr;
  return builder_.terms[built].size <= largestTerm ? built : host(expr);
}

TermId TermLowering::operation(const core::Call& call, Operation operation) {
  const std::size_t base = builder_.stack.size();
  for (const core::Expr* argument : call.arguments) builder_.stack.push_back(lower(*argument));
  const bool givesNumber = operation == Operation::Add || operation == Operation::Subtract ||
                           operation == Operation::Multiply || operation == Operation::Absolute;
  const Sorts sorts = givesNumber ? sort::number : sort::boolean;
  return hostOf(call, base, {.sorts = sorts, .operation = operation});
}

TermId TermLowering::host(const core::Expr& expr) {
  const std::size_t base = builder_.stack.size();
  pushMentions(expr);
  sawObservable_ |= effects_.isObservable(expr);
  // With no sort the code never returns, which is not the same as failing.
  const Sorts sorts = definitions_.valueOf(expr).terms;
  return hostOf(expr, base,
                {.sorts = sorts != 0 ? sorts : sort::any, .isVolatile = effects_.isVolatile(expr)});
}

/// Completes a host term whose operands are on the stack from `operands` on.
TermId TermLowering::hostOf(const core::Expr& expr, std::size_t operands, Term term) {
  std::vector<TermId>& stack = builder_.stack;
  std::uint64_t size = 1;
  for (std::size_t i = operands; i < stack.size(); ++i) size += builder_.terms[stack[i]].size;
  if (size > largestTerm) {
    // Shared terms can double at each `let`. Every variable so far stands in for what they hold.
    stack.resize(operands);
    const std::size_t count = std::min<std::size_t>(builder_.variables.size(), largestTerm / 2);
    for (std::size_t i = 0; i < count; ++i) stack.push_back(builder_.variables[i].term);
    term = {.isVolatile = true};
    size = count + 1;
  }
  const Range range = builder_.link(operands);
  term.kind = Term::Kind::Host;
  term.size = static_cast<std::uint32_t>(size);
  term.first = range.first;
  term.second = range.count;
  term.expr = &expr;
  return add(term);
}

/// Pops the stack's terms from `items` on into a list.
TermId TermLowering::chain(std::size_t items, TermId tail) {
  for (; builder_.stack.size() > items; builder_.stack.pop_back()) {
    const TermId head = builder_.stack.back();
    const std::uint32_t size = builder_.terms[head].size + builder_.terms[tail].size + 1;
    tail = add({.kind = Term::Kind::Pair,
                .sorts = sort::pair,
                .size = std::min(size, largestTerm + 1),
                .first = head,
                .second = tail});
  }
  return tail;
}

TermId TermLowering::emptyList() {
  if (emptyList_ == none) emptyList_ = add({.sorts = sort::empty});
  return emptyList_;
}

TermId TermLowering::add(const Term& term) {
  builder_.terms.push_back(term);
  return static_cast<TermId>(builder_.terms.size() - 1);
}

}  // namespace relata::relations
