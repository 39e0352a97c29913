#pragma once

#include "evaluate/evaluate.h"

namespace relata::lsp {

/// Serves one client over standard input and output, with the real disk, until it exits or
/// vanishes. Returns the process's exit status. Of `options` it takes the engine.
int serveStandardStreams(const evaluate::Options& options);

}  // namespace relata::lsp
