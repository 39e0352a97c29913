#include "workspace/inspection/sample_values.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "analysis/types/declared.h"
#include "base/text.h"
#include "syntax/walk.h"
#include "syntax/write.h"

namespace relata::workspace {
namespace {

using analysis::types::anyType;
using analysis::types::Constructor;
using analysis::types::Grammar;
using analysis::types::TypeId;
using relations::none;

/// How deep a made-up value may be, and how many alternatives may be tried for one call.
constexpr int deepestValue = 4;
constexpr int mostAlternativesTried = 2'000;

/// `(item ... . tail)`, in the shortest way to write it.
std::string listText(std::vector<std::string> items, const std::string& tail) {
  if (tail != "()")
    items.push_back(tail.starts_with('(') ? tail.substr(1, tail.size() - 2) : ". " + tail);
  return format("({})", join(items, " "));
}

/// What all the answers together suggest for the values that a type leaves open.
struct SampleHabits {
  /// The parameters that are a list, or the end of one, in some answer.
  std::set<std::size_t> listParameters;
  /// There are numbers, and no atom but 0 and 1.
  bool usesBits = false;
  std::set<std::string_view> symbols;

  explicit SampleHabits(const std::vector<AnswerParts>& answers) {
    bool usesOthers = false;
    for (const AnswerParts& answer : answers) {
      const Datum& arguments = *answer.values.front();
      std::set<std::string_view> tails;
      for (const Datum* argument : arguments.items) {
        if (argument->tail != nullptr) tails.insert(argument->tail->span.text());
      }
      walkDatum(arguments, [&](const Datum& part) {
        if (part.isList() || isReifiedVariable(part)) return;
        (part.span.text() == "0" || part.span.text() == "1" ? usesBits : usesOthers) = true;
        symbols.insert(part.span.text());
      });
      for (std::size_t at = 0; at < arguments.items.size(); ++at) {
        const Datum& argument = *arguments.items[at];
        if (argument.isList() || tails.contains(argument.span.text())) listParameters.insert(at);
      }
    }
    usesBits &= !usesOthers;
  }
};

/// Writes one answer as a call, with a value in place of each variable.
class SampleWriter {
 public:
  SampleWriter(const AnswerParts& answer, const SampleHabits& habits, const Grammar& grammar,
               std::span<const TypeId> parameters)
      : arguments_(*answer.values.front()), habits_(habits), grammar_(grammar) {
    for (const Datum* section : answer.constraints) {
      const Sorts sorts = constraintOf(*section)->sorts;
      const TypeId type = analysis::types::typeOfSort(sorts);
      for (const Datum* item : section->items) noteType(*item, type);
    }
    for (std::size_t at = 0; at < std::min(parameters.size(), arguments_.items.size()); ++at) {
      noteType(*arguments_.items[at], parameters[at]);
      if (habits.listParameters.contains(at)) lists_.insert(arguments_.items[at]->span.text());
    }
    for (const Datum* argument : arguments_.items) {
      if (argument->tail != nullptr) lists_.insert(argument->tail->span.text());
    }
  }

  std::string call(std::string_view name) {
    std::string text = format("({}", name);
    for (const Datum* argument : arguments_.items) {
      const std::string value = term(*argument);
      const bool isQuoted = isReifiedVariable(*argument)
                                ? std::string_view("#\"0123456789").find(value.front()) == notFound
                                : argument->isList() || argument->isSymbol();
      text += (isQuoted ? " '" : " ") + value;
    }
    return text + ")";
  }

 private:
  static constexpr std::size_t notFound = std::string_view::npos;
  using Items = std::span<const Datum* const>;

  /// Gives each variable in `datum` the type of its place, unless it has one.
  void noteType(const Datum& datum, TypeId type) {
    if (isReifiedVariable(datum) && type != anyType) types_.emplace(datum.span.text(), type);
    if (datum.isList()) noteTypes(datum.items, datum.tail, type);
  }

  void noteTypes(Items items, const Datum* tail, TypeId type) {
    if (items.empty()) return tail != nullptr ? noteType(*tail, type) : void();
    const Constructor* chosen = nullptr;
    for (const Constructor* each : alternativesOf(grammar_, type)) {
      const std::size_t length = each->fields.size() + (each->tag ? 1 : 0);
      const bool fits = length > 0 && (!each->tag || items.front()->name == each->tag) &&
                        (each->tail != none ? length <= items.size() : length == items.size());
      if (fits && (chosen == nullptr || each->tag)) chosen = each;
    }
    if (chosen == nullptr) return;
    items = items.subspan(chosen->tag ? 1 : 0);
    for (std::size_t at = 0; at < chosen->fields.size(); ++at)
      noteType(*items[at], chosen->fields[at]);
    if (chosen->tail != none) noteTypes(items.subspan(chosen->fields.size()), tail, chosen->tail);
  }

