#include "analysis/types/printing.h"
#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

namespace types = analysis::types;

std::string mismatchText(const WrittenTerms& terms, const types::Grammar& grammar,
                         const types::Mismatch& mismatch) {
  const std::string term = terms.text(mismatch.at);
  const std::string expected = inBackticks(types::typeText(grammar, mismatch.expected));
  if (mismatch.namesake != nullptr) {
    return format("{} does not fit the type {}, which has {}", term, expected,
                  inBackticks(types::constructorText(grammar, *mismatch.namesake)));
  }
  const Pattern& pattern = terms[mismatch.at];
  const types::TypeId found = pattern.isList() || pattern.kind == Pattern::Kind::Atom
                                  ? relations::none
                              : pattern.sorts != sort::any ? types::typeOfSort(pattern.sorts)
                                                           : mismatch.found;
  if (found == relations::none || found == types::anyType) {
    return format("{} does not fit the type {}", term, expected);
  }
  const std::string foundText = inBackticks(types::typeText(grammar, found));
  if (terms.patterns.statementOf(mismatch.at).kind == types::Statement::Kind::Sort) {
    return format("{} asks for a {}, and the type {} has none", term, foundText, expected);
  }
  return format("{} has the type {}, but {} belongs here", term, foundText, expected);
}

void checkTypeMismatch(Context& context) {
  const types::TypeFindings& findings = analysis::typeFindingsOf(context.analysis);
  const WrittenTerms terms(context);
  for (const types::Mismatch& mismatch : findings.mismatches) {
    const types::Grammar& grammar = findings.declared.grammar;
    Diagnostic& diagnostic =
        context.report(terms.spanOf(mismatch.at), mismatchText(terms, grammar, mismatch));
    const auto noteSignature = [&](types::Declarer by) {
      const relations::Relation& relation = terms.patterns.model[by.relation];
      const types::Signature& signature = findings.declared.signatures.at(by.relation);
      diagnostic.notes.push_back(
          {signature.declaration,
           format("`{}` of `{}` is declared as {}", relation.nameOf(by.parameter),
                  relation.name.text(),
                  inBackticks(types::typeText(grammar, signature.parameters[by.parameter])))});
    };
    noteSignature(mismatch.expectedBy);
    if (mismatch.foundAt != relations::none) {
      noteTerms(terms, {&mismatch.foundAt, 1},
                format("{} gets its type here", terms.text(mismatch.foundAt)), diagnostic);
    } else if (mismatch.foundBy.relation != relations::none) {
      noteSignature(mismatch.foundBy);
    }
  }
}

}  // namespace

const Rule typeMismatchRule = {
    .name = "type-mismatch",
    .severity = Severity::Warning,
    .summary = "A term that does not fit its declared type.",
    .explanation = R"(
A [`signature`](configuration.md#directives) gives a type to each parameter of a relation, and so to
each argument of its calls. Every term that stands there, or is unified with a variable that does,
must fit it. Of a variable's types in one clause, one must lie within the other; they need only
overlap where a pattern narrows the variable, and in a query.

Queries and the answers that tests expect are checked too, but not a test that expects no answer.
A clause gets one report, and none when another rule can say which edit it needs.
)",
    .bad = R"(
;; relata: type nat = z | (s ,nat)
;; relata: signature (nat nat)
(defrel (successoro n next)
  (== next `(s ,n)))
(run* (q) (successoro 0 q))
)",
    .good = R"(
;; relata: type nat = z | (s ,nat)
;; relata: signature (nat nat)
(defrel (successoro n next)
  (== next `(s ,n)))
(run* (q) (successoro 'z q))
)",
    .check = checkTypeMismatch,
    .changesMeaning = true,
};

}  // namespace relata::rules
