#include "rules/slips/list.h"

namespace relata::rules {
namespace {

void checkSyntaxError(Context& context) {
  const std::vector<Diagnostic>& faults = context.program.entry->faults;
  context.found.insert(context.found.end(), faults.begin(), faults.end());
  reportExpanderFaults(context);
}

}  // namespace

const Rule syntaxErrorRule = {
    .name = "syntax-error",
    .severity = Severity::Error,
    .summary = "Text that Scheme cannot read, such as unbalanced parentheses.",
    .explanation = R"(
Scheme reports a missing parenthesis at the end of the file. Relata uses the indentation to point at
the likely place, and goes on to check the other definitions. The form that it had to repair gets no
other diagnostic.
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
