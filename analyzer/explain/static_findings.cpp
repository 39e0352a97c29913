#include "explain/static_findings.h"

#include <algorithm>
#include <set>
#include <utility>

#include "analysis/analysis.h"
#include "base/text.h"
#include "expand/core/reach.h"
#include "expand/core/walk.h"
#include "explain/code_map.h"

namespace relata::explain {
namespace {

bool comesOfAnotherQuery(const Diagnostic& diagnostic, const Program& program, const Span& start) {
  bool found = false;
  for (const TopLevelForm& form : program.forms) {
    if (form.expr->kind != core::Kind::Define) found |= pointsInto(diagnostic, form.expr->span);
  }
  return found && !pointsInto(diagnostic, start);
}

}  // namespace

bool isSerious(const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::Error || diagnostic.severity == Severity::Warning;
}

Remark remarkOn(const Diagnostic& diagnostic) {
  return {diagnostic.span, format("{} [{}]", diagnostic.message, diagnostic.rule)};
}

bool provesEndless(const Diagnostic& diagnostic) {
  return diagnostic.rule == "divergent-recursion" || diagnostic.rule == "unguarded-recursion";
}

bool pointsInto(const Diagnostic& diagnostic, const Span& span) {
  return span.contains(diagnostic.span) ||
         std::ranges::any_of(diagnostic.notes,
                             [&](const Note& note) { return span.contains(note.span); });
}

StaticFindings checkReached(const Subject& subject, const core::Expr& start,
                            const Allowance& allowance) {
  std::vector<Span> reached{start.span};
  for (const core::Expr* definition : core::definitionsReachedBy(start))
    reached.push_back(definition->span);
  StaticFindings findings;
  const auto check = [&](std::shared_ptr<const Program> program) {
    const auto analysis = analysis::analyze(program, nullptr, allowance);
    for (Diagnostic& found : rules::check(*program, *analysis, subject.check)) {
      const auto holds = [&](const Span& span) { return span.contains(found.span); };
      if (std::ranges::any_of(reached, holds) && !comesOfAnotherQuery(found, *program, start.span))
        findings.diagnostics.push_back(std::move(found));
    }
    findings.programs.push_back(std::move(program));
  };
  const Program& program = subject.program;
  ExpandOptions options = subject.expand;
  options.query.clear();
  options.dialect = program.dialect;
  options.allowance = allowance;
  try {
    // The caller keeps the subject alive, so this pointer owns nothing.
    check({std::shared_ptr<const Program>(), &program});
    for (const auto& document : program.documents) {
      const SourceFile* file = document->file.get();
      // Bundled and typed texts are no files of their own.
      if (subject.files != nullptr && document != program.entry && !file->path().starts_with('<') &&
          std::ranges::count(reached, file, &Span::file) > 0) {
        check(expandProgram(document, *subject.files, options));
      }
    }
  } catch (const BudgetExhausted&) {
    return {};
  }
  return findings;
}

}  // namespace relata::explain
