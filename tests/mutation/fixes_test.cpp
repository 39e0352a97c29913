#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "host/disk.h"
#include "host/walk.h"
#include "mutation/mutants.h"
#include "rules/fix.h"
#include "support/programs.h"

namespace relata::mutation {
namespace {

using testing_support::programOf;

std::ptrdiff_t countErrors(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity);
}

/// Applies each fix on offer by itself, and judges it by counting, as the product does not.
/// Returns how many there were.
std::size_t verifyOfferedFixes(const std::string& text) {
  const auto program = programOf(text);
  std::vector<Diagnostic> before = rules::check(*program);
  rules::keepWorkingFixes(
      *program, before, [](const auto& file) { return programOf(std::string(file->text())); }, {});
  std::size_t offered = 0;
  for (const Diagnostic& diagnostic : before) {
    const auto isTheSame = [&](const Diagnostic& other) {
      return other.rule == diagnostic.rule && other.message == diagnostic.message;
    };
    for (const Fix& fix : diagnostic.fixes) {
      const std::string fixed = rules::applyEdits(text, fix.edits);
      SCOPED_TRACE(diagnostic.message + ": " + fix.title + "\n" + fixed);
      const std::vector<Diagnostic> after = rules::check(*programOf(fixed));
      EXPECT_LT(std::ranges::count_if(after, isTheSame), std::ranges::count_if(before, isTheSame));
      EXPECT_LE(countErrors(after),
                countErrors(before) - (diagnostic.severity == Severity::Error ? 1 : 0));
      ++offered;
    }
  }
  return offered;
}

TEST(FixesOfMutants, EachRemovesItsDiagnosticAndAddsNoError) {
  constexpr std::size_t mutantsPerProgram = 16;
  const host::DiskFileSystem disk;
  std::size_t offered = 0;
  for (const std::string& path : host::walkSources("tests/mutation/programs").paths) {
    const std::string text(disk.read(path).file->text());
    const auto program = programOf(text);
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const std::vector<Mutant> mutants = mutantsOf(*program, *program->entry, random);
    for (std::size_t drawn = 0; drawn < mutantsPerProgram; ++drawn) {
      offered +=
          verifyOfferedFixes(rules::applyEdits(text, mutants[random() % mutants.size()].edits));
    }
  }
  EXPECT_GT(offered, 40U);
}

}  // namespace
}  // namespace relata::mutation
