#include "analysis/graph.h"

#include "cli/command.h"
#include "cli/inspect/subject.h"

namespace relata::cli {

Status graphCommand(const Request& request, Console& console) {
  const Inspected file = inspectFile(request, console);
  const analysis::Graph graph =
      request.subject.empty()
          ? analysis::callGraph(*file.analysis)
          : analysis::dependencyGraph(*file.analysis, findSubject(file, request.subject));
  console.out.text(request.format == "mermaid" ? analysis::toMermaid(graph)
                                               : analysis::toDot(graph));
  return file.status;
}

}  // namespace relata::cli
