#include <CLI/CLI.hpp>
#include <filesystem>
#include <iostream>

#include "base/text.h"
#include "base/thread.h"
#include "host/walk.h"
#include "mutation/measurement.h"

namespace relata::mutation {
namespace {

double percent(double part, double whole) { return whole > 0 ? 100 * part / whole : 0; }

Tally totalOf(const Results& results) {
  Tally total;
  for (const Tally& tally : results.tallies) {
    total.changed += tally.changed;
    total.caught += tally.caught;
    total.located += tally.located;
    total.locatedWhenDeclared += tally.locatedWhenDeclared;
    total.hinted += tally.hinted;
    total.changedPlaces += tally.changedPlaces;
    total.caughtPlaces += tally.caughtPlaces;
    total.same += tally.same;
    total.sameButReported += tally.sameButReported;
  }
  return total;
}

void printRow(std::string_view name, const Tally& tally) {
  std::cout << format(
      "| {} | {} | {} ({:.1f}%) | {} ({:.1f}%) | {} | {} |\n", name, tally.changed, tally.caught,
      percent(tally.caught, tally.changed), tally.caught + tally.hinted,
      percent(tally.caught + tally.hinted, tally.changed), tally.same, tally.sameButReported);
}

void printTermResults(const Results& results) {
  const auto print = [](std::string_view name, const Tally& tally) {
    const auto share = [&](std::size_t count) {
      return format("{} ({:.0f}%)", count, percent(count, tally.changed));
    };
    std::cout << format("| {} | {} | {} | {} | {} | {} | {} |\n", name, tally.changed,
                        share(tally.caught), share(tally.located), share(tally.locatedWhenDeclared),
                        tally.same, tally.sameButReported);
  };
  std::cout << "| Slip | Changed behaviour | Error or warning | At the slip | With declared types "
               "| Same behaviour | Of those, reported |\n|---|--:|--:|--:|--:|--:|--:|\n";
  for (auto kind = static_cast<std::size_t>(Mutation::MistypeTag); kind < mutationNames.size();
       ++kind) {
    print(mutationNames[kind], results.tallies[kind]);
  }
  print("all", totalOf(results));
  std::cout << format(
      "\nFiles mutated: {}, with {} errors and warnings before mutation, and {} more "
      "with declared types\n",
      results.mutatedTexts.size(), results.reportsBeforeMutation, results.reportsFromDeclaring);
}

void printResults(const Results& results) {
  constexpr auto kinds = static_cast<std::size_t>(Mutation::MistypeTag);
  std::cout << "| Slip | Changed behaviour | Error or warning | With hints | Same behaviour | Of "
               "those, reported |\n|---|--:|--:|--:|--:|--:|\n";
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    printRow(mutationNames[kind], results.tallies[kind]);
  }
  const Tally total = totalOf(results);
  printRow("all", total);
  double sum = 0;
  for (const Tally& tally : results.tallies) sum += percent(tally.caught, tally.changed);
  std::cout << format("\nWith each kind weighted equally: {:.1f}%\n", sum / kinds);
  std::cout << format("Weighted by the places where each slip can be made: {:.1f}%\n",
                      percent(total.caughtPlaces, total.changedPlaces));
  std::cout << format("Files mutated: {}, with {} errors and warnings before mutation\nCaught by:",
                      results.mutatedTexts.size(), results.reportsBeforeMutation);
  for (const auto& [rule, count] : results.caughtByRule) std::cout << format(" {} {}", rule, count);
  std::cout << "\n";
}

int runBenchmark(int argc, char** argv) {
  Settings settings;
  std::vector<std::string> paths;
  double floor = 0;
  bool listMisses = false;
  CLI::App app("Makes slips in working programs, and counts those that `relata check` reports.");
  app.option_defaults()->always_capture_default();
  app.add_option("paths", paths, "Programs, or folders of them")
      ->required()
      ->check(CLI::ExistingPath);
  app.add_option("--seed", settings.seed, "Picks the mutants");
  app.add_option("--per-kind", settings.perKind, "The most mutants of each kind from one file");
  app.add_option("--steps", settings.steps, "Leave out queries and tests that take more");
  app.add_option("--at-least", floor, "Fail below this percentage, or on a report before mutation");
  app.add_flag("--terms", settings.inTerms, "Make slips in terms, in place of the others");
  app.add_flag("--list", listMisses, "List the mutants that are missed");
  CLI11_PARSE(app, argc, argv);
  if (listMisses) settings.log = &std::cout;

  Results results;
  for (const std::string& path : paths) {
    const bool isFolder = std::filesystem::is_directory(path);
    for (const std::string& file : isFolder ? host::walkSources(path).paths : std::vector{path}) {
      tryProgram(file, settings, results);
    }
  }
  (settings.inTerms ? printTermResults : printResults)(results);
  const Tally total = totalOf(results);
  const bool fallsShort =
      percent(settings.inTerms ? total.located : total.caught, total.changed) < floor ||
      results.reportsBeforeMutation + results.reportsFromDeclaring > 0;
  return floor > 0 && fallsShort ? 1 : 0;
}

}  // namespace
}  // namespace relata::mutation

int main(int argc, char** argv) {
  int status = 1;
  {
    const relata::Thread work([&] { status = relata::mutation::runBenchmark(argc, argv); });
  }
  return status;
}
