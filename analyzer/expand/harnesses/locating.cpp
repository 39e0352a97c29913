#include "expand/harnesses/locating.h"

#include <algorithm>
#include <type_traits>
#include <unordered_map>
#include <unordered_set>

#include <tuple>
#include "expand/core/reach.h"
#include "expand/core/walk.h"
#include "expand/core/written.h"
#include "expand/harnesses/reading.h"

namespace relata::expand {
namespace {

using core::Expr;
using Style = core::Test::Style;

/// Nodes may change until expansion ends, and nothing else has seen these yet.
template <class Part>
Part& unfinished(const Part& part) {
  return const_cast<Part&>(part);
}

/// Whether evaluating it once more changes nothing.
bool isInert(const Expr& expr) {
  return !core::holds(expr, [](const Expr& part) {
    const auto* call = part.as<core::Call>();
    const core::Binding* callee = call != nullptr ? core::bindingUsedBy(*call->callee) : nullptr;
    if (callee != nullptr) return callee->primitive == nullptr || callee->primitive->hasEffect;
    return part.kind != core::Kind::Constant && part.kind != core::Kind::Reference &&
           part.kind != core::Kind::List;
  });
}

/// Where the user wrote it, also when a macro has quoted it.
Span textOf(const Expr& given) {
  const auto* constant = given.as<core::Constant>();
  const bool isQuoted = given.generated && constant != nullptr && constant->datum != nullptr;
  return isQuoted ? constant->datum->span : given.span;
}

class TestLocator {
 public:
  explicit TestLocator(Expander& expander) : x_(expander), program_(expander.program()) {}

  void locate(std::vector<TopLevelForm>& forms) {
    // A harness that calls a test is none itself, so the definitions come first.
    for (const TopLevelForm& form : forms) {
      if (form.origin != Origin::Bundled && form.expr->kind == core::Kind::Define)
        visitChildren(*form.expr, {});
    }
    std::vector<TopLevelForm> located;
    for (auto first = forms.begin(); first != forms.end();) {
      if (first->origin == Origin::Bundled || first->expr->kind == core::Kind::Define) {
        located.push_back(*first++);
        continue;
      }
      TopLevelForm model = *first;
      const auto isAlike = [&](const TopLevelForm& form) {
        return form.origin == model.origin && form.submodule == model.submodule &&
               form.isImplied == model.isImplied && form.expr->kind != core::Kind::Define;
      };
      std::vector<const Expr*> statements;
      for (; first != forms.end() && isAlike(*first); ++first) statements.push_back(first->expr);
      for (const Expr* statement : visitStatements(statements, {}, {})) {
        model.expr = statement;
        located.push_back(model);
      }
    }
    forms = std::move(located);
  }

 private:
  struct Place {
    bool inProcedure = false;
    bool givesValue = false;
    /// A use of which the code in hand is only a part.
    Span whole = {};
  };

  template <class Node>
  Node* nodeAt(const Span& span) {
    Node* made = program_.arena.make<Node>();
    made->generated = true;
    made->span = span;
    return made;
  }

  const Expr* sequenceOf(core::Exprs items) {
    if (items.size() == 1) return items.front();
    auto* sequence = nodeAt<core::Sequence>(items.front()->span);
    sequence->items = program_.arena.copy(items);
    return sequence;
  }

  /// The statements that one use of a macro gives, or for a use with several comparisons, those up
  /// to each.
  std::vector<core::Exprs> groupsOf(core::Exprs items) const {
    std::vector<core::Exprs> groups;
    while (!items.empty()) {
      std::size_t size = 1;
      while (size < items.size() && items[size]->span == items[0]->span) ++size;
      std::vector<std::size_t> ends;
      for (std::size_t at = 0; size > 1 && at < size; ++at) {
        if (readHarness(program_, *items[at]).comparisonCount > 0) ends.push_back(at + 1);
      }
      if (!ends.empty()) ends.pop_back();
      ends.push_back(size);
      std::size_t start = 0;
      for (const std::size_t end : ends) {
        groups.push_back(items.subspan(start, end - start));
        start = end;
      }
      items = items.subspan(size);
    }
    return groups;
  }

  std::vector<const Expr*> visitStatements(core::Exprs items, Place inner, Place last) {
    std::vector<const Expr*> visited;
    for (const core::Exprs group : groupsOf(items)) {
      const auto placeOf = [&](const Expr* part) { return part == items.back() ? last : inner; };
      if (group.size() == 1) {
        visited.push_back(visit(*group.front(), placeOf(group.front())));
      } else if (const Expr* test = testOf(*sequenceOf(group), placeOf(group.back()))) {
        visited.push_back(test);
      } else {
        for (const Expr* part : group) visitChildren(*part, placeOf(part));
        visited.insert(visited.end(), group.begin(), group.end());
      }
    }
    return visited;
  }

