#include "cli/command.h"
#include "lsp/stdio.h"

namespace relata::cli {

Status lspCommand(const ParsedArguments& /*request*/, Console& /*console*/) {
  return lsp::serveStandardStreams() == 0 ? Status::Clean : Status::Found;
}

}  // namespace relata::cli
