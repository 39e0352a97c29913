#include <initializer_list>

#include "analysis/findings.h"
#include "base/text.h"
#include "expand/core/directives.h"
#include "rules/list.h"
#include "rules/registry.h"
#include "rules/spelling.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

void reportUnknownWord(Context& context, const Span& word, std::string_view what,
                       std::string_view nearest, std::string_view advice) {
  Diagnostic& diagnostic =
      context.report(word, format("there is no {} {}; ", what, inBackticks(word)));
  if (nearest.empty()) {
    diagnostic.message += advice;
    return;
  }
  diagnostic.message += format("did you mean `{}`?", nearest);
  diagnostic.fixes.push_back({format("Change to `{}`", nearest), {{word, std::string(nearest)}}});
}

std::string_view nearestOf(const Span& word, std::initializer_list<std::string_view> names) {
  SpellingMatch match(word.text());
  for (const std::string_view name : names) match.offer(name);
  return match.best();
}

void checkIgnoreDirective(Context& context, const Directive& directive) {
  if (directive.words.empty()) {
    context.report(directive.span, "`ignore` needs a rule's name, as in `ignore always-fails`");
  }
  for (const Span& word : directive.words) {
    if (findRule(word.text()) != nullptr) continue;
    const Rule* nearest = nearestRule(word.text());
    reportUnknownWord(context, word, "rule", nearest != nullptr ? nearest->name : "",
                      "`relata rule` lists the rules, and a reason goes after `--`");
    return;
  }
}

void checkDialectDirective(Context& context, const Directive& directive) {
  if (directive.words.size() != 1) {
    context.report(directive.span, "`dialect` needs one name, as in `dialect=trs2`");
  } else if (const Span& word = directive.words.front(); !dialectNamed(word.text())) {
    reportUnknownWord(context, word, "dialect", nearestOf(word, {"faster", "trs2", "trs1"}),
                      "write `faster`, `trs2` or `trs1`");
  }
}

void checkBadDirective(Context& context) {
  reportExpanderFaults(context);
  for (const Note& fault : analysis::declarationsOf(context.analysis).faults) {
    context.report(fault.span, fault.message);
  }
  for (const Note& fault : analysis::typeFindingsOf(context.analysis).declared.faults) {
    context.report(fault.span, fault.message);
  }
  for (const Directive& directive : directivesOf(*context.program.entry)) {
    if (directive.kind == Directive::Kind::Ignore) {
      checkIgnoreDirective(context, directive);
    } else if (directive.kind == Directive::Kind::Dialect) {
      checkDialectDirective(context, directive);
    } else if (!directive.keyword) {
      context.report(directive.span,
                     "`relata:` needs `dialect`, `mode`, `type`, `signature` or `ignore` after it");
    } else if (directive.kind == Directive::Kind::Unknown) {
      reportUnknownWord(
          context, directive.keyword, "directive",
          nearestOf(directive.keyword, {"dialect", "mode", "type", "signature", "ignore"}),
          "write `dialect`, `mode`, `type`, `signature` or `ignore`");
    }
  }
}

}  // namespace

const Rule badDirectiveRule = {
    .name = "bad-directive",
    .severity = Severity::Warning,
    .summary = "A `relata:` comment that Relata cannot follow.",
    .explanation = R"(
A directive with a slip in it does nothing, and Scheme cannot say so, since it is a comment. The
directives are `dialect=NAME`, `type NAME = PATTERN | ...`, `ignore RULE, ...`, and above a relation
`mode (in out ...)` and `signature (TYPE ...)`.
)",
    .bad = R"(
;; relata: dialect=trs3
(run* (q) (== q 'tea))
)",
    .good = R"(
;; relata: dialect=trs2
(run* (q) (== q 'tea))
)",
    .check = checkBadDirective,
};

}  // namespace relata::rules
