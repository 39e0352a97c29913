#pragma once

#include <string_view>

#include "cli/console.h"
#include "debug/explanation.h"
#include "debug/profile_report.h"

/// How `why` and `profile` print, which the REPL shares.
namespace relata::cli {

/// `asked` is the query or the test.
void printExplanation(Output& output, const Span& asked, const debug::Explanation& explanation);

void printProfile(Output& output, const Span& query, const debug::ProfileReport& report);

}  // namespace relata::cli
