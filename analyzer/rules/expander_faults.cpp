#include "rules/list.h"

namespace relata::rules {

void reportExpanderFaults(Context& context) {
  for (const Diagnostic& fault : context.program.faults) {
    if (fault.rule == context.rule->name) context.found.push_back(fault);
  }
}

}  // namespace relata::rules
