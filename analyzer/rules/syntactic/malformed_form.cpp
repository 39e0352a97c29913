#include "base/text.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// A list of data without its quote, such as `(1 2 3)`, reads as a call.
void reportCallsOfData(Context& context) {
  for (const auto& [call, place] : context.semanticIndex.calls) {
    const auto* constant = call->callee->as<core::Constant>();
    const bool isLiteral = call->callee->kind == core::Kind::List ||
                           (constant != nullptr &&
                            context.semanticIndex.values.of(*constant).is(KnownValue::Sort::Data));
    if (!isLiteral || call->generated) continue;
    Diagnostic& diagnostic = context.report(
        call->span, format("{} is called here, but it is data; quote the list, or build it with "
                           "`list`",
                           inBackticks(call->callee->span)));
    if (place.role == Role::Goal) {
      diagnostic.message = format(
          "{} is called here, but it is data; a relation's name belongs "
          "before it",
          inBackticks(call->callee->span));
    } else {
      diagnostic.fixes.push_back(buildWithList(call->callee->span));
    }
  }
}

void checkMalformedForm(Context& context) {
  reportExpanderFaults(context);
  reportCallsOfData(context);
}

}  // namespace

const Rule malformedFormRule = {
    .name = "malformed-form",
    .severity = Severity::Error,
    .summary = "A form with the wrong shape, such as a `conde` clause without its parentheses.",
    .explanation = R"(
Each `conde` clause is a list of goals, so a clause of one goal has two pairs of parentheses. The
rule also finds a `fresh` or `run` without its list of variables, a macro use that matches no
pattern, a comma outside any backquote, and a list of data that lacks its quote, such as `(1 2 3)`.
)",
    .bad = R"(
(run* (q) (conde (== q 'tea) (== q 'cup)))
)",
    .good = R"(
(run* (q) (conde ((== q 'tea)) ((== q 'cup))))
)",
    .check = checkMalformedForm,
};

}  // namespace relata::rules
