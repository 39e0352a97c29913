#include "cli/inspect/target.h"

#include <charconv>
#include <optional>

#include "analysis/findings.h"
#include "base/text.h"
#include "cli/evaluation.h"
#include "expand/core/walk.h"

namespace relata::cli {
namespace {

std::optional<std::uint32_t> lineNumberIn(std::string_view word) {
  std::uint32_t line = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), line);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return line;
}

/// Whether `span` is on the line and is a better guess than `best`, which comes before it in the
/// text. The first to start on the line wins; failing that, the innermost around it.
bool fitsLineBetter(const Span& span, const Span& best, std::uint32_t line) {
  const bool onLine = span.lineNumber() <= line && line <= span.file->lineOf(span.end) + 1;
  return onLine && best.lineNumber() != line;
}

}  // namespace

Inspected inspectFile(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const Input input = inputs.only();
  const auto program = inputs.expand(input);
  const auto analysis = analysis::analyze(program);
  if (analysis::summariesOf(*analysis).model().isAbandoned) {
    throw UsageError(
        format("{} is past the limit on the names that local relations take from around them",
               program->entry->file->path()));
  }
  return {input, program, analysis, Caveats(console.err).report(*program)};
}

analysis::RelationRef findTarget(const Inspected& file, std::string_view nameOrLine) {
  const std::string& path = file.program->entry->file->path();
  const std::optional<std::uint32_t> line = lineNumberIn(nameOrLine);
  if (!line) {
    if (const auto named = analysis::relationNamed(*file.analysis, nameOrLine)) return *named;
    throw UsageError(format("{} has no relation `{}`", path, nameOrLine));
  }
  analysis::RelationRef best;
  for (const analysis::RelationRef& target : analysis::relationsOf(*file.analysis)) {
    if (target.span && fitsLineBetter(target.span, best.span, *line)) best = target;
  }
  if (!best.span) throw UsageError(format("{} has no relation or query on line {}", path, *line));
  return best;
}

const core::Run& findQuery(const Program& program, std::string_view line) {
  const std::optional<std::uint32_t> number = lineNumberIn(line);
  if (!number) throw UsageError(format("LINE must be a line number, not `{}`", line));
  const SourceFile* file = program.entry->file.get();
  const core::Run* best = nullptr;
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (expr.kind == core::Kind::Run && expr.span.file == file &&
          fitsLineBetter(expr.span, best != nullptr ? best->span : Span(), *number)) {
        best = expr.as<core::Run>();
      }
    });
  }
  if (best == nullptr)
    throw UsageError(format("{} has no query on line {}", file->path(), *number));
  return *best;
}

}  // namespace relata::cli
