#include "expand/forms/harness.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "expand/scopes/definition.h"
#include "expand/scopes/syntax_rules.h"

namespace relata::expand {
namespace {

bool speaksOfTests(std::string_view text) {
  return containsAny(text, {"test", "check", "assert", "expect", "fail", "pass"});
}

/// What the body of a possible harness does with its parameters, each known by its index.
class HarnessReading {
 public:
  HarnessReading(Items parameters, Items body)
      : parameters_(parameters),
        uses_(parameters.size()),
        isThunk_(parameters.size()),
        isCalled_(parameters.size()) {
    for (const Datum* form : body) read(*form);
  }

  /// `(%test style title actual expected)` over `arguments`; null if this is no harness. `home` is
  /// where a procedure was defined, and null for a macro.
  const Datum* test(Expander& x, const Datum& name, const Datum& at, Items arguments,
                    Scope* home) const {
    const bool named = speaksOfTests(name.name.text());
    if (!reports_ || !(named || hasTestText_) || comparisons_ > 1) return nullptr;
    const auto given = comparison_ != nullptr ? parameterNamed(*comparison_) : std::nullopt;
    const bool hasOwnComparison = comparisons_ == 1 && (given || !comparison_->isSymbol("equal?"));
    if (hasOwnComparison && !named && !given) return nullptr;
    std::optional<std::size_t> actual;
    std::optional<std::size_t> expected;
    const char* style = "equal";
    if (comparisons_ == 1) {
      actual = std::min(compared_[0], compared_[1]);
      expected = std::max(compared_[0], compared_[1]);
      if (saysExpected(*actual) && !saysExpected(*expected)) std::swap(actual, expected);
    } else if (inEngine_ && home == nullptr) {
      style = "diverges";
      actual = inEngine_;
    } else if (named && home == nullptr && parameters_.size() > 1 && uses_[1] == 0) {
      style = "skipped";
      actual = 1;
    } else {
      return nullptr;
    }
    std::size_t title = 0;
    while (title < arguments.size() && (title == actual || title == expected || isCalled_[title])) {
      ++title;
    }
    Builder build = x.builder(at);
    const Datum* titled = title >= arguments.size() ? build.boolean(false)
                          : uses_[title] == 0       ? build({"quote", arguments[title]})
                                                    : arguments[title];
    const auto valueOf = [&](std::size_t index) {
      return isThunk_[index] ? build({arguments[index]}) : arguments[index];
    };
    if (hasOwnComparison && expected) {
      const Datum* compare = given ? arguments[*given]
                             : home != nullptr
                                 ? Builder(x.data(), *home, at).name(comparison_->name.text())
                                 : comparison_;
      return build({compared_[0] == actual ? "%test-by" : "%test-by-reversed", compare, titled,
                    valueOf(*actual), valueOf(*expected)});
    }
    if (expected) return build({"%test", style, titled, valueOf(*actual), valueOf(*expected)});
    // What a skipped test holds is often unfinished, and its own Scheme never expands it.
    return build({"%test", style, titled, inEngine_ ? valueOf(*actual) : build.boolean(false)});
  }

 private:
  void read(const Datum& datum) {
    if (datum.kind == DatumKind::String) hasTestText_ |= speaksOfTests(datum.text);
    if (const auto parameter = parameterNamed(datum)) ++uses_[*parameter];
    const std::string_view head = headOf(datum);
    if (head == "quote") return;
    reports_ |= isAmong(head,
                        "printf display displayln write error errorf raise eprintf fprintf "
                        "assertion-violation format println");
    reports_ |=
        !head.empty() && datum.items.size() > 1 && datum.items[1]->kind == DatumKind::String;
    if (isAmong(head, "let let* letrec") && datum.items.size() > 1) {
      for (const Datum* pair : datum.items[1]->items) noteAlias(pair->items);
    }
    if (head == "define") noteAlias(datum.items.subspan(1));
    if (head == "define" && definedName(datum) != nullptr) locals_.push_back(definedName(datum));
    const auto called = head.empty() ? std::nullopt : parameterNamed(*datum.items[0]);
    if (called) (datum.items.size() == 1 ? isThunk_ : isCalled_)[*called] = true;
    if (datum.items.size() == 3 && (called || head.ends_with('?') || head.ends_with('=')))
      noteComparison(datum);
    if (head == "make-engine" && datum.items.size() == 2 && !datum.items[1]->items.empty()) {
      inEngine_ = sourceOf(*datum.items[1]->items.back());
    }
    for (const Datum* item : datum.items) read(*item);
    if (datum.tail != nullptr) read(*datum.tail);
  }

