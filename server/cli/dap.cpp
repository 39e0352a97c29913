#include "cli/command.h"
#include "cli/evaluation.h"
#include "dap/session.h"

namespace relata::cli {

Status dapCommand(const ParsedArguments& request, Console& /*console*/) {
  dap::serveStandardStreams(solverOptions(request).allowance.memoryBytes);
  return Status::Clean;
}

}  // namespace relata::cli
