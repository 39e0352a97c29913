#include "workspace/inspection/tested_calls.h"

#include <algorithm>
#include <functional>

#include "base/text.h"
#include "expand/core/walk.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/references.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::size_t testedCallsTried = 5;
constexpr std::size_t longestTestedCall = 100;
/// Each costs an expansion, and a hover must be quick.
constexpr std::size_t otherFilesTried = 3;

using BindingTest = std::function<bool(const core::Binding&)>;

/// The first short call of the relation in `query`. Null too if the query supplies no data, since
/// it then shows no more than any other would.
const core::Call* callWorthShowing(const core::Run& query, const BindingTest& isRelation) {
  const core::Call* first = nullptr;
  bool hasData = false;
  for (const core::Expr* goal : query.goals) {
    if (goal->generated || !query.span.contains(goal->span)) return nullptr;
    core::walk(*goal, [&](const core::Expr& part) {
      hasData |= part.kind == core::Kind::Constant;
      const auto* call = part.as<core::Call>();
      if (first != nullptr || call == nullptr || call->generated ||
          !goal->span.contains(call->span))
        return;
      const core::Binding* callee = core::bindingUsedBy(*call->callee);
      if (callee != nullptr && isRelation(*callee) &&
          excerpt(call->span.text(), 2 * longestTestedCall).size() <= longestTestedCall) {
        first = call;
      }
    });
  }
  return hasData ? first : nullptr;
}

std::string goalGivingArguments(const core::Run& query, const core::Call& call) {
  std::string variables;
  for (const core::Binding* variable : query.variables)
    variables += format(" {}", variable->span.text());
  std::string arguments;
  for (const core::Expr* argument : call.arguments)
    arguments += format(" , {}", argument->span.text());
  const SourceFile* file = query.span.file;
  return format("(fresh ({}) {}(fresh () (== % `({})) {}){})", variables,
                Span{file, query.goals.front()->span.begin, call.span.begin}.text(), arguments,
                call.span.text(), Span{file, call.span.end, query.goals.back()->span.end}.text());
}

TestedCalls testedCallsIn(const Program& program, const BindingTest& isRelation) {
  std::vector<Query> queries = queriesOf(program);
  std::stable_partition(queries.begin(), queries.end(),
                        [](const Query& query) { return query.inTest; });
  TestedCalls found{program.entry->file, {}};
  for (const Query& query : queries) {
    const core::Call* call = callWorthShowing(*query.run, isRelation);
    if (call == nullptr) continue;
    const core::Test* test = testAt(program, query.run->span.begin);
    using Style = core::Test::Style;
    if (test != nullptr && (test->style == Style::Diverges || test->style == Style::Skipped))
      continue;
    found.goals.push_back(goalGivingArguments(*query.run, *call));
    if (found.goals.size() == testedCallsTried) break;
  }
  return found;
}

}  // namespace

TestedCalls testedCallsOf(const Workspace& workspace, const Program& program,
                          const core::Binding& relation, const std::stop_token& cancellation) {
  TestedCalls found =
      testedCallsIn(program, [&](const core::Binding& callee) { return &callee == &relation; });
  if (!found.goals.empty() || isBuiltin(relation)) return found;

  Places places(workspace.files());
  const Place definition = places.of(definingName(relation));
  const auto isRelation = [&](const core::Binding& callee) {
    return callee.name == relation.name && !callee.definitions.empty() &&
           places.of(definingName(callee)) == definition;
  };
  std::size_t tried = 0;
  workspace.forEachSource({cancellation}, [&](const std::shared_ptr<const SourceFile>& file) {
    if (!found.goals.empty() || tried == otherFilesTried ||
        file->path() == program.entry->file->path() ||
        file->text().find(relation.name.text()) == std::string_view::npos) {
      return;
    }
    ++tried;
    found = testedCallsIn(*workspace.programOf(file, cancellation), isRelation);
  });
  return found;
}

}  // namespace relata::workspace
