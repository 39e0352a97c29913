#include "lsp/scheduler.h"

#include <algorithm>
#include <exception>
#include <memory>
#include <utility>

#include "base/text.h"
#include "lsp/features/features.h"

namespace relata::lsp {

/// Work in the lanes from `Hover` to `Lenses` evaluates unasked, so an edit cancels it.
enum class Lane : std::uint8_t { OneFile, Workspace, Hover, Hints, Lenses, Commands };

namespace {

struct LaneShape {
  std::size_t threads;
  rpc::WorkQueue::Priority priority;
};

constexpr auto normalPriority = rpc::WorkQueue::Priority::Normal;
constexpr auto lowPriority = rpc::WorkQueue::Priority::Low;

/// In the order of `Lane`. Threads are made only when requests overlap.
constexpr LaneShape laneShapes[] = {{2, normalPriority}, {2, normalPriority}, {8, normalPriority},
                                    {1, lowPriority},    {1, lowPriority},    {16, lowPriority}};

}  // namespace

struct Method {
  std::string_view name;
  Lane lane;
  Json (*answer)(const Request&);
};

const Method* findMethod(std::string_view name) {
  static constexpr Method methods[] = {
      {"textDocument/codeAction", Lane::OneFile, codeActions},
      {"textDocument/codeLens", Lane::OneFile, codeLenses},
      {"textDocument/completion", Lane::OneFile, completion},
      {"textDocument/definition", Lane::OneFile, definition},
      {"textDocument/diagnostic", Lane::OneFile, pullDiagnostics},
      {"textDocument/documentHighlight", Lane::OneFile, documentHighlights},
      {"textDocument/documentSymbol", Lane::OneFile, documentSymbols},
      {"textDocument/foldingRange", Lane::OneFile, foldingRanges},
      {"textDocument/formatting", Lane::OneFile, formatting},
      {"textDocument/onTypeFormatting", Lane::OneFile, onTypeFormatting},
      {"textDocument/prepareCallHierarchy", Lane::OneFile, prepareCallHierarchy},
      {"textDocument/prepareRename", Lane::OneFile, prepareRename},
      {"textDocument/rangeFormatting", Lane::OneFile, rangeFormatting},
      {"textDocument/selectionRange", Lane::OneFile, selectionRanges},
      {"textDocument/semanticTokens/full", Lane::OneFile, semanticTokens},
      {"textDocument/semanticTokens/range", Lane::OneFile, semanticTokensInRange},
      {"textDocument/signatureHelp", Lane::OneFile, signatureHelp},
      {"callHierarchy/outgoingCalls", Lane::OneFile, outgoingCalls},
      {"relata/graph", Lane::OneFile, graph},
      {"relata/queries", Lane::OneFile, listQueries},
      {"relata/status", Lane::OneFile, fileStatus},
      {"textDocument/references", Lane::Workspace, references},
      {"textDocument/rename", Lane::Workspace, rename},
      {"callHierarchy/incomingCalls", Lane::Workspace, incomingCalls},
      {"workspace/symbol", Lane::Workspace, workspaceSymbols},
      {"relata/tests", Lane::Workspace, listTests},
      {"textDocument/hover", Lane::Hover, hover},
      {"textDocument/inlayHint", Lane::Hints, inlayHints},
      {"codeLens/resolve", Lane::Lenses, resolveCodeLens},
      {"relata/run", Lane::Commands, runQuery},
      {"relata/steps", Lane::Commands, stepQuery},
      {"relata/why", Lane::Commands, explainQuery},
      {"relata/profile", Lane::Commands, profileQuery},
      {"relata/searchTree", Lane::Commands, searchTree},
      {"relata/runTests", Lane::Commands, runTests},
      {"workspace/executeCommand", Lane::Commands, executeCommand},
  };
  const Method* found = std::ranges::find(methods, name, &Method::name);
  return found == std::end(methods) ? nullptr : found;
}

struct RequestScheduler::Task {
  const Method& method;
  Json params;
  workspace::Workspace workspace;
  Preferences preferences;
  /// Null unless the request is about an open file.
  std::shared_ptr<const workspace::Revision> revision;
  rpc::Reply reply;
};

RequestScheduler::RequestScheduler(Client& client, Threading threading) : client_(client) {
  for (const LaneShape& shape : laneShapes) {
    lanes_.emplace_back(threading == Threading::Inline ? 0 : shape.threads, shape.priority);
  }
}

void RequestScheduler::start(const Method& method, Json params,
                             const workspace::Workspace& workspace, const Preferences& preferences,
                             rpc::Reply& reply) {
  const Field uri = documentUriIn({params, "params"});
  const workspace::OpenFile* open = uri ? workspace.find(client_.uris.pathOf(uri.text())) : nullptr;
  const auto task =
      std::make_shared<Task>(Task{method, std::move(params), workspace, preferences,
                                  open != nullptr ? open->revision : nullptr, std::move(reply)});
  lanes_[static_cast<std::size_t>(method.lane)].post([this, task] { run(*task); });
}

void RequestScheduler::run(Task& task) {
  using rpc::ErrorCode;
  std::stop_source stop;
  const auto requestStop = [&stop] { stop.request_stop(); };
  const bool isUnasked = task.method.lane >= Lane::Hover && task.method.lane <= Lane::Lenses;
  const std::stop_callback onCancel(task.reply.cancellation(), requestStop);
  const std::stop_callback onEdit(
      isUnasked && task.revision ? task.revision->superseded() : std::stop_token(), requestStop);
  try {
    workspace::throwIfCancelled(stop.get_token());
    // A client may not tell of a change on disk, and a run that the user asks for must see it.
    const Field unasked = Field(task.params, "params")["unasked"];
    if (task.method.lane == Lane::Commands && task.revision && !(unasked && unasked.flag())) {
      task.revision = task.workspace.reread(*task.revision);
    }
    const Request request{{task.params, "params"}, client_,          task.workspace, symbols_,
                          task.preferences,        stop.get_token(), task.revision};
    // A report of diagnostics may not be null, and is empty for such a file anyway.
    const bool isOptional =
        task.method.name.starts_with("textDocument/") && task.method.answer != pullDiagnostics;
    task.reply.send(isOptional && request.isLeftToOthers() ? Json() : task.method.answer(request));
  } catch (const rpc::Error& error) {
    task.reply.fail(error);
  } catch (const std::exception& fault) {
    if (task.reply.cancellation().stop_requested()) {
      task.reply.fail({ErrorCode::RequestCancelled, "the request was cancelled"});
    } else if (stop.stop_requested()) {
      task.reply.fail({ErrorCode::ContentModified, "the text has changed"});
    } else {
      task.reply.fail(
          {ErrorCode::InternalError, format("{} failed: {}", task.method.name, fault.what())});
    }
  }
}

}  // namespace relata::lsp
