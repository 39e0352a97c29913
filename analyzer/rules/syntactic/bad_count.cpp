#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// Roughly the value of a decimal or a fraction; absent for any other datum.
std::optional<double> decimalValueOf(const Datum& number) {
  if (number.kind == DatumKind::Integer) return static_cast<double>(number.integer);
  if (number.kind != DatumKind::Number) return std::nullopt;
  const std::string text(number.text);
  char* end = nullptr;
  double value = std::strtod(text.c_str(), &end);
  if (*end == '/') value /= std::strtod(end + 1, &end);
  return *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

void checkCount(Context& context, const core::Run& run, const Datum& count) {
  const std::optional<double> value = decimalValueOf(count);
  if (!value || (*value >= 0 && std::floor(*value) == *value)) return;
  const bool isKnown = !context.program.implementation.hasOwnSearch;
  const bool countsDown = isKnown && !traitsOf(context.program.dialect).acceptsAnyCount;
  const std::string_view outcome = !isKnown     ? "is no number of answers"
                                   : countsDown ? "never counts down to 0, and acts as `run*`"
                                   : *value < 0 ? "gives no answer"
                                                : "is rounded up";
  Diagnostic& diagnostic = context.report(
      run.count->span, format("a count of {} {}; write a whole number that is not negative",
                              inBackticks(count.span), outcome));
  if (countsDown && run.keyword.text() == "run") {
    diagnostic.fixes.push_back(
        {"Ask for every answer with `run*`", {{run.keyword, "run*"}, removeItem(run.count->span)}});
  }
}

void checkBadCount(Context& context) {
  for (const auto& [run, place] : context.semanticIndex.queries) {
    const auto* count = run->count != nullptr ? run->count->as<core::Constant>() : nullptr;
    if (count != nullptr && count->datum != nullptr && !count->generated && !run->generated) {
      checkCount(context, *run, *count->datum);
    }
  }
}

}  // namespace

const Rule badCountRule = {
    .name = "bad-count",
    .severity = Severity::Warning,
    .summary = "A negative or fractional number of answers.",
    .explanation = R"(
`run` takes one from its count at each answer, and stops at 0. A negative or fractional count never
gets there, so the query asks for every answer and may not end. The first edition gives no answer for
a negative count, and rounds a fraction up.

The unsafe fix writes the `run*` that the query amounts to.
)",
    .bad = R"(
(run -1 (q) (conde ((== q 'tea)) ((== q 'cup))))
)",
    .good = R"(
(run 1 (q) (conde ((== q 'tea)) ((== q 'cup))))
)",
    .check = checkBadCount,
};

}  // namespace relata::rules
