#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/printable.h"
#include "lsp/features/diagnostics.h"
#include "lsp/features/features.h"
#include "workspace/editing/actions.h"
#include "workspace/navigation/runnables.h"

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
  const std::string title = printable(action.fix.title);
  Json edit = request.workspaceEdit(action.fix.edits);
  if (!request.client.can.actionLiterals) return editCommand(title, std::move(edit));
  Json item = {{"title", title}, {"kind", kind}, {"edit", std::move(edit)}};
  if (action.diagnostic != nullptr) {
    item["diagnostics"].push_back(toDiagnostic(request.client, *action.diagnostic));
  }
  if (action.preferred) item["isPreferred"] = true;
  return item;
}

/// What the lenses do, for an editor that shows none.
void addLensCommands(const Request& request, std::uint32_t offset, Json& list) {
  const Program& program = request.program();
  if (!program.usesMiniKanren) return;
  const bool hasLenses = request.client.can.showsLenses;
  const core::Run* query = workspace::queryAt(program, offset);
  if (query != nullptr && !(hasLenses && request.preferences.queryLenses)) {
    list.push_back(commandOn(request, query->span, "Run this query", "relata.run"));
    list.push_back(commandOn(request, query->span, "Why: explain this query", "relata.why"));
  }
  const core::Test* test = workspace::testAt(program, offset);
  if (test != nullptr && !(hasLenses && request.preferences.testLenses)) {
    list.push_back(commandOn(request, test->span, "Run this test", "relata.runTest"));
  }
}

}  // namespace

Json codeActions(const Request& request) {
  const Span range = request.span();
  const std::vector<Field> only = request.params["context"]["only"].items();
  const bool canEdit = request.client.can.actionLiterals || request.client.can.appliesEdits;
  Json list = Json::array();
  for (const auto& [kind, name] : actionKinds) {
    if (!canEdit || !isAskedFor(name, only)) continue;
    for (const workspace::Action& action :
         workspace::actionsAt(request.revision(), range, kind, request.cancellation)) {
      list.push_back(toCodeAction(request, action, name));
    }
  }
  if (only.empty()) addLensCommands(request, range.begin, list);
  return list;
}

Json codeActionKinds() {
  Json names = Json::array();
  for (const auto& [kind, name] : actionKinds) names.push_back(name);
  return names;
}

}  // namespace relata::lsp
