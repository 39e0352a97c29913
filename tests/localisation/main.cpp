// Makes slips in programs whose tests pass, and sees where `relata why` ranks the changed clause.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <filesystem>
#include <iostream>
#include <set>

#include "base/text.h"
#include "base/thread.h"
#include "explain/localisation/diagnosis.h"
#include "host/disk.h"
#include "host/walk.h"
#include "mutation/mutants.h"
#include "rules/fix.h"

namespace relata::localisation {
namespace {

using explain::TestEvidence;
using mutation::Mutant;

/// Only steps run out, so that no figure depends on the machine.
Allowance allowanceOf(std::uint64_t steps) {
  return {.steps = steps, .time = std::chrono::hours(24)};
}

struct RankCounts {
  double mutants = 0;
  double first = 0;
  double firstThree = 0;
  /// What a random order of the regions that run in a failing test would give.
  double randomFirst = 0;
  double randomFirstThree = 0;
  double repaired = 0;
};

class Benchmark {
 public:
  std::uint32_t seed = 1;
  std::size_t perKind = 3;
  std::uint64_t steps = 100'000;
  std::size_t perPath = 1000;
  bool lists = false;

  void tryPath(const std::string& path) {
    room_ = perPath;
    const bool isFolder = std::filesystem::is_directory(path);
    for (const std::string& file : isFolder ? host::walkSources(path).paths : std::vector{path}) {
      if (room_ > 0) tryProgram(file);
    }
    if (!lists) return;
    std::cout << format("{}: {}; so far:\n", path, counted(perPath - room_, "mutant"));
    print();
    std::cout.flush();
  }

  void tryProgram(const std::string& path) {
    const FileRead entry = disk_.read(path);
    if (!entry.file) return;
    const auto program = expandProgram(readDocument(entry.file), disk_);
    if (!rules::getsDiagnostics(*program)) return;
    const std::vector<std::size_t> passing = passingTests(*program);
    for (const auto& document : program->documents) {
      const SourceFile& file = *document->file;
      if (passing.empty() || !disk_.read(file.path()).file ||
          seen_.contains(std::string(file.text())))
        continue;
      std::mt19937 random(seed);
      std::vector<Mutant> mutants = mutation::mutantsOf(*program, *document, random);
      if (!mutants.empty()) seen_.emplace(file.text());
      std::array<std::size_t, mutation::mutationNames.size()> tried = {};
      // Draws without `std::shuffle`, whose order differs between standard libraries.
      for (std::size_t at = 0; at < mutants.size() && room_ > 0; ++at) {
        std::swap(mutants[at], mutants[at + random() % (mutants.size() - at)]);
        if (tried[static_cast<std::size_t>(mutants[at].mutation)]++ < perKind)
          tryMutant(path, file, mutants[at], passing);
      }
    }
  }

  /// Gives the share of all that are ranked first.
  double print() const {
    std::cout << "| Slip | Mutants | First | At random | In the first three | At random | Edit "
                 "offered |\n"
                 "|---|--:|--:|--:|--:|--:|--:|\n";
    for (std::size_t kind = 0; kind < byKind_.size(); ++kind)
      printRow(mutation::mutationNames[kind], byKind_[kind]);
    printRow("all", total_);
    std::cout << format("\nFiles with such mutants: {}\n", counted_.size());
    return percent(total_.first, total_);
  }

 private:
  static double percent(double part, const RankCounts& counts) {
    return 100 * part / std::max(counts.mutants, 1.0);
  }

  static void printRow(std::string_view name, const RankCounts& counts) {
    std::cout << format("| {} | {} |", name, counts.mutants);
    for (const double part : {counts.first, counts.randomFirst, counts.firstThree,
                              counts.randomFirstThree, counts.repaired})
      std::cout << format(" {:.0f}% |", percent(part, counts));
    std::cout << "\n";
  }

  /// None when any test fails.
  std::vector<std::size_t> passingTests(const Program& program) const {
    std::vector<std::size_t> passing;
    const std::vector<const core::Test*> tests = explain::testsIn(program);
    for (std::size_t at = 0; at < tests.size(); ++at) {
      const auto verdict = explain::judgeTest(program, *tests[at],
                                              explain::SharedAllowance(allowanceOf(steps)).share(1))
                               .verdict;
      if (verdict == TestEvidence::Verdict::Fails) return {};
      if (verdict == TestEvidence::Verdict::Passes) passing.push_back(at);
    }
    return passing;
  }

