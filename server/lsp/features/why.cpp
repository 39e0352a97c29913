#include "solver/explain/why.h"

#include <utility>

#include "lsp/features/features.h"
#include "lsp/features/target.h"

namespace relata::lsp {

Json explainQuery(const Request& request) {
  const Target target = targetOf(request);
  const solver::Explanation why =
      solver::explain(*target.program, *target.query, {.allowance = request.runAllowance()});
  workspace::throwIfCancelled(request.cancellation);
  Json notes = Json::array();
  for (const Note& note : why.notes) {
    notes.push_back({{"message", note.message}});
    request.client.addLocation(notes.back(), note.span);
  }
  return {{"summary", why.summary}, {"notes", std::move(notes)}};
}

}  // namespace relata::lsp
