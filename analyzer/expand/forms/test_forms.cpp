#include <algorithm>

#include "expand/forms/expander.h"
#include "syntax/atom.h"
#include "syntax/walk.h"

/// The forms that the built-in tests of `prelude/tests*.scm` expand to.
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

template <core::Test::Framework Framework>
core::Expr* expandTest(Expander& x, const Datum& form, Scope& scope) {
  using Style = core::Test::Style;
  const std::string_view style = form.items[1]->name.text();
  const Datum* title = form.items[2]->kind == DatumKind::Boolean ? x.testTitle : form.items[2];
  if (title == nullptr) title = titleAround(x, form);
  auto* test = x.node<core::Test>(form);
  test->generated = false;
  test->framework = Framework;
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

bool programMentions(Expander& x, std::string_view names) {
  const auto [known, isNew] = x.mentioned.try_emplace(names);
  if (!isNew) return known->second;
  for (const auto& document : x.program().documents) {
    if (Span{document->file.get()}.isBundled()) continue;
    known->second |= std::ranges::any_of(
        document->forms, [&](const Datum* form) { return mentionsAny(*form, names); });
  }
  return known->second;
}

/// The runner of SRFI 64 matters only to evaluation, so the analysis sees the plain tests.
core::Expr* expandIfRunner(Expander& x, const Datum& form, Scope& scope) {
  const bool usesRunner =
      programMentions(x, "test-skip test-expect-fail test-runner-current test-runner-get");
  x.program().needsEvaluation |= usesRunner;
  return x.expand(*form.items[usesRunner && x.runsMacros() ? 1 : 2], scope);
}

core::Expr* expandIfRackunit(Expander& x, const Datum& form, Scope& scope) {
  return x.expand(*form.items[programMentions(x, "rackunit typed/rackunit") ? 1 : 2], scope);
}

/// `#rx"..."` and `#px"..."` as `prelude/regexp.scm` takes them. Anything else is an expression.
core::Expr* expandRegexpLiteral(Expander& x, const Datum& form, Scope& scope) {
  const Datum& literal = *form.items[1];
  const bool isPerl = literal.text.starts_with("#px\"");
  const bool isPattern = isPerl || literal.text.starts_with("#rx\"");
  if (literal.kind != DatumKind::Foreign || !isPattern || literal.text.size() < 5)
    return x.expand(literal, scope);
  Datum source = literal;
  source.kind = DatumKind::String;
  source.text = x.program().arena.copyText(
      stringSpelled(literal.text.substr(4, literal.text.size() - 5), true).text);
  Builder build = x.builder(form);
  return x.expand(*build({"cons", &x.data().atom(source), build.boolean(isPerl)}), scope);
}

constexpr Form testFormTable[] = {
    {"(%test style title actual expected)", "", Form::Role::Expression,
     expandTest<core::Test::Framework::Other>},
    {"(%engine-test style title actual expected)", "", Form::Role::Expression,
     expandTest<core::Test::Framework::TestEngine>},
    {"(%srfi-test style title actual expected)", "", Form::Role::Expression,
     expandTest<core::Test::Framework::Srfi64>},
    {"(%test-case title body ...)", "", Form::Role::Expression, expandTestCase},
    {"(%if-runner then else)", "", Form::Role::Expression, expandIfRunner},
    {"(%if-rackunit then else)", "", Form::Role::Expression, expandIfRackunit},
    {"(%regexp-literal pattern)", "", Form::Role::Expression, expandRegexpLiteral},
};

}  // namespace

std::span<const Form> testForms() { return testFormTable; }

}  // namespace relata::expand
