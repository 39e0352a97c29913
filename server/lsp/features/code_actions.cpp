#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/printable.h"
#include "lsp/features/diagnostics.h"
#include "lsp/features/features.h"
#include "workspace/editing/actions.h"

namespace relata::lsp {
namespace {

using ActionKind = workspace::Action::Kind;

constexpr std::pair<ActionKind, std::string_view> actionKinds[] = {
    {ActionKind::QuickFix, "quickfix"},
    {ActionKind::Rewrite, "refactor.rewrite"},
    {ActionKind::Extract, "refactor.extract"},
    {ActionKind::FixAll, "source.fixAll.relata"},
};

/// An action on the whole file is offered only when its kind is asked for.
bool isAskedFor(std::string_view kind, const std::vector<Field>& only) {
  if (only.empty()) return !kind.starts_with("source");
  return std::ranges::any_of(only, [&](const Field& wanted) {
    return wanted.text().empty() || kind == wanted.text() || kind.starts_with(wanted.text() + '.');
  });
}

Json toCodeAction(const Request& request, const workspace::Action& action, std::string_view kind) {
  Json item = {{"title", printable(action.fix.title)},
               {"kind", kind},
               {"edit", request.workspaceEdit(action.fix.edits)}};
  if (action.diagnostic != nullptr) {
    item["diagnostics"].push_back(toDiagnostic(request.client, *action.diagnostic));
  }
  if (action.preferred) item["isPreferred"] = true;
  return item;
}

}  // namespace

Json codeActions(const Request& request) {
  const Span range = request.span();
  const std::vector<Field> only = request.params["context"]["only"].items();
  Json list = Json::array();
  for (const auto& [kind, name] : actionKinds) {
    if (!isAskedFor(name, only)) continue;
    for (const workspace::Action& action :
         workspace::actionsAt(request.revision(), range, kind, request.cancellation)) {
      list.push_back(toCodeAction(request, action, name));
    }
  }
  return list;
}

Json codeActionKinds() {
  Json names = Json::array();
  for (const auto& [kind, name] : actionKinds) names.push_back(name);
  return names;
}

}  // namespace relata::lsp
