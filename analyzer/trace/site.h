#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solver/unfolding/goal_writer.h"
#include "trace/query.h"
#include "trace/shown_goal.h"

namespace relata::trace {

using namespace solver;

/// A goal of a running relation, with that relation's slots. It is no root.
struct Site {
  const GoalTree* goal = nullptr;
  const CompiledRelation* relation = nullptr;
  Value slots = Value::nil();

  Span span() const { return goal->source != nullptr ? goal->source->span : Span(); }
  /// It stands in one of the user's files.
  bool isUsers() const { return span() && !span().isBundled(); }
};

/// Runs the single goals of one query, with every binding on the trail. So any branch can be
/// resumed at any time, and the empty map takes all bindings back.
class SiteRunner {
 public:
  /// `query` is a goal whose form is a `run`.
  SiteRunner(Interpreter& interpreter, Value query);

  Site root() const;
  /// A unification, a constraint or a count of calls. One that fails changes nothing.
  bool test(Site site);
  /// The slots after `steps`, which belong to the site's relation. May collect.
  Value runSteps(Site site, std::span<const GoalTree> steps);
  /// The body of what a call enters.
  Site enter(Site call);
  Value valueOf(const TermTree& term, Site site) { return unfolder.valueOf(term, site.slots); }
  /// Nothing when the datum holds something that has no value here.
  std::optional<Value> valueOf(const Datum& datum);
  /// The answer that the current branch would be.
  Value answer();

  Unfolder unfolder;
  Runtime& runtime;
  Store& store;

 private:
  bool countCall(Site site);

  Node node_;
  /// The table of constants knows each by its address.
  std::deque<core::Constant> constants_;
};

/// Runs `inspection` in the place of the query's search, and gives whatever cut that short.
/// `limit` is how many answers the query asks for; absent for all.
Ending inspectQuery(
    const Query& query,
    const std::function<void(SiteRunner& runner, std::optional<std::uint64_t> limit)>& inspection);

/// Writes sites as they are in the store's current branch. No collection may fall in its life.
class SiteWriter {
 public:
  using Local = std::pair<const core::Binding*, Value>;

  /// `mostBytes` is for each term and each goal.
  SiteWriter(SiteRunner& runner, std::size_t mostBytes)
      : terms(runner.unfolder, mostBytes), runner_(runner), mostBytes_(mostBytes) {}

  ShownGoal show(Site site);
  /// A call or a test, with values in the place of its arguments.
  std::string instance(Site site);
  /// The names that have a value at the site, in the order of the text, the innermost of each.
  std::vector<Local> locals(Site site);

  GoalWriter terms;

 private:
  std::optional<Value> valueOf(const core::Expr& expr, Site site);

  SiteRunner& runner_;
  std::size_t mostBytes_;
};

}  // namespace relata::trace
