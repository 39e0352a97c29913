#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"

namespace relata::rules {
namespace {

/// Code copied from a book has curly quotes, which Scheme reads as the first letter of a name.
void reportCurlyQuote(Context& context, const Span& name) {
  constexpr std::string_view opening = "‘";
  constexpr std::string_view closing = "’";
  const bool isBackquote = name.text().starts_with(opening);
  if (!isBackquote && !name.text().starts_with(closing)) return;
  const Span mark{name.file, name.begin, name.begin + static_cast<std::uint32_t>(opening.size())};
  const std::string_view meant = isBackquote ? "a backquote" : "a straight quote";
  context.report(mark, format("Scheme does not read `{}` as a quote; type {}", mark.text(), meant))
      .fixes.push_back({format("Change to {}", meant), {{mark, isBackquote ? "`" : "'"}}});
}

void checkSyntaxError(Context& context) {
  const std::vector<Diagnostic>& faults = context.program.entry->faults;
  context.found.insert(context.found.end(), faults.begin(), faults.end());
  for (const auto& site : context.semanticIndex.undefined)
    reportCurlyQuote(context, site.node->span);
}

}  // namespace

const Rule syntaxErrorRule = {
    .name = "syntax-error",
    .severity = Severity::Error,
    .summary = "Text that Scheme cannot read, such as unbalanced parentheses.",
    .explanation = R"(
Scheme reports a missing parenthesis at the end of the file. Relata uses the indentation to point at
the likely place, and goes on to check the other definitions. The form that it had to repair gets no
other diagnostic. The rule also finds the curly quotes of code copied from a book.
)",
    .bad = R"(
(defrel (firsto items item)
  (fresh (rest)
    (== items `(,item . ,rest)))

(run* (q) (firsto '(a b) q))
)",
    .good = R"(
(defrel (firsto items item)
  (fresh (rest)
    (== items `(,item . ,rest))))

(run* (q) (firsto '(a b) q))
)",
    .check = checkSyntaxError,
};

}  // namespace relata::rules
