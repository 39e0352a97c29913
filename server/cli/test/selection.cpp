#include "cli/test/selection.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "cli/parallel.h"
#include "evaluate/evaluate.h"

namespace relata::cli {
namespace {

/// Unreadable text may have been meant as a test, so it counts as one.
bool hasTests(const Program& program) {
  return (program.usesMiniKanren || program.implementation.file != nullptr) &&
         (!program.entry->faults.empty() || evaluate::mayHaveTests(program, {}));
}

std::set<const SourceFile*> filesLoadedBy(const Program& program) {
  std::set<const SourceFile*> files;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin == Origin::Loaded && form.expr->span) files.insert(form.expr->span.file);
  }
  return files;
}

}  // namespace

std::vector<std::shared_ptr<const Program>> selectTestPrograms(Inputs& inputs) {
  const std::vector<Input> given = inputs.all();
  std::vector<std::shared_ptr<const Program>> programs(given.size());
  forEachIndex(given.size(), [&](std::size_t index) {
    auto program = inputs.expand(given[index]);
    if (!given[index].walked || hasTests(*program)) programs[index] = std::move(program);
  });

  std::map<std::string, std::size_t> indexByIdentity;
  for (std::size_t index = 0; index < given.size(); ++index) {
    indexByIdentity[inputs.files().identityOf(given[index].file->path())] = index;
  }
  // A program that has been dropped drops no other, so one of each cycle of loads stays.
  for (std::size_t index = 0; index < programs.size(); ++index) {
    if (!programs[index]) continue;
    for (const SourceFile* file : filesLoadedBy(*programs[index])) {
      const auto loaded = indexByIdentity.find(inputs.files().identityOf(file->path()));
      if (loaded != indexByIdentity.end() && loaded->second != index) {
        programs[loaded->second] = nullptr;
      }
    }
  }
  std::erase(programs, nullptr);
  return programs;
}

}  // namespace relata::cli