  void tryMutant(const std::string& path, const SourceFile& file, const Mutant& mutant,
                 const std::vector<std::size_t>& passing) {
    const auto edited =
        std::make_shared<SourceFile>(file.path(), rules::applyEdits(file.text(), mutant.edits));
    const explain::EditedFiles files(disk_, edited);
    const auto program = expandProgram(readDocument(files.read(path).file), files);
    const std::vector<const core::Test*> tests = explain::testsIn(*program);
    const explain::SharedAllowance allowance(allowanceOf(10 * steps));
    const auto failing = std::ranges::find_if(passing, [&](std::size_t at) {
      return at < tests.size() &&
             evaluate::runTest(*program, *tests[at], allowance.share(1)).status ==
                 evaluate::TestResult::Status::Failed;
    });
    if (failing == passing.end()) return;
    const explain::Diagnosis diagnosis =
        explain::diagnoseTest({*program, &files}, *tests[*failing], allowance);

    // What is left of a dropped clause is the region that it stood in.
    std::uint32_t place = UINT32_MAX;
    for (const TextEdit& edit : mutant.edits) place = std::min(place, edit.span.begin);
    const std::optional<std::size_t> changed =
        diagnosis.map.regionAt({edited.get(), place - 1, place + 1});
    const auto& suspects = diagnosis.suspects;
    const auto found =
        std::ranges::find(suspects, changed.value_or(SIZE_MAX), &explain::Suspect::region);
    const auto rank = found != suspects.end() ? found - suspects.begin() + 1 : PTRDIFF_MAX;
    const auto run = std::max<std::ptrdiff_t>(
        1, std::ranges::count(suspects, true, &explain::Suspect::runsInFailingTest));
    const double candidates =
        static_cast<double>(found != suspects.end() && found->runsInFailingTest
                                ? run
                                : std::max<std::ptrdiff_t>(run, std::ssize(suspects)));
    for (RankCounts* counts : {&byKind_[static_cast<std::size_t>(mutant.mutation)], &total_}) {
      ++counts->mutants;
      counts->first += rank == 1 ? 1 : 0;
      counts->firstThree += rank <= 3 ? 1 : 0;
      counts->randomFirst += 1 / candidates;
      counts->randomFirstThree += std::min(1.0, 3 / candidates);
      counts->repaired += diagnosis.repair ? 1 : 0;
    }
    --room_;
    counted_.insert(file.path());
    if (lists && rank > 1) list(mutant, diagnosis, rank, *tests[*failing]);
  }

  static void list(const Mutant& mutant, const explain::Diagnosis& diagnosis, std::ptrdiff_t rank,
                   const core::Test& test) {
    const Span& span = mutant.edits.front().span;
    std::cout << format(
        "{}:{}: {} {}: rank {}, for the test at line {}\n", span.file->path(), span.lineNumber(),
        mutation::mutationNames[static_cast<std::size_t>(mutant.mutation)], excerpt(span.text()),
        rank == PTRDIFF_MAX ? "none" : std::to_string(rank), test.span.lineNumber());
    for (std::ptrdiff_t at = 0; at < std::ssize(diagnosis.suspects); ++at) {
      if (at != 0 && at + 1 != rank) continue;
      const explain::Suspect& suspect = diagnosis.suspects[at];
      std::cout << "  " << diagnosis.map.regions()[suspect.region].title();
      if (at == 0 && diagnosis.repair) std::cout << "; " << diagnosis.repair->fix.title;
      for (const auto& clue : suspect.clues)
        std::cout << format("; {:.2f} {}", clue.weight, excerpt(clue.reason));
      std::cout << "\n";
    }
  }

  host::DiskFileSystem disk_;
  /// Each text is mutated once, under the first program that uses it.
  std::set<std::string> seen_;
  std::set<std::string> counted_;
  std::array<RankCounts, mutation::mutationNames.size()> byKind_ = {};
  RankCounts total_;
  std::size_t room_ = 0;
};

int runBenchmark(int argc, char** argv) {
  Benchmark benchmark;
  std::vector<std::string> paths;
  double floor = 0;
  CLI::App app(
      "Makes slips that fail a test, and counts where `relata why` ranks the changed clause.");
  app.option_defaults()->always_capture_default();
  app.add_option("paths", paths, "Programs, or folders of them")
      ->required()
      ->check(CLI::ExistingPath);
  app.add_option("--seed", benchmark.seed, "Picks the mutants");
  app.add_option("--per-kind", benchmark.perKind, "The most mutants of each kind from one file");
  app.add_option("--per-path", benchmark.perPath, "The most mutants that count, from one path");
  app.add_option("--steps", benchmark.steps,
                 "Ask about no test that takes more in the right program");
  app.add_option("--at-least", floor, "Fail if a smaller percentage is ranked first");
  app.add_flag("--list", benchmark.lists, "List the mutants that are not ranked first");
  CLI11_PARSE(app, argc, argv);
  for (const std::string& path : paths) benchmark.tryPath(path);
  return benchmark.print() < floor ? 1 : 0;
}

}  // namespace
}  // namespace relata::localisation

int main(int argc, char** argv) {
  int status = 1;
  {
    const relata::Thread work([&] { status = relata::localisation::runBenchmark(argc, argv); });
  }
  return status;
}
