#include "expand/forms/expander.h"
#include "syntax/walk.h"

/// The forms that the built-in tests of `prelude/tests.scm` expand to.
namespace relata::expand {
namespace {

/// The string that a macro around the test `form` starts with, unless that is under test; else
/// null.
const Datum* titleAround(Expander& x, const Datum& form) {
  const Items written = x.data().written(form).items;
  if (written.size() < 3 || written[1]->kind != DatumKind::String) return nullptr;
  bool isTested = false;
  walkDatum(form, [&](const Datum& part) { isTested |= &part == written[1]; });
  return isTested ? nullptr : written[1];
}

core::Expr* expandTest(Expander& x, const Datum& form, Scope& scope) {
  using Style = core::Test::Style;
  const std::string_view style = form.items[1]->name.text();
  const Datum* title = form.items[2]->kind == DatumKind::Boolean ? x.testTitle : form.items[2];
  if (title == nullptr) title = titleAround(x, form);
  auto* test = x.node<core::Test>(form);
  test->generated = false;
  test->style = style == "equal"      ? Style::Equal
                : style == "true"     ? Style::True
                : style == "compared" ? Style::Compared
                : style == "diverges" ? Style::Diverges
                : style == "raises"   ? Style::Raises
                                      : Style::Skipped;
  test->titleText = title;
  test->actualText = form.items[3];
  if (test->style == Style::Equal) test->expectedText = form.items[4];
  if (title != nullptr) test->title = x.expand(*title, scope);
  test->actual = x.expand(*form.items[3], scope);
  if (test->style == Style::Equal) test->expected = x.expand(*form.items[4], scope);
  return test;
}

core::Expr* expandTestCase(Expander& x, const Datum& form, Scope& scope) {
  struct Restore {
    const Datum*& title;
    const Datum* outer;
    ~Restore() { title = outer; }
  } const restore = {x.testTitle, x.testTitle};
  if (form.items[1]->kind == DatumKind::String) x.testTitle = form.items[1];
  return form.items.size() == 2 ? x.unspecified(form)
                                : x.expandBody(form.items.subspan(2), form, scope);
}

constexpr Form testFormTable[] = {
    {"(%test style title actual expected)", "", Form::Role::Expression, expandTest},
    {"(%test-case title body ...)", "", Form::Role::Expression, expandTestCase},
};

}  // namespace

std::span<const Form> testForms() { return testFormTable; }

}  // namespace relata::expand
