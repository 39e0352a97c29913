// A file means the same however it is evaluated, whatever its names, and as in Chez Scheme.

#include <gmock/gmock.h>

#include <sstream>

#include "external/scheme.h"
#include "lsp/editor.h"
#include "lsp/random_file.h"
#include "support/random_program.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing_support::RandomFile;
using testing_support::Sandbox;
using LineKind = RandomFile::Line::Kind;

struct FileResults {
  /// By line, the answers of a query or the verdict of a test.
  std::map<std::size_t, std::string> byLine;
  std::string ofLastQuery;
};

/// The forms are evaluated as they are, and a script around them writes down what they gave.
FileResults resultsInChez(const Sandbox& box, const RandomFile& file) {
  std::string script;
  for (const RandomFile::Line& line : file.lines()) {
    if (line.kind == LineKind::Query) {
      script += format("(write {})", line.text);
    } else if (line.kind == LineKind::Test) {
      script += format("(guard (e (#t (display 'FAILED))) {})", line.text);
    } else {
      script += line.text;
    }
    script += " (display #\\|)\n";
  }
  box.write("oracle.ss", script + format("(write {})", file.lastQuery()));
  const testing_support::ShellResult chez =
      box.run("$(command -v chezscheme || command -v chez) --script oracle.ss");
  EXPECT_EQ(chez.status, 0) << chez.err;
  FileResults results;
  std::istringstream output(chez.out);
  for (std::size_t at = 0; at < file.lines().size(); ++at) {
    std::string shown;
    std::getline(output, shown, '|');
    const bool failed = shown.find("FAILED") != std::string::npos;
    if (file.lines()[at].kind == LineKind::Query) results.byLine[at] = shown;
    if (file.lines()[at].kind == LineKind::Test) results.byLine[at] = failed ? "failed" : "passed";
  }
  std::getline(output, results.ofLastQuery);
  return results;
}

void expectOfCommands(const Sandbox& box, const RandomFile& file, const std::string& engine,
                      const FileResults& expected) {
  std::string answers;
  for (const auto& [at, result] : expected.byLine) {
    if (file.lines()[at].kind == LineKind::Query) answers += result + "\n";
  }
  box.write("query", file.lastQuery());
  const std::string command = "relata run main.scm --engine " + engine;
  const testing_support::ShellResult run = box.run(command);
  EXPECT_EQ(run.out, answers) << run.err;
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(box.run(command + " --query \"$(cat query)\"").out, expected.ofLastQuery + "\n");
}

void expectOfServer(const Sandbox& box, const RandomFile& file, evaluate::Engine engine,
                    const FileResults& expected) {
  Editor editor(Editor::Setup{.rootUri = "file://" + box.path(""), .initialize = false});
  editor.disk().write(box.path("mk.scm"), testing_support::smallKanren);
  editor.server().useEngine(engine, external::installedScheme(""));
  editor.replyTo(editor.start("initialize", Json::object()));
  editor.type("main.scm", file.text());
  std::map<std::size_t, std::string> verdicts;
  for (const Json& test : editor.ask("relata/runTests", {{"position", nullptr}}))
    verdicts[test["location"]["range"]["start"]["line"]] = test["status"];
  // Each request to the external engine starts a Scheme.
  std::size_t requestsLeft = engine == evaluate::Engine::External ? 3 : SIZE_MAX;
  for (auto each = expected.byLine.rbegin(); each != expected.byLine.rend(); ++each) {
    const auto& [at, result] = *each;
    const RandomFile::Line& line = file.lines()[at];
    SCOPED_TRACE(line.text);
    if (line.kind == LineKind::Test) {
      EXPECT_EQ(verdicts[at], result);
    }
    if (requestsLeft == 0) continue;
    --requestsLeft;
    const std::size_t column = line.kind == LineKind::Query ? line.text.rfind("(run* ") + 1 : 1;
    const Json place = {{"position", {{"line", at}, {"character", column}}}};
    if (line.kind == LineKind::Test) {
      EXPECT_EQ(editor.ask("relata/runTests", place)[0]["status"], result);
    } else {
      const Json run = editor.ask("relata/run", place);
      EXPECT_EQ(format("({})", join(run["answers"].get<std::vector<std::string>>(), " ")), result)
          << run;
    }
  }
  // `($D 1 1)` on its own is a test too, and passes.
  for (const auto& [at, verdict] : verdicts)
    EXPECT_TRUE(expected.byLine.contains(at) || verdict == "passed") << at;
}

TEST(OneState, EveryEngineAndCommandAgreesWithChezSchemeUnderAnyNames) {
  using testing_support::numberFromEnvironment;
  const std::uint32_t first = numberFromEnvironment("RELATA_FIRST_SEED", 0);
  const std::uint32_t count =
      numberFromEnvironment("RELATA_SEEDS", 10 / testing_support::samplingInterval);
  for (std::uint32_t seed = first; seed < first + count && !HasFailure(); ++seed) {
    const Sandbox box;
    box.write("mk.scm", testing_support::smallKanren);
    const FileResults expected = resultsInChez(box, RandomFile(seed, 0));
    for (const std::uint32_t naming : {0, 1}) {
      const RandomFile file(seed, naming);
      box.write("main.scm", file.text());
      using enum evaluate::Engine;
      for (const evaluate::Engine engine : {Native, Imported, External}) {
        SCOPED_TRACE(format("seed {} on {}:\n{}", seed, nameOf(engine), file.text()));
        expectOfCommands(box, file, std::string(nameOf(engine)), expected);
        expectOfServer(box, file, engine, expected);
      }
    }
  }
}

}  // namespace
}  // namespace relata::lsp
