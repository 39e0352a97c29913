#include "trace/call_pattern.h"

#include <algorithm>
#include <span>

#include "scheme/runtime/data.h"
#include "scheme/runtime/print.h"
#include "solver/logic/reify.h"

namespace relata::trace {

class CallPattern::Builder {
 public:
  /// Without a store, variables are not looked up.
  Builder(Runtime& runtime, Store* store, Atoms& atoms)
      : runtime_(runtime), store_(store), atoms_(atoms) {}

  bool build(Values arguments, std::vector<Token>& tokens) {
    constexpr std::size_t mostTokens = 4096;
    waiting_.assign(arguments.rbegin(), arguments.rend());
    while (!waiting_.empty() && tokens.size() + waiting_.size() < mostTokens) {
      runtime_.spend();
      const Value value = waiting_.back();
      waiting_.pop_back();
      tokens.push_back(tokenOf(store_ != nullptr ? store_->walk(value) : value));
    }
    return waiting_.empty();
  }

  /// In the order of their numbers.
  std::vector<Value> variables;

 private:
  static std::uint64_t numberIn(std::vector<Value>& known, Value value) {
    const auto number = static_cast<std::uint64_t>(std::ranges::find(known, value) - known.begin());
    if (number == known.size()) known.push_back(value);
    return number;
  }

  /// Goals and procedures are taken apart too, since they can hold variables.
  Token tokenOf(Value value) {
    using enum Token::Kind;
    if (value.isVariable()) return {Variable, 0, numberIn(variables, value)};
    if (value.isPair()) {
      waiting_.insert(waiting_.end(), {value.cdr(), value.car()});
      return {Compound, 2, 0};
    }
    if (!value.isObject()) return {Atom, 0, value.bits()};
    Object& object = value.asObject();
    if (holdsBytes(object.type()))
      return {Interned, 0, atoms_.try_emplace(print(runtime_, value), atoms_.size()).first->second};
    // A procedure that calls itself holds itself, in a box.
    const std::size_t boxesBefore = boxes_.size();
    if (object.type() == Type::Box && numberIn(boxes_, value) < boxesBefore)
      return {Compound, 0, numberIn(boxes_, value)};
    const Values fields = object.values();
    waiting_.insert(waiting_.end(), fields.rbegin(), fields.rend());
    return {Compound, static_cast<std::uint32_t>(fields.size()), object.header.bits()};
  }

  Runtime& runtime_;
  Store* store_;
  Atoms& atoms_;
  std::vector<Value> waiting_;
  std::vector<Value> boxes_;
};

std::optional<CallPattern> CallPattern::of(Runtime& runtime, Store& store, Values arguments,
                                           Atoms& atoms) {
  CallPattern pattern;
  Builder walked(runtime, &store, atoms);
  if (!walked.build(arguments, pattern.terms_) ||
      !Builder(runtime, nullptr, atoms).build(arguments, pattern.unwalked_)) {
    return std::nullopt;
  }
  if (std::ranges::any_of(walked.variables, Store::isConstrained)) {
    pattern.constraints_ =
        print(runtime, reify(runtime, store, makeList(runtime.heap, walked.variables)));
  }
  return pattern;
}

bool CallPattern::isNoMoreBoundThan(const CallPattern& other) const {
  if (!constraints_.empty()) return terms_ == other.terms_ && constraints_ == other.constraints_;
  std::vector<std::span<const Token>> meanings;
  std::span<const Token> rest = other.terms_;
  for (const Token& token : terms_) {
    std::size_t length = 1;
    if (token.kind != Token::Kind::Variable) {
      if (token != rest.front()) return false;
    } else {
      for (std::size_t open = rest.front().parts; open > 0; ++length)
        open = open - 1 + rest[length].parts;
      if (token.identity == meanings.size()) meanings.push_back(rest.first(length));
      if (!std::ranges::equal(meanings[token.identity], rest.first(length))) return false;
    }
    rest = rest.subspan(length);
  }
  return true;
}

}  // namespace relata::trace
