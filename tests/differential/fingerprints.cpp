// fingerprints FILE...
//
// Prints what analyzer/expand/implementation/known_versions.inc stores for the miniKanren that each
// file imports: the dialect, the known version if any, and the fingerprint of each goal and form.

#include <cstdio>
#include <span>

#include "base/text.h"
#include "expand/core/program.h"
#include "host/disk.h"
#include "language/goals.h"

int main(int count, char** arguments) {
  using namespace relata;
  const host::DiskFileSystem files;
  ExpandOptions options = {.query = "var var? (lambda-limited 1 (x) x) (matche (x))"};
  for (const BuiltinGoal& goal : builtinGoals) options.query += format(" {}", goal.name());
  for (const GoalSyntax& form : goalSyntax) options.query += format(" ({} (x) (x))", form.name());
  for (const char* path : std::span(arguments, count).subspan(1)) {
    const FileRead read = files.read(path);
    if (!read.file) {
      std::fputs(format("cannot read {}: {}\n", path, read.error).c_str(), stderr);
      return 2;
    }
    const auto program = expandProgram(readDocument(read.file), files, options);
    std::string line =
        format("{}\t{}\t{}\t", path, nameOf(program->dialect), program->implementation.version);
    for (const auto& [name, fingerprint] : program->implementation.fingerprints) {
      line += format("{} {:016x} ", name.text(), fingerprint);
    }
    std::puts(line.c_str());
  }
}