  std::string term(const Datum& datum) {
    if (isReifiedVariable(datum)) return valueFor(datum.span.text());
    if (!datum.isList()) return std::string(datum.span.text());
    std::vector<std::string> items;
    for (const Datum* item : datum.items) {
      items.push_back(item->isSymbol() && datum.abbreviated && item == datum.items.front()
                          ? std::string(item->name.text())
                          : term(*item));
    }
    return listText(std::move(items), datum.tail != nullptr ? term(*datum.tail) : "()");
  }

  /// Each variable gets a value of its own where it can, which satisfies the usual disequalities.
  const std::string& valueFor(std::string_view variable) {
    const auto [entry, isNew] = values_.try_emplace(variable);
    if (!isNew) return entry->second;
    const auto known = types_.find(variable);
    const TypeId type = known != types_.end() ? known->second : anyType;
    const bool isList = lists_.contains(variable);
    const TypeId item = type == anyType && isList ? anyType : grammar_[type].item;
    // One item shows more than none.
    if (item != none && (isAtomic(item) || alternativeWithin(item, 0) != nullptr)) {
      return entry->second = format("({})", smallestOf(item).value_or(""));
    }
    const std::optional<std::string> smallest = smallestOf(type);
    return entry->second = smallest ? *smallest : isList ? "()" : atomOf(anyType);
  }

  static bool isAtomic(TypeId type) { return type < analysis::types::builtinTypeCount; }

  /// Nothing for a type that has no small term, as when no relation mentions its base case.
  std::optional<std::string> smallestOf(TypeId type) {
    if (isAtomic(type)) return atomOf(type);
    // A binary numeral may have 1 anywhere, and 0 only before its end.
    const auto isOne = [](const Constructor& each) { return each.text == "1"; };
    if (habits_.usesBits && std::ranges::any_of(grammar_[type].constructors, isOne)) return "1";
    for (int depth = 0; depth <= deepestValue; ++depth) {
      if (const Constructor* constructor = alternativeWithin(type, depth))
        return textOf(*constructor);
    }
    return std::nullopt;
  }

  /// An alternative with a term no deeper than `depth`. Those that do equally well take turns.
  const Constructor* alternativeWithin(TypeId type, int depth) {
    const std::vector<Constructor>& all = grammar_[type].constructors;
    const auto hasTerm = [&](TypeId part) {
      return part == none || isAtomic(part) ||
             (depth > 0 && alternativeWithin(part, depth - 1) != nullptr);
    };
    for (std::size_t index = 0; index < all.size() && ++tried_ < mostAlternativesTried; ++index) {
      const Constructor& each = all[(index + values_.size() - 1) % all.size()];
      if ((each.kind != Constructor::Kind::List || depth > 0) &&
          std::ranges::all_of(each.fields, hasTerm) && hasTerm(each.tail)) {
        return &each;
      }
    }
    return nullptr;
  }

  std::string textOf(const Constructor& constructor) {
    if (constructor.kind == Constructor::Kind::Atom) return constructor.text;
    const auto part = [&](TypeId type) { return smallestOf(type).value_or("()"); };
    if (constructor.kind == Constructor::Kind::Include) return part(constructor.tail);
    std::vector<std::string> items;
    if (constructor.tag) items.push_back(writeSymbol(constructor.tag.text()));
    for (const TypeId field : constructor.fields) items.push_back(part(field));
    const bool endsHere = constructor.tail == none || constructor.tail == anyType;
    return listText(std::move(items), endsHere ? "()" : part(constructor.tail));
  }

  std::string atomOf(TypeId builtin) {
    if (builtin == analysis::types::numberType) return std::to_string(++numberCount_);
    if (builtin == analysis::types::stringType) return format("\"{}\"", nextSymbol());
    return builtin == anyType && habits_.usesBits ? "1" : nextSymbol();
  }

  std::string nextSymbol() {
    constexpr std::string_view letters = "abcdefghijklmnop";
    while (true) {
      const std::size_t index = symbolCount_++;
      std::string symbol =
          index < letters.size() ? std::string(1, letters[index]) : format("x{}", index);
      if (!habits_.symbols.contains(symbol)) return symbol;
    }
  }

  const Datum& arguments_;
  const SampleHabits& habits_;
  const Grammar& grammar_;
  std::map<std::string_view, TypeId> types_;
  /// The variables that had best be lists, where no type says what they are.
  std::set<std::string_view> lists_;
  std::map<std::string_view, std::string> values_;
  std::size_t symbolCount_ = 0;
  std::size_t numberCount_ = 0;
  int tried_ = 0;
};

}  // namespace

std::vector<std::string> callsWithValues(std::string_view name,
                                         const std::vector<AnswerParts>& answers,
                                         const Grammar& grammar,
                                         std::span<const TypeId> parameters) {
  const SampleHabits habits(answers);
  std::vector<std::string> calls;
  calls.reserve(answers.size());
  for (const AnswerParts& answer : answers) {
    calls.push_back(SampleWriter(answer, habits, grammar, parameters).call(name));
  }
  return calls;
}

}  // namespace relata::workspace
