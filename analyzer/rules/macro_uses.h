#pragma once

#include "expand/core/program.h"

namespace relata::rules {

/// Whether a macro quotes the form at `binder` in a query or a definition. A harness at the top
/// level quotes its test only for its report, which is no answer.
bool isQuotedInAnswers(const Program& program, const Span& binder);

/// Whether a macro of the user's may notice that the unused variable `name` is no longer bound by
/// the form at `binder`: by comparing another spelling of it, or by quoting that form.
bool macroMayNoticeRemoval(const Program& program, const core::Binding& name, const Span& binder);

}  // namespace relata::rules
