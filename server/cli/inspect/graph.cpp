#include "analysis/reports/graph.h"

#include "cli/command.h"
#include "cli/inspect/target.h"

namespace relata::cli {

Status graphCommand(const ParsedArguments& request, Console& console) {
  const Inspected file = inspectFile(request, console);
  const analysis::Graph graph =
      request.target.empty()
          ? analysis::callGraph(*file.analysis)
          : analysis::dependencyGraph(*file.analysis, findTarget(file, request.target));
  console.out.text(request.format == "mermaid" ? analysis::toMermaid(graph)
                                               : analysis::toDot(graph));
  return file.status;
}

}  // namespace relata::cli