  /// What takes the place of `expr`.
  const Expr* visit(const Expr& expr, Place place) {
    const bool isSequence = expr.kind == core::Kind::Sequence;
    if (const Expr* test = isSequence ? nullptr : testOf(expr, place)) return test;
    if (!isSequence) {
      visitChildren(expr, place);
      return &expr;
    }
    const auto& sequence = *expr.as<core::Sequence>();
    const std::vector<const Expr*> items =
        visitStatements(sequence.items, {place.inProcedure, false, place.whole}, place);
    if (items.size() == 1) return items.front();
    if (!std::ranges::equal(items, sequence.items))
      unfinished(sequence).items = program_.arena.copy(items);
    return &expr;
  }

  void visitChildren(const Expr& expr, Place place) {
    // Goals, queries and tests hold no tests, and come after `Sequence` among the kinds.
    if (expr.kind > core::Kind::Sequence) return;
    const auto* let = expr.as<core::Let>();
    const auto* branch = expr.as<core::If>();
    core::forEachChildField(expr, [&](const auto& child) {
      const bool isTail =
          let != nullptr ? child == let->body : branch != nullptr && child != branch->test;
      Place inner =
          isTail ? place : Place{place.inProcedure || expr.kind == core::Kind::Lambda, true};
      inner.whole = expr.span;
      if constexpr (std::is_same_v<decltype(child), const Expr* const&>) {
        // The parts of a use that is no test are none either, but for code that it puts off.
        const bool isPart = child->span == expr.span && child->kind != core::Kind::Sequence &&
                            expr.kind != core::Kind::Lambda && expr.kind != core::Kind::Define;
        if (!isPart) return void(unfinished(child) = visit(*child, inner));
      }
      visitChildren(*child, inner);
    });
  }

  /// Whether it holds a goal, itself or through what it names.
  bool holdsGoal(const Expr& expr) {
    return core::holds(expr, core::namesGoal) || core::holds(expr, [&](const Expr& part) {
             const core::Binding* used = core::bindingUsedBy(part);
             if (used == nullptr || used->definitions.empty()) return false;
             const auto [known, isNew] = leadsToGoal_.try_emplace(used);
             if (isNew) {
               known->second = std::ranges::any_of(
                   core::definitionsReachedBy(part),
                   [](const Expr* each) { return core::holds(*each, core::namesGoal); });
             }
             return known->second;
           });
  }

  /// Null unless `use` is a test.
  const Expr* testOf(const Expr& use, Place place) {
    const auto* call = use.as<core::Call>();
    const core::Lambda* procedure = call != nullptr ? usersProcedureOf(*call->callee) : nullptr;
    const bool mayBeMacro = use.generated && use.kind >= core::Kind::Call &&
                            use.kind <= core::Kind::Sequence && use.kind != core::Kind::List;
    if (!mayBeMacro && (procedure == nullptr || plainProcedures_.contains(procedure)))
      return nullptr;
    HarnessReading reading = readHarness(program_, use);
    if (reading.holdsTest) return nullptr;
    core::Test* test =
        reading.decision ? decidingTest(use, *reading.decision, reading, place) : nullptr;
    if (test == nullptr && !(reading.decision && reading.decision->showsFailure))
      test = watchingTest(use, reading, place);
    if (test == nullptr) {
      if (!mayBeMacro && !reading.decision && reading.timed == nullptr &&
          reading.guarded == nullptr && call->arguments.size() == procedure->parameters.size()) {
        plainProcedures_.insert(procedure);
      }
      return nullptr;
    }
    addTitle(*test, reading);
    core::Harness& harness = unfinished(*test->harness);
    harness.complaints = program_.arena.copy(reading.complaints);
    harness.raises = reading.raises;
    harness.givesValue = place.givesValue;
    if (test->expected != nullptr) {
      observe(use, *test->actual, 0);
      observe(use, *test->expected, 1);
    }
    return test;
  }

  core::Test* newTest(const Expr& use, Style style, const Expr& actual, bool onlyChecks) {
    auto* test = nodeAt<core::Test>(use.span);
    test->generated = false;
    test->style = style;
    test->actual = &actual;
    test->harness = program_.arena.make(core::Harness{.use = &use, .onlyChecks = onlyChecks});
    return test;
  }

