#include "analysis/reports.h"
#include "cli/command.h"
#include "cli/inspect/subject.h"

namespace relata::cli {

Status ednfCommand(const Request& request, Console& console) {
  const Inspected file = inspectFile(request, console);
  const analysis::Subject subject = findSubject(file, request.subject);
  console.out.text(analysis::normalFormText(*file.analysis, subject)).text("\n");
  return file.status;
}

}  // namespace relata::cli
