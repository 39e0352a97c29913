#include "cli/command.h"
#include "cli/console.h"
#include "host/configuration.h"
#include "rules/manual.h"
#include "rules/registry.h"

namespace relata::cli {

Status ruleCommand(const Request& request, Console& console) {
  if (request.subject.empty()) {
    console.out.text(rules::ruleListing());
    return Status::Clean;
  }
  const rules::Rule* rule = rules::findRule(request.subject);
  if (rule == nullptr) throw Refusal(host::unknownRuleMessage(request.subject));
  console.out.text(rules::ruleText(*rule));
  return Status::Clean;
}

}  // namespace relata::cli