  /// Ordinary code checks its arguments too. What sets a test apart is that it checks a query, that
  /// it stands alone, or that it speaks of failure.
  core::Test* decidingTest(const Expr& use, const Decision& decision, HarnessReading& reading,
                           Place place) {
    if (reading.usesOperands) return nullptr;
    const bool isPlain = decision.basis != Decision::Basis::Other;
    if (!isPlain && !decision.showsFailure) return nullptr;
    const bool standsAlone = !place.inProcedure && !place.givesValue;
    const bool tells = reading.raises || reading.displays;
    const bool isShaped =
        decision.showsFailure && tells &&
        ((standsAlone && isPlain) ||
         (decision.compares() && reading.speaksOfFailure && (use.generated || !reading.raises)));
    const bool hasQuery =
        std::ranges::any_of(decision.operands, [&](const Expr* each) { return holdsGoal(*each); });
    if (!isShaped && !(hasQuery && (!place.givesValue || place.inProcedure || tells)))
      return nullptr;

    const bool onlyChecks =
        decision.compares() && tells && (hasQuery || (standsAlone && reading.speaksOfFailure));
    const bool hasValues =
        decision.compares() && reading.comparisonCount <= 1 &&
        std::ranges::find_first_of(decision.operands, reading.called) == decision.operands.end();
    if (!hasValues) return newTest(use, Style::Compared, *decision.operands[0], onlyChecks);
    const auto rank = [&](const Expr* operand) {
      return std::tuple(operand->kind == core::Kind::Constant, hasQuery && !holdsGoal(*operand),
                        operand->span.begin);
    };
    const auto [actual, expected] = std::ranges::minmax(decision.operands, {}, rank);
    const bool isEquality = decision.basis == Decision::Basis::Equality;
    core::Test* test =
        newTest(use, isEquality ? Style::Equal : Style::Compared, *actual, onlyChecks);
    test->expected = expected;
    const auto writtenAs = [&](const Expr* operand) {
      return operand->span != use.span ? datumAt(program_, operand->span) : nullptr;
    };
    test->actualText = writtenAs(actual);
    test->expectedText = writtenAs(expected);
    return test;
  }

  /// A harness that compares nothing: it times its code, waits for an error, or passes over it.
  core::Test* watchingTest(const Expr& use, const HarnessReading& reading, Place place) {
    const Expr* watched = reading.timed != nullptr ? reading.timed : reading.guarded;
    if (watched != nullptr) {
      const bool isTest = (reading.timed != nullptr && reading.raises) || reading.speaksOfFailure;
      if (!isTest || ((place.inProcedure || place.givesValue) && !holdsGoal(*watched)))
        return nullptr;
      const bool isTimed = reading.timed != nullptr;
      return newTest(use, isTimed ? Style::Diverges : Style::Raises, *watched, isTimed);
    }
    const Datum* text = use.generated && reading.displays && use.span != place.whole
                            ? datumAt(program_, use.span)
                            : nullptr;
    const bool dropsCode =
        text != nullptr && text->items.size() > 2 && text->items[1]->kind == DatumKind::String &&
        text->items[2]->isList() && !text->items[2]->abbreviated &&
        !core::holds(use, [&](const Expr& part) {
          return part.kind == core::Kind::Opaque || text->items[2]->span.contains(part.span);
        });
    return dropsCode ? newTest(use, Style::Skipped, use, true) : nullptr;
  }

  /// The title is the first thing given that is not under test.
  void addTitle(core::Test& test, HarnessReading& reading) {
    const auto isTested = [&](const Span& span) {
      const auto overlaps = [&](const Expr& part) {
        const Span text = textOf(part);
        return text != test.span && (text.contains(span) || span.contains(text));
      };
      return (test.style != Style::Skipped && core::holds(*test.actual, overlaps)) ||
             (test.expected != nullptr && core::holds(*test.expected, overlaps));
    };
    const Datum* text = datumAt(program_, test.span);
    if (text == nullptr || text->items.size() < 3) return;
    for (const Datum* argument : text->items.subspan(1)) {
      if (isTested(argument->span)) continue;
      if (argument->kind == DatumKind::String) {
        auto* title = nodeAt<core::Constant>(argument->span);
        title->datum = test.titleText = argument;
        test.title = title;
        return;
      }
      const auto found = std::ranges::find(reading.given, argument->span,
                                           [](const Expr* each) { return textOf(*each); });
      if (found == reading.given.end() || !isInert(**found) ||
          std::ranges::count(reading.called, *found) > 0) {
        continue;
      }
      test.title = *found;
      test.titleText = argument;
      return;
    }
  }

  void observe(const Expr& around, const Expr& operand, int slot) {
    static constexpr Datum slots[] = {{.kind = DatumKind::Integer, .integer = 0},
                                      {.kind = DatumKind::Integer, .integer = 1}};
    core::forEachChildField(around, [&](const auto& child) {
      if (child != &operand) return observe(*child, operand, slot);
      if constexpr (std::is_same_v<decltype(child), const Expr* const&>) {
        auto* observer = nodeAt<core::Reference>(around.span);
        observer->binding = x_.names().builtin(Symbol("%observe"))->binding;
        auto* number = nodeAt<core::Constant>(around.span);
        number->datum = &slots[slot];
        auto* call = nodeAt<core::Call>(around.span);
        call->callee = observer;
        call->arguments = x_.exprs({number, &operand});
        unfinished(child) = call;
      }
    });
  }

  Expander& x_;
  Program& program_;
  /// Those that decide nothing about their arguments, whatever those are.
  std::unordered_set<const core::Lambda*> plainProcedures_;
  std::unordered_map<const core::Binding*, bool> leadsToGoal_;
};

}  // namespace

void locateTests(Expander& expander, std::vector<TopLevelForm>& forms) {
  TestLocator(expander).locate(forms);
}

}  // namespace relata::expand
