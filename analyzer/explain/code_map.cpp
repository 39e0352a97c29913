#include "explain/code_map.h"

#include "base/text.h"
#include "expand/core/walk.h"

namespace relata::explain {

std::string Region::title() const {
  const std::string owner = name.empty() ? "the query" : format("`{}`", name);
  return clause != nullptr ? format("clause {} of {}", number, owner) : owner;
}

CodeMap::CodeMap(const Program& program) {
  for (const TopLevelForm& form : program.forms)
    add(*form.expr, {.span = {}, .name = {}, .form = form.expr});
  for (std::size_t at = 0; at < regions_.size(); ++at)
    byFile_[regions_[at].span.file].push_back(at);
}

void CodeMap::add(const core::Expr& expr, const Region& outer) {
  Region inner = outer;
  if (const auto* choice = expr.as<core::Disjunction>()) {
    for (const core::Clause& clause : choice->clauses) {
      inner.span = clause.span;
      inner.clause = &clause;
      inner.choice = choice;
      inner.number = format("{}{}{}", outer.number, outer.number.empty() ? "" : ".",
                            &clause - choice->clauses.data() + 1);
      // A clause from a macro's template has no place of its own.
      const bool isWritten = clause.span && clause.span != choice->span;
      if (isWritten) regions_.push_back(inner);
      for (const core::Expr* goal : clause.goals) add(*goal, isWritten ? inner : outer);
    }
    return;
  }
  if (const auto* lambda = expr.as<core::Lambda>(); lambda != nullptr && lambda->name) {
    inner = {lambda->span, std::string(lambda->name.text()), lambda};
    inner.form = outer.form;
    regions_.push_back(inner);
  }
  core::forEachChild(expr, [&](const core::Expr& part) { add(part, inner); });
}

std::optional<std::size_t> CodeMap::regionAt(const Span& span) const {
  const auto inFile = byFile_.find(span.file);
  if (!span || inFile == byFile_.end()) return std::nullopt;
  std::optional<std::size_t> best;
  for (const std::size_t at : inFile->second) {
    const Span& candidate = regions_[at].span;
    if (candidate.contains(span) && (!best || regions_[*best].span.contains(candidate))) best = at;
  }
  return best;
}

std::vector<const core::Test*> testsIn(const Program& program) {
  std::vector<const core::Test*> tests;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin != Origin::Entry && form.origin != Origin::Loaded) continue;
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (const auto* test = expr.as<core::Test>()) tests.push_back(test);
    });
  }
  return tests;
}

}  // namespace relata::explain
