#include "lsp/features/target.h"

#include <utility>

#include "workspace/inspection/typed_query.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {

Target targetOf(const Request& request) {
  if (const Field text = request.params["query"]) {
    workspace::TypedQuery typed =
        workspace::expandTypedQuery(request.revision(), text.text(), request.cancellation);
    if (typed.run == nullptr) throw refusal(typed.problem);
    return {std::move(typed.program), typed.run};
  }
  const core::Run* query = workspace::queryAt(request.program(), request.offset());
  if (query == nullptr) throw refusal("There is no query here.");
  return {request.snapshot().program, query};
}

void addEnding(Client& client, const Ending& ending, Json& result) {
  result["outcome"] = nameOf(ending.outcome);
  if (!ending.detail.empty()) result["detail"] = ending.detail;
  client.addLocation(result, ending.span);
}

}  // namespace relata::lsp
