#include "cli/command.h"
#include "cli/evaluation.h"
#include "lsp/stdio.h"

namespace relata::cli {

Status lspCommand(const ParsedArguments& request, Console& /*console*/) {
  return lsp::serveStandardStreams(solverOptions(request)) == 0 ? Status::Clean : Status::Found;
}

}  // namespace relata::cli
