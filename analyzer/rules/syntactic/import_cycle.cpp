#include "rules/list.h"

namespace relata::rules {

const Rule importCycleRule = {
    .name = "import-cycle",
    .severity = Severity::Warning,
    .summary = "A file that imports itself, directly or through other files.",
    .explanation = R"(
`load` would go round the cycle for ever, and Racket refuses a cycle of modules. Relata reads each
file of the cycle once. Move what the files share into one that imports none of them. The example is
a file called `example.scm`.
)",
    .bad = R"(
(load "example.scm")

(defrel (teao drink) (== drink 'tea))
)",
    .good = R"(
(defrel (teao drink) (== drink 'tea))
)",
    .check = reportExpanderFaults,
};

}  // namespace relata::rules
