#include <unordered_map>
#include <unordered_set>

#include "base/text.h"
#include "expand/core/walk.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

class NestedQueries {
 public:
  explicit NestedQueries(Context& context)
      : context_(context), semanticIndex_(context.semanticIndex) {}

  void check() {
    for (const auto& site : semanticIndex_.queries) {
      if (site.place.scope == 0 || site.place.tested || site.node->generated) continue;
      seen_.clear();
      for (const core::Expr* goal : site.node->goals) findCaptures(*goal, site);
    }
    if (queriedParameters_.empty()) return;
    for (const auto& [call, place] : semanticIndex_.calls) checkArguments(*call, place);
  }

 private:
  void findCaptures(const core::Expr& expr, const CodeSite<core::Run>& query) {
    // A query inside this one is checked in its own turn.
    if (expr.kind == core::Kind::Run) return;
    core::forEachChild(expr, [&](const core::Expr& child) { findCaptures(child, query); });
    const core::Binding* name = bindingOf(expr);
    if (name == nullptr || expr.generated || name->generated || name->assigned ||
        query.node->span.contains(name->span) || !seen_.insert(name).second) {
      return;
    }
    const Local* local = semanticIndex_.localOf(*name);
    if (local == nullptr) return;
    if (name->kind == core::BindingKind::Parameter && local->binder == query.place.owner &&
        !query.place.guarded) {
      queriedParameters_.try_emplace(name, query.node);
    } else if (isConstrainedOutside(expr, query.node->span)) {
      report(expr, query.place, "this inner query");
    }
  }

  void checkArguments(const core::Call& call, const Surroundings& place) {
    const core::Lambda* callee = semanticIndex_.valueAt(*call.callee, place).lambda();
    if (place.tested || callee == nullptr || callee->parameters.size() != call.arguments.size()) {
      return;
    }
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const auto query = queriedParameters_.find(callee->parameters[i]);
      const core::Expr& argument = *call.arguments[i];
      if (query == queriedParameters_.end() || argument.generated ||
          !isConstrainedOutside(argument, call.span)) {
        continue;
      }
      report(argument, place, format("the query inside {}", inBackticks(call.callee->span)))
          .notes.push_back({query->second->keyword, "the query is here"});
    }
  }

  /// Whether `expr` is a logic variable that some goal before `code` mentions.
  bool isConstrainedOutside(const core::Expr& expr, const Span& code) const {
    const core::Binding* variable = bindingOf(expr);
    return variable != nullptr && variable->kind == core::BindingKind::Logic &&
           !variable->assigned && semanticIndex_.isUsedBefore(*variable, code);
  }

  Diagnostic& report(const core::Expr& variable, const Surroundings& place, std::string query) {
    const std::string name = inBackticks(variable.span);
    Diagnostic& diagnostic = context_.report(
        variable.span, format("{} starts afresh, so it sees {} unbound, whatever the goals before "
                              "it have said; `project` {} outside that query",
                              std::move(query), name, name));
    offerProject(variable, place, diagnostic);
    return diagnostic;
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  std::unordered_set<const core::Binding*> seen_;
  /// Each parameter that its procedure always hands to a query as it is, and that query.
  std::unordered_map<const core::Binding*, const core::Run*> queriedParameters_;
};

void checkNestedRun(Context& context) { NestedQueries(context).check(); }

}  // namespace

const Rule nestedRunRule = {
    .name = "nested-run",
    .severity = Severity::Warning,
    .summary = "A query inside another that uses its variable without `project`.",
    .explanation = R"(
Each `run` starts with no bindings. An inner one gets the outer query's variable, but not its value,
and so finds answers for every value. The rule follows the variable into a procedure that runs the
query. It is silent in tests, and when no earlier goal mentions the variable.

The unsafe fix wraps the goal in `project`, which hands over the value.
)",
    .bad = R"(
(run* (items)
  (fresh (shelf)
    (== shelf '(tea cup))
    (== items (run 2 (item) (membero item shelf)))))
)",
    .good = R"(
(run* (items)
  (fresh (shelf)
    (== shelf '(tea cup))
    (project (shelf)
      (== items (run 2 (item) (membero item shelf))))))
)",
    .check = checkNestedRun,
};

}  // namespace relata::rules
