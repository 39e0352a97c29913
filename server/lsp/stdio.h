#pragma once

namespace relata::lsp {

/// Serves one client over standard input and output, with the real disk, until it exits or
/// vanishes. Returns the process's exit status.
int serveStandardStreams();

}  // namespace relata::lsp
