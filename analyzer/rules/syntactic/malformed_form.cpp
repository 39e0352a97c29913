#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// Whether `expr` is a literal or a list, itself or through a few names.
bool isPlainData(const SemanticIndex& semanticIndex, const core::Expr* expr,
                 const Surroundings& place) {
  constexpr int mostNames = 4;
  for (int names = 0; expr != nullptr && names <= mostNames; ++names) {
    if (const auto* call = expr->as<core::Call>()) return buildsPairs(*call);
    if (const core::Binding* name = bindingOf(*expr)) {
      expr = semanticIndex.definitionOf(*name, place);
    } else {
      return expr->kind == core::Kind::List || expr->kind == core::Kind::Run ||
             (expr->kind == core::Kind::Constant &&
              semanticIndex.values.of(*expr).is(KnownValue::Sort::Data));
    }
  }
  return false;
}

/// A list of data without its quote, such as `(1 2 3)`, reads as a call.
void reportCallsOfData(Context& context) {
  for (const auto& [call, place] : context.semanticIndex.calls) {
    if (call->generated || !isPlainData(context.semanticIndex, call->callee, place)) continue;
    // Code that Relata cannot see may give the name another value.
    if (context.program.hasUnknownNames && bindingOf(*call->callee) != nullptr) continue;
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
pattern, a comma outside any backquote, a list of data that lacks its quote, such as `(1 2 3)`, and
a list that is called as a procedure.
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
