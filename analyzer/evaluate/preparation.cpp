#include "evaluate/preparation.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "expand/core/walk.h"
#include "expand/core/written.h"
#include "expand/reexpand.h"
#include "scheme/macros/macro_evaluator.h"

namespace relata::evaluate {
namespace {

/// `document` with `query` asking for `count` answers. It points into `document`, and is that
/// document itself when the query is not written there with `run` or `run*`.
std::shared_ptr<const Document> withCount(const std::shared_ptr<const Document>& document,
                                          const Span& query, std::uint64_t count) {
  const std::vector<const Datum*> path = pathTo(*document, query);
  if (path.empty() || !(path.back()->startsWith("run") || path.back()->startsWith("run*"))) {
    return document;
  }
  const auto copy = std::make_shared<Document>();
  const auto withItems = [&](Datum list, const std::vector<const Datum*>& items) -> const Datum* {
    list.items = copy->arena.copy(items);
    return copy->arena.make(list);
  };
  const Datum& written = *path.back();
  const Span& word = written.items[0]->span;
  const auto integer = static_cast<std::int64_t>(
      std::min<std::uint64_t>(count, std::numeric_limits<std::int32_t>::max()));
  std::vector<const Datum*> items = {
      copy->arena.make(Datum{.kind = DatumKind::Symbol, .span = word, .name = Symbol("run")}),
      copy->arena.make(Datum{.kind = DatumKind::Integer, .span = word, .integer = integer})};
  items.insert(items.end(), written.items.begin() + (written.startsWith("run") ? 2 : 1),
               written.items.end());
  const Datum* changed = withItems(written, items);
  for (std::size_t level = path.size() - 1; level > 0; --level) {
    items.assign(path[level - 1]->items.begin(), path[level - 1]->items.end());
    std::ranges::replace(items, path[level], changed);
    changed = withItems(*path[level - 1], items);
  }
  copy->file = document->file;
  copy->language = document->language;
  copy->comments = document->comments;
  copy->repaired = document->repaired;
  copy->forms = document->forms;
  std::ranges::replace(copy->forms, path.front(), changed);
  return copy;
}

}  // namespace

std::shared_ptr<const Program> prepareFor(Engine engine, const Program& written,
                                          const Options& options, const core::Run* limited) {
  const bool isImported = engine == Engine::Imported;
  if (!isImported && !written.needsEvaluation) return nullptr;
  std::shared_ptr<const Document> entry = written.entry;
  ExpandOptions expansion = written.options;
  expansion.allowance.cancellation = options.allowance.cancellation;
  expansion.interpretImplementation = isImported;
  expansion.makeMacroEvaluator = scheme::makeMacroEvaluator;
  const bool hasRun = std::ranges::any_of(written.implementation.fingerprints,
                                          [](const auto& each) { return each.first == "run"; });
  if (isImported && hasRun && limited != nullptr && options.limit) {
    entry = withCount(entry, limited->span, *options.limit);
    if (expansion.root == written.entry) expansion.root = entry;
    if (expansion.queryDocument) {
      expansion.queryDocument = withCount(expansion.queryDocument, limited->span, *options.limit);
    }
  }
  return reexpand(written, std::move(entry), expansion);
}

const core::Expr* counterpartOf(const core::Expr& expr, const Program& program) {
  const bool wantsTest = expr.kind == core::Kind::Test;
  const core::Expr* found = nullptr;
  const auto look = [&](const core::Expr& each) {
    if (each.span != expr.span || each.kind == core::Kind::Define) return;
    const auto* test = each.as<core::Test>();
    if (found == nullptr && wantsTest == (test != nullptr)) found = &each;
    // A harness may write the query itself, and the solver's own form beats what surrounds it.
    if (!wantsTest && found == nullptr) found = test->actual;
    if (!wantsTest && each.kind == core::Kind::Run && found->kind != core::Kind::Run) found = &each;
  };
  for (std::size_t index = program.forms.size(); index > 0 && found == nullptr; --index) {
    core::walk(*program.forms[index - 1].expr, look);
  }
  return found;
}

}  // namespace relata::evaluate
