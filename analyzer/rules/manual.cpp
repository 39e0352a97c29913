#include "rules/manual.h"

#include "base/text.h"
#include "rules/registry.h"

namespace relata::rules {
namespace {

constexpr std::string_view pageIntroduction = R"(# Rules

<!-- Made from analyzer/rules/. To update it, run the rules' tests with RELATA_UPDATE_DOCS=1. -->

`relata check` and the language server report these rules. `relata rule NAME` prints one of them.

An **error** is certain once that code is reached. A **warning** is nearly always a mistake. A
**hint** is a matter of style or a guess. [Configuration](configuration.md) changes a rule's
severity or turns it off, and [Accuracy](accuracy.md) says how often the rules are right.

One fault gets one diagnostic. A form with unbalanced parentheses gets only its syntax error, and
what merely follows from a slip in the same definition is held back until the slip is mended. A file
with no miniKanren in it gets no diagnostics, and neither does a miniKanren implementation or a
saved REPL session. Prose and pasted answers get one error, however long they are.

## Ignoring a diagnostic

After code, the directive covers its own line. On a line of its own, it covers the next line of code
and the whole form that starts there. Text after `--` is yours.

```scheme
(run* (q) (== q 1) (== q 2)) ; relata: ignore always-fails

;; relata: ignore always-fails, unused-variable -- an exercise for the reader
(defrel (oddo n)
  (fresh (m) (== n 1) (== n 2)))
```

## Fixes

`relata check --fix` applies the safe fixes. A fix that can change answers or their order is unsafe,
and also needs `--unsafe-fixes`. Editors offer both kinds. Fixes keep comments, line ends and the
file's encoding.

A fix is offered only after it has been tried on a copy of the file, where it must remove its
diagnostic and add no error. Mending a syntax error may uncover the errors that it held back. An
editor's fixes are tried when it asks for them, so typing does not wait for that.

## All rules

| Rule | Severity | Finds |
|---|---|---|
)";

std::string_view withoutOuterLineEnds(std::string_view text) {
  while (text.starts_with('\n')) text.remove_prefix(1);
  while (text.ends_with('\n')) text.remove_suffix(1);
  return text;
}

std::string indentedExample(std::string_view code) {
  std::string text;
  for (const char character : withoutOuterLineEnds(code)) {
    if (character != '\n' && (text.empty() || text.back() == '\n')) text += "    ";
    text += character;
  }
  return text;
}

std::string ruleSection(const Rule& rule, std::string_view heading) {
  return format(
      "{} {}\n\n{} Severity: {}.\n\n{}\n\n"
      "Reported:\n\n```scheme\n{}\n```\n\nMended:\n\n```scheme\n{}\n```\n",
      heading, rule.name, rule.summary, nameOf(rule.severity),
      withoutOuterLineEnds(rule.explanation), withoutOuterLineEnds(rule.bad),
      withoutOuterLineEnds(rule.good));
}

}  // namespace

std::string ruleListing() {
  std::string text;
  for (const Rule* rule : allRules()) {
    text += format("{:<28} {:<8} {}\n", rule->name, nameOf(rule->severity), rule->summary);
  }
  return text;
}

std::string ruleText(const Rule& rule) {
  return format("{} ({})\n\n{}\n\n{}\n\nReported:\n\n{}\n\nMended:\n\n{}\n", rule.name,
                nameOf(rule.severity), rule.summary, withoutOuterLineEnds(rule.explanation),
                indentedExample(rule.bad), indentedExample(rule.good));
}

std::string ruleMarkdown(const Rule& rule) { return ruleSection(rule, "#"); }

std::string rulesPage() {
  std::string page(pageIntroduction);
  for (const Rule* rule : allRules()) {
    page += format("| [`{0}`](#{0}) | {1} | {2} |\n", rule->name, nameOf(rule->severity),
                   rule->summary);
  }
  for (const Rule* rule : allRules()) page += "\n" + ruleSection(*rule, "###");
  return page;
}

}  // namespace relata::rules
