// What must hold of the edits that types give, on random programs and on the project's own.

#include <gmock/gmock.h>

#include <filesystem>
#include <set>

#include "analysis/findings.h"
#include "evaluate/evaluate.h"
#include "rules/fix.h"
#include "support/sampling.h"
#include "support/sandbox.h"
#include "workspace/editing/declare_types.h"
#include "workspace/editing/rename_tag.h"
#include "workspace/typed_program.h"

namespace relata::workspace {
namespace {

using Texts = std::map<std::string, std::string>;

/// Files in /project, of which main.scm is the one that is run.
class Project {
 public:
  explicit Project(Texts texts) : texts_(std::move(texts)), workspace_({diskWith(texts_)}) {
    workspace_.addFolder("/project");
  }

  const Texts& texts() const { return texts_; }
  const Workspace& workspace() const { return workspace_; }

  std::shared_ptr<const Snapshot> snapshotOf(const std::string& name) const {
    return takeSnapshot(workspace_.files().read("/project/" + name).file, workspace_.files(), {});
  }

  Project after(const std::vector<FileEdits>& files) const {
    Texts texts = texts_;
    for (const auto& file : editedTexts(files)) {
      texts.at(std::filesystem::path(file->path()).filename()) = file->text();
    }
    return Project(std::move(texts));
  }

  /// The rules of the errors and warnings in all the files.
  std::multiset<std::string> problems() const {
    std::multiset<std::string> rules;
    for (const auto& [name, text] : texts_) {
      const auto snapshot = snapshotOf(name);
      for (const Diagnostic& diagnostic : snapshot->diagnostics) {
        if (diagnostic.severity <= Severity::Warning) rules.insert(diagnostic.rule);
      }
    }
    return rules;
  }

  /// What each query gives and how it ends, and whether each test passes.
  std::string results() const {
    struct Log : evaluate::Listener {
      void queryEnded(const evaluate::QueryResult& result) override {
        text += format("{} {}\n", result.text(), static_cast<int>(result.ending.outcome));
      }
      void testEnded(const evaluate::TestResult& result) override {
        text += format("test {}\n", static_cast<int>(result.status));
      }
      std::string text;
    } log;
    const auto program =
        workspace_.programOf(workspace_.files().read("/project/main.scm").file, {});
    const evaluate::Options options{
        .allowance = {.steps = 2'000'000, .time = std::chrono::minutes(2)}};
    evaluate::runQueries(*program, options, log);
    evaluate::runTests(*program, options, log);
    return log.text;
  }

  std::string shown() const {
    std::string all;
    for (const auto& [name, text] : texts_) all += format(";; {}\n{}", name, text);
    return all;
  }

 private:
  static std::shared_ptr<const FileSystem> diskWith(const Texts& texts) {
    auto disk = std::make_shared<MemoryFileSystem>();
    for (const auto& [name, text] : texts) disk->add("/project/" + name, text);
    return disk;
  }

  Texts texts_;
  Workspace workspace_;
};

std::vector<Project> sampleProjects() {
  std::vector<Project> projects;
  for (std::uint32_t seed = 0; seed < 20; seed += testing_support::samplingInterval) {
    projects.emplace_back(testing_support::TypedProgram(seed).files);
  }
  for (const char* path :
       {"docs/types/interpreter.scm", "docs/examples/types.scm",
        "tests/mutation/programs/interpreter.scm", "tests/mutation/programs/types.scm",
        "tests/mutation/programs/grammar.scm", "tests/mutation/programs/peano.scm"}) {
    projects.emplace_back(Texts{{"main.scm", testing_support::contentsOf(path)}});
  }
  return projects;
}

std::vector<Fix> declarationsIn(const Snapshot& snapshot) {
  std::vector<Fix> all;
  for (const analysis::RelationRef& target : analysis::relationsOf(*snapshot.analysis)) {
    for (Fix& fix : declareInferredTypes(snapshot, target)) {
      if (std::ranges::find(all, fix.title, &Fix::title) == all.end())
        all.push_back(std::move(fix));
    }
  }
  return all;
}

TEST(TypeProperties, TheDeclarationsThatAreWrittenCheckClean) {
  for (const Project& project : sampleProjects()) {
    const std::multiset<std::string> before = project.problems();
    const std::string name = project.texts().begin()->first;
    const auto snapshot = project.snapshotOf(name);
    const std::vector<Fix> fixes = declarationsIn(*snapshot);
    EXPECT_FALSE(fixes.empty()) << project.shown();
    for (const Fix& fix : fixes) {
      const Project declared = project.after({{snapshot->program->entry->file, fix.edits}});
      ASSERT_EQ(declared.problems(), before) << declared.shown();
      // They were read, since they are not offered again.
      const std::vector<Fix> left = declarationsIn(*declared.snapshotOf(name));
      ASSERT_EQ(std::ranges::find(left, fix.title, &Fix::title), left.end()) << declared.shown();
    }
  }
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

TEST(TypeProperties, RenamingATagChangesAnswersOnlyByThatName) {
  std::size_t made = 0;
  std::size_t refused = 0;
  std::size_t seenInAnswers = 0;
  std::size_t leftNamesakes = 0;
  for (const Project& project : sampleProjects()) {
    const std::string before = project.results();
    const auto snapshot = project.snapshotOf(project.texts().begin()->first);
    const std::vector<TagOccurrence>& tags = analysis::typesOf(*snapshot->analysis).tags;
    std::set<std::uint32_t> tried;
    for (const TagOccurrence& tag : tags) {
      if (tag.span.file != &snapshot->file() || !tried.insert(tag.identity).second) continue;
      // Some take a spelling that is in use. A new one sorts where the old one did, so that
      // constraints are printed in the same order.
      const std::string_view name = tag.name.text();
      const bool reuses = project.texts().size() > 1 && tried.size() % 3 == 0 && name != "node";
      const std::string newName =
          reuses ? "node" : format("{}{}!", name == "+" || name == "-" ? "sign" : "", name);
      try {
        const Project renamed =
            project.after(renameTag(project.workspace(), *snapshot, tag, newName, {}));
        const std::string after = renamed.results();
        ASSERT_EQ(replaced(after, newName, name), replaced(before, newName, name))
            << renamed.shown();
        ++made;
        seenInAnswers += after != before ? 1 : 0;
        const auto now = renamed.snapshotOf("main.scm");
        leftNamesakes += std::ranges::count(analysis::typesOf(*now->analysis).tags, tag.name,
                                            &TagOccurrence::name) > 0
                             ? 1
                             : 0;
      } catch (const RenameRefused&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(made, refused);
  EXPECT_GT(seenInAnswers, made / 4);
  EXPECT_GT(leftNamesakes, made / 4);
}

}  // namespace
}  // namespace relata::workspace
