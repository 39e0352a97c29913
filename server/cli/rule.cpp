#include "cli/command.h"
#include "cli/console.h"
#include "host/configuration.h"
#include "rules/manual.h"
#include "rules/registry.h"

namespace relata::cli {

Status ruleCommand(const ParsedArguments& request, Console& console) {
  if (request.target.empty()) {
    console.out.text(rules::ruleListing());
    return Status::Clean;
  }
  const rules::Rule* rule = rules::findRule(request.target);
  if (rule == nullptr) throw UsageError(host::unknownRuleMessage(request.target));
  console.out.text(rules::ruleText(*rule));
  return Status::Clean;
}

}  // namespace relata::cli
