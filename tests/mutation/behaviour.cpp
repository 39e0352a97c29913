#include "mutation/behaviour.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "evaluate/evaluate.h"
#include "expand/core/walk.h"

namespace relata::mutation {
namespace {

constexpr std::uint64_t mutantStepFactor = 10;

void collectProbes(const core::Expr& expr, std::vector<const core::Expr*>& probes) {
  if (expr.kind == core::Kind::Run) {
    probes.push_back(&expr);
  } else if (const auto* test = expr.as<core::Test>()) {
    if (test->style != core::Test::Style::Diverges) probes.push_back(&expr);
  } else if (expr.kind != core::Kind::Define) {
    core::forEachChild(expr, [&](const core::Expr& child) { collectProbes(child, probes); });
  }
}

/// The entry's queries and tests, outside definitions.
std::vector<const core::Expr*> probesOf(const Program& program) {
  std::vector<const core::Expr*> probes;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin == Origin::Entry) collectProbes(*form.expr, probes);
  }
  return probes;
}

/// Empty for a query that does not end and a test that does not pass.
std::optional<std::string> resultOf(const Program& program, const core::Expr& probe,
                                    std::uint64_t steps) {
  evaluate::Options options;
  options.allowance.steps = steps;
  if (const auto* test = probe.as<core::Test>()) {
    const auto status = evaluate::runTest(program, *test, options).status;
    return status == evaluate::TestResult::Status::Passed ? std::optional<std::string>("passed")
                                                          : std::nullopt;
  }
  const evaluate::QueryResult result = evaluate::runQuery(program, *probe.as<core::Run>(), options);
  return result.ending.complete() ? std::optional(result.text()) : std::nullopt;
}

}  // namespace

Behaviour::Behaviour(const Program& program, std::uint64_t steps) : steps_(steps) {
  const std::vector<const core::Expr*> probes = probesOf(program);
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (auto result = resultOf(program, *probes[i], steps)) results_.emplace(i, std::move(*result));
  }
}

bool Behaviour::differsFrom(const Program& mutant) const {
  const std::vector<const core::Expr*> probes = probesOf(mutant);
  return std::any_of(results_.begin(), results_.end(), [&](const auto& entry) {
    return entry.first >= probes.size() ||
           resultOf(mutant, *probes[entry.first], steps_ * mutantStepFactor) != entry.second;
  });
}

}  // namespace relata::mutation
