#include "cli/test/coverage.h"

#include <algorithm>
#include <functional>

#include "base/printable.h"
#include "base/text.h"
#include "cli/snippet.h"
#include "expand/core/walk.h"

namespace relata::cli {
namespace {

/// A choice inside a test is part of the question, not of the code under test.
void forEachChoice(const core::Expr& expr,
                   const std::function<void(const core::Disjunction&)>& visit) {
  if (expr.kind == core::Kind::Test || expr.kind == core::Kind::Run) return;
  if (const auto* choice = expr.as<core::Disjunction>()) visit(*choice);
  core::forEachChild(expr, [&](const core::Expr& child) { forEachChoice(child, visit); });
}

std::string coverageRow(std::size_t covered, std::size_t total, std::string_view name) {
  return format("{:4}%  {:>9}  {}", total == 0 ? 100 : 100 * covered / total,
                format("{}/{}", covered, total), name);
}

std::string lcovHeading(const std::string& path) { return format("TN:\nSF:{}\n", printable(path)); }

/// The end of a file's record.
std::string lcovLines(const std::map<std::uint32_t, std::uint64_t>& countsByLine) {
  std::string text;
  std::size_t hit = 0;
  for (const auto& [line, count] : countsByLine) {
    text += format("DA:{},{}\n", line, count);
    hit += count > 0 ? 1 : 0;
  }
  return text + format("LF:{}\nLH:{}\nend_of_record\n", countsByLine.size(), hit);
}

std::string lcovOfTests(const std::vector<TestRecord>& tests) {
  std::map<std::string, std::map<std::uint32_t, std::uint64_t>> runsByPath;
  for (const TestRecord& test : tests) {
    const Span& span = test.result.span;
    if (!test.isTest || !span) continue;
    runsByPath[span.file->path()][span.lineNumber()] +=
        test.result.status == evaluate::TestResult::Status::Skipped ? 0 : 1;
  }
  std::string trace;
  for (const auto& [path, runs] : runsByPath) trace += lcovHeading(path) + lcovLines(runs);
  return trace;
}

}  // namespace

void Coverage::add(const Program& program, const core::ClauseCounts& counts,
                   const FileSystem& files) {
  std::map<const SourceFile*, Clauses*> clausesByFile;
  const auto addChoice = [&](const core::Disjunction& choice) {
    for (const core::Clause& clause : choice.clauses) {
      if (!clause.span) continue;
      Clauses*& clauses = clausesByFile[clause.span.file];
      if (clauses == nullptr) {
        clauses = &clausesByIdentity_[files.identityOf(clause.span.file->path())];
      }
      Clause& entry =
          clauses->try_emplace(clause.span.begin, Clause{clause.span, choice.span.begin})
              .first->second;
      if (const auto count = counts.find(&clause); count != counts.end()) {
        entry.answers += count->second;
      }
    }
  };
  for (const TopLevelForm& form : program.forms) {
    if (form.origin != Origin::Bundled) forEachChoice(*form.expr, addChoice);
  }
}

void Coverage::print(Output& output) const {
  std::vector<std::string> rows;
  std::size_t allCovered = 0;
  std::size_t all = 0;
  for (const auto& [identity, clauses] : clausesByIdentity_) {
    std::size_t covered = 0;
    for (const auto& [start, clause] : clauses) {
      covered += clause.answers > 0 ? 1 : 0;
      if (clause.answers > 0) continue;
      printHeading(output, clause.span, "not covered", Style::Yellow, excerpt(clause.span.text()));
    }
    rows.push_back(coverageRow(covered, clauses.size(), clauses.begin()->second.span.file->path()));
    allCovered += covered;
    all += clauses.size();
  }
  if (rows.size() != 1) rows.push_back(coverageRow(allCovered, all, "in all"));
  output.text("Clauses that took part in an answer:\n", Style::Strong);
  for (const std::string& row : rows) output.field(row).text("\n");
}

std::string Coverage::lcov(const std::vector<TestRecord>& tests) const {
  if (clausesByIdentity_.empty()) return lcovOfTests(tests);
  std::string trace;
  for (const auto& [identity, clauses] : clausesByIdentity_) {
    trace += lcovHeading(clauses.begin()->second.span.file->path());
    std::map<std::uint32_t, std::uint64_t> answersByLine;
    std::map<std::uint32_t, std::uint32_t> branchesByChoice;
    std::map<std::uint32_t, std::size_t> blockByChoice;
    std::size_t branchesHit = 0;
    for (const auto& [start, clause] : clauses) {
      const std::size_t block =
          blockByChoice.emplace(clause.choice, blockByChoice.size()).first->second;
      trace += format("BRDA:{},{},{},{}\n", clause.span.lineNumber(), block,
                      branchesByChoice[clause.choice]++, clause.answers);
      answersByLine[clause.span.lineNumber()] += clause.answers;
      branchesHit += clause.answers > 0 ? 1 : 0;
    }
    trace += format("BRF:{}\nBRH:{}\n", clauses.size(), branchesHit);
    trace += lcovLines(answersByLine);
  }
  return trace;
}

}  // namespace relata::cli
