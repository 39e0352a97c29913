#include "rules/list.h"

namespace relata::rules {

const Rule missingImportRule = {
    .name = "missing-import",
    .severity = Severity::Warning,
    .summary = "An imported file or library that cannot be found or read.",
    .explanation = R"(
The import may define any name, so Relata says so once and guesses nothing: it reports no unbound
name, and checks calls only against definitions that the import cannot have replaced. If the file is
in another folder, add that folder to the project's load paths.

A `#lang` that Relata cannot read gets this as information, and so does a file that does not say which
of the microKanrens beside it is meant.
)",
    .bad = R"(
(load "no-such-file.scm")

(run* (q) (appendo '(a) '(b) q))
)",
    .good = R"(
(run* (q) (appendo '(a) '(b) q))
)",
    .check = reportExpanderFaults,
};

}  // namespace relata::rules
