#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/modes/call_mode.h"
#include "base/diagnostic.h"
#include "base/source.h"
#include "expand/core/core.h"

/// The analysis as plain data for people. Every string is plain text that may hold any character
/// of the user's. Each function works on demand, within a budget, and may run on any thread.
namespace relata::analysis {

/// A named relation, at the top level or inside another form, or a query.
struct RelationRef {
  /// `run` or `run*` for a query.
  std::string name;
  bool isQuery = false;
  /// The whole definition or query.
  Span span;
  Span nameSpan;
  std::vector<std::string> parameters;
  std::uint32_t id = 0;
};

/// The entry file's relations and queries, in the order of the text.
std::vector<RelationRef> relationsOf(const Analysis& analysis);
/// The innermost one around a place in any file of the program.
std::optional<RelationRef> relationAt(const Analysis& analysis, const SourceFile& file,
                                      std::uint32_t offset);
/// The last relation defined under this name in any file, the bundled ones included.
std::optional<RelationRef> relationNamed(const Analysis& analysis, std::string_view name);
/// The relation that a name stands for; its last definition when there are several.
std::optional<RelationRef> relationOf(const Analysis& analysis, const core::Binding& binding);
std::optional<RelationRef> relationOf(const Analysis& analysis, const core::Run& query);

/// Whether a search for all answers ends. Both verdicts are proved; `Unknown` is no fault.
enum class Termination : std::uint8_t { Terminates, Diverges, Unknown };
/// `Complete`: some branch defines every variable in it.
enum class Completeness : std::uint8_t { Complete, Incomplete, Unknown };

std::string_view nameOf(Termination termination);
std::string_view nameOf(Completeness completeness);

/// One atomic goal in its place in a branch.
struct GoalReport {
  Span span;
  /// As miniKanren, on one line.
  std::string text;
  std::vector<std::string> uses = {};
  std::vector<std::string> defines = {};
};

/// `goal` needs `from` before it can define `to`.
struct CycleEdge {
  std::string from;
  std::string to;
  GoalReport goal;
};

/// One conjunction of the normal form.
struct BranchReport {
  /// The plan: definitions before uses. Goals that cannot be sorted come last.
  std::vector<GoalReport> order;
  /// Empty when the branch is complete.
  std::vector<std::string> undefined = {};
  /// Empty when every goal can be sorted.
  std::vector<CycleEdge> cycle = {};
};

/// One direction in which a relation may be called.
struct ModeReport {
  /// Such as `(in in out)`: `in` is ground at the call, `out` is ground in every answer, and `?`
  /// is neither.
  std::string mode;
  bool declared = false;
  /// With the goals as they are written.
  Termination termination = Termination::Unknown;
  /// It is not known to end as written, but it ends with its goals in another order.
  bool endsWhenReordered = false;
};

struct RelationReport {
  RelationRef target;
  /// The parameters that must be ground at the call, since a `project` computes with them.
  std::vector<std::string> uses = {};
  /// The parameters that every answer grounds, given only `uses`.
  std::vector<std::string> defines = {};
  /// The declared modes, then the least demanding ones that ground everything or that end.
  /// A query has one, with nothing `in`.
  std::vector<ModeReport> modes = {};
  /// What each parameter can be, such as `empty list or pair`; empty for anything.
  std::vector<std::string> shapes = {};
  /// The relations that it calls, and those on a cycle of calls with it, itself included.
  std::vector<std::string> calls = {};
  std::vector<std::string> recursion = {};
  /// Completeness and branches are for the first of `modes`.
  Completeness completeness = Completeness::Unknown;
  std::vector<BranchReport> branches = {};
  /// Branches that were dropped because their goals contradict each other.
  std::uint32_t prunedBranches = 0;
  /// There are more branches than the budget allows, so `branches` holds only the first ones.
  bool truncated = false;
};

RelationReport describe(const Analysis& analysis, const RelationRef& target);

/// The relation with one `fresh` around one `conde` of flat conjunctions, as indented miniKanren
/// with LF line ends and no final one. Past the branch budget, choices stay nested under a comment.
std::string normalFormText(const Analysis& analysis, const RelationRef& target);

/// The goals of its own relation that give a logic variable or a parameter its value, and those
/// that read it. One goal may do both, in different directions.
struct VariableReport {
  std::vector<GoalReport> definedBy;
  std::vector<GoalReport> usedBy;
};

/// Nothing when `variable` takes no part in a goal.
std::optional<VariableReport> describeVariable(const Analysis& analysis,
                                               const core::Binding& variable);

/// The calls inside `range` that are always made in one mode, in the order of the text.
std::vector<CallMode> callModesIn(const Analysis& analysis, const Span& range);

/// Nothing when the relation is in normal form already, or cannot be rewritten faithfully.
std::optional<Fix> rewriteAsNormalForm(const Analysis& analysis, const RelationRef& target);
/// One fix for each inferred mode that is not yet declared; it adds the `mode` directive.
std::vector<Fix> declareInferredModes(const Analysis& analysis, const RelationRef& target);

}  // namespace relata::analysis
