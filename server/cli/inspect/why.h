#pragma once

#include <string_view>

#include "cli/console.h"
#include "explain/explanation.h"
#include "explain/profile_report.h"

/// How `why` and `profile` print, which the REPL shares.
namespace relata::cli {

/// `asked` is the query or the test.
void printExplanation(Output& output, const Span& asked, const explain::Explanation& explanation);

void printProfile(Output& output, const Span& query, const explain::ProfileReport& report);

}  // namespace relata::cli
