#include "evaluate/test_listing.h"

#include <algorithm>
#include <iterator>

#include "expand/builtins/prelude.h"
#include "expand/core/reach.h"
#include "expand/core/walk.h"
#include "expand/core/written.h"

namespace relata::evaluate {
namespace {

class TestLister {
 public:
  explicit TestLister(const Program& program) : program_(program) {}

  void addIn(const core::Expr& expr, bool isStatement) {
    if (const auto* test = expr.as<core::Test>()) {
      const Datum* title = test->titleText;
      const bool isText = title != nullptr && title->kind == DatumKind::String;
      add(test->span, std::string(isText ? title->text : "")).isDisabled =
          test->style == core::Test::Style::Skipped;
      return;
    }
    if (const Datum* text =
            expr.kind == core::Kind::Opaque ? datumAt(program_, expr.span) : nullptr) {
      const std::size_t before = tests.size();
      addWrittenIn(*text);
      const auto isQuery = [](const Datum* item) {
        return item->startsWith("run") || item->startsWith("run*");
      };
      if (tests.size() == before && isStatement && std::ranges::any_of(text->items, isQuery)) {
        add(text->span, writtenTitleOf(*text));
      }
    }
    const bool holdsStatements = expr.kind != core::Kind::Call && expr.kind != core::Kind::Define;
    core::forEachChild(expr, [&](const core::Expr& child) { addIn(child, holdsStatements); });
  }

  std::vector<TestResult> tests;

 private:
  TestResult& add(const Span& span, std::string title) {
    return tests.emplace_back(TestResult{span, std::move(title), TestResult::Status::Skipped});
  }

  /// The innermost uses of the built-in tests' names.
  void addWrittenIn(const Datum& form) {
    if (form.abbreviated || form.items.empty()) return;
    const std::size_t before = tests.size();
    for (const Datum* item : form.items) addWrittenIn(*item);
    const expand::PreludeEntry* entry =
        expand::findInPrelude(headOf(form), program_.dialect, program_.host);
    const auto isCode = [](const Datum* item) { return item->isList() && !item->abbreviated; };
    if (tests.size() == before && entry != nullptr && entry->isTest &&
        std::ranges::any_of(form.items, isCode)) {
      add(form.span, writtenTitleOf(form));
    }
  }

  const Program& program_;
};

}  // namespace

std::vector<TestResult> testsIn(const Program& program, const core::Expr& form) {
  TestLister lister(program);
  lister.addIn(form, true);
  return std::move(lister.tests);
}

std::vector<TestResult> testsBehind(const Program& program, const core::Expr& form) {
  std::vector<TestResult> tests = testsIn(program, form);
  if (!tests.empty()) return tests;
  for (const core::Define* definition : core::definitionsReachedBy(form)) {
    std::ranges::move(testsIn(program, *definition), std::back_inserter(tests));
  }
  return tests;
}

std::string writtenTitleOf(const Datum& test) {
  const bool isTitled = test.items.size() > 1 && test.items[1]->kind == DatumKind::String;
  return std::string(isTitled ? test.items[1]->text : "");
}

}  // namespace relata::evaluate