  void noteAlias(Items pair) {
    if (!pair.empty()) locals_.push_back(pair[0]);
    if (pair.size() != 2) return;
    if (const auto source = sourceOf(*pair[1])) aliases_.emplace_back(pair[0], *source);
  }

  void noteComparison(const Datum& call) {
    const auto left = sourceOf(*call.items[1]);
    const auto right = sourceOf(*call.items[2]);
    if (!left || !right || left == right || isLocal(*call.items[0])) return;
    ++comparisons_;
    comparison_ = call.items[0];
    compared_[0] = *left;
    compared_[1] = *right;
  }

  std::optional<std::size_t> parameterNamed(const Datum& name) const {
    for (std::size_t index = 0; index < parameters_.size(); ++index) {
      if (sameIdentifier(*parameters_[index], name)) return index;
    }
    return std::nullopt;
  }

  bool isLocal(const Datum& name) const {
    return std::ranges::any_of(locals_,
                               [&](const Datum* each) { return sameIdentifier(*each, name); });
  }

  /// The parameter whose value `expression` has.
  std::optional<std::size_t> sourceOf(const Datum& expression) const {
    if (isTagged(expression, "time")) return sourceOf(*expression.items[1]);
    if (expression.items.size() == 1) return parameterNamed(*expression.items[0]);
    for (const auto& [name, source] : aliases_) {
      if (sameIdentifier(*name, expression)) return source;
    }
    return parameterNamed(expression);
  }

  bool saysExpected(std::size_t parameter) const {
    return containsAny(parameters_[parameter]->name.text(), {"expect", "want"});
  }

  Items parameters_;
  std::vector<std::size_t> uses_;
  std::vector<bool> isThunk_;
  /// With arguments.
  std::vector<bool> isCalled_;
  std::vector<std::pair<const Datum*, std::size_t>> aliases_;
  std::vector<const Datum*> locals_;
  std::size_t comparisons_ = 0;
  const Datum* comparison_ = nullptr;
  std::size_t compared_[2] = {};
  std::optional<std::size_t> inEngine_;
  bool reports_ = false;
  bool hasTestText_ = false;
};

bool mayBeHarness(Items parameters, const Datum& text) {
  constexpr std::size_t mostParameters = 4;
  constexpr std::size_t mostBytes = 8192;
  return !parameters.empty() && parameters.size() <= mostParameters &&
         text.span.text().size() <= mostBytes &&
         std::ranges::all_of(parameters, [](const Datum* parameter) {
           return parameter->isSymbol() && !parameter->isSymbol("...");
         });
}

}  // namespace

void recogniseHarness(Expander& x, const Datum& name, Macro& macro) {
  for (Macro::Rule& rule : macro.rules) {
    const Items parameters = rule.pattern->items.subspan(1);
    if (rule.pattern->tail != nullptr || !mayBeHarness(parameters, *rule.output)) continue;
    const HarnessReading reading(parameters, Items(&rule.output, 1));
    const Datum* test = reading.test(x, name, name, parameters, nullptr);
    if (test != nullptr) rule = {rule.pattern, test, false, rule.output};
  }
}

const Datum* testByProcedure(Expander& x, const Pending& definition, const Datum& call) {
  const Items arguments = call.items.subspan(1);
  const auto isQuery = [](const Datum* item) { return headOf(*item).starts_with("run"); };
  const bool isImmediate = x.names().delay == 0 && x.queries == 0;
  if (arguments.size() < 2 || (!isImmediate && std::ranges::none_of(arguments, isQuery))) {
    return nullptr;
  }
  const auto procedure = procedureDefinedBy(*definition.form);
  if (!procedure || procedure->parameters.size() != arguments.size() ||
      !mayBeHarness(procedure->parameters, *definition.form)) {
    return nullptr;
  }
  x.data().spend(definition.form->span.text().size() / 64);
  const HarnessReading reading(procedure->parameters, procedure->body);
  return reading.test(x, *definition.name, call, arguments, definition.scope);
}

}  // namespace relata::expand
