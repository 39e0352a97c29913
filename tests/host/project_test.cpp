#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "host/configuration.h"
#include "host/path_patterns.h"
#include "host/walk.h"
#include "host/wildcard.h"
#include "platform/files.h"
#include "support/sandbox.h"

namespace relata::host {
namespace {

using testing::ElementsAre;

TEST(PathPatterns, FollowGitignore) {
  const struct {
    std::vector<const char*> lines;
    const char* path;
    bool excluded;
  } cases[] = {
      {{"a.scm"}, "x/y/a.scm", true},
      {{"/a.scm"}, "x/a.scm", false},
      {{"/a.scm"}, "a.scm", true},
      {{"x/*.scm"}, "x/a.scm", true},
      {{"x/*.scm"}, "x/y/a.scm", false},
      {{"x/*.scm"}, "w/x/a.scm", false},
      {{"x/**/a.scm"}, "x/a.scm", true},
      {{"x/**/a.scm"}, "x/y/z/a.scm", true},
      {{"**/y/a.scm"}, "y/x/y/a.scm", true},
      {{"x/**"}, "x/y/a.scm", true},
      {{"x/**"}, "x", false},
      {{"x/"}, "w/x/a.scm", true},
      {{"x/"}, "x", false},
      {{"*.scm", "!a.scm"}, "a.scm", false},
      {{"!a.scm", "*.scm"}, "a.scm", true},
      {{"x/", "!x/a.scm"}, "x/a.scm", true},
      {{"#a", "", "/", "!"}, "#a", false},
      {{"\\#a"}, "#a", true},
      {{"[a-c]?.scm  "}, "b1.scm", true},
      {{"a\\ "}, "a ", true},
  };
  for (const auto& each : cases) {
    PathPatterns patterns("/p");
    for (const char* line : each.lines) patterns.add(line);
    EXPECT_EQ(patterns.excludes(std::string("/p/") + each.path, false), each.excluded)
        << each.lines[0] << " on " << each.path;
    EXPECT_FALSE(patterns.excludes(std::string("/pq/") + each.path, false));
  }
}

TEST(Wildcard, FollowsGit) {
  const struct {
    const char* pattern;
    const char* fitting;
    const char* other;
  } cases[] = {
      {"a*", "a", "ba"},          {"*a*b", "xaab", "xaba"},  {"a?", "ab", "a"},
      {"[!a-c]", "d", "b"},       {"[^a]x", "bx", "ax"},     {"[]a]", "]", "b"},
      {"[a-]", "-", "b"},         {"\\*", "*", "a"},         {"[\\]]", "]", "\\"},
      {"[[:digit:]x]", "7", "d"}, {"**.scm", ".scm", "scm"}, {"A", "A", "a"},
  };
  for (const auto& each : cases) {
    EXPECT_TRUE(wildcardMatches(each.pattern, each.fitting, false)) << each.pattern;
    EXPECT_FALSE(wildcardMatches(each.pattern, each.other, false)) << each.pattern;
  }
  EXPECT_FALSE(wildcardMatches("[a", "[a", false));
  EXPECT_TRUE(wildcardMatches("[a-c]X.scm", "Bx.SCM", true));
  EXPECT_FALSE(wildcardMatches("[!a]", "A", true));
}

TEST(Walk, HonoursTheRepositorysOwnExcludes) {
  const testing_support::Sandbox box;
  box.write("main/.git/info/exclude", "/scratch*.scm\n");
  box.write("main/.git/worktrees/linked/commondir", "../..\n");
  box.write("linked/.git", "gitdir: ../main/.git/worktrees/linked\n");
  for (const std::string tree : {"main", "linked"}) {
    box.write(tree + "/.gitignore", "!scratch2.scm\n");
    for (const char* name : {"/scratch1.scm", "/scratch2.scm"}) box.write(tree + name, "");
    EXPECT_THAT(walkSources(box.path(tree)).paths, ElementsAre(box.path(tree + "/scratch2.scm")));
  }
}

TEST(Walk, HonoursIgnoresFromAboveAndWithin) {
  const testing_support::Sandbox box;
  box.write(".gitignore", "*.scm\n");
  box.write("repo/.git/HEAD", "");
  box.write("repo/.gitignore", "built/\r\n*.gen.scm\r\n");
  box.write("repo/relata.toml", "exclude = ['src/vendor']");
  box.write("repo/src/lib/.gitignore", "!kept.gen.scm\n");
  box.write("repo/src/own/relata.toml", "exclude = ['old.scm']");
  std::vector<std::string> paths;
  for (const char* name :
       {"z.rkt", "a.scm", "a.gen.scm", "notes.txt", ".hidden/b.scm", "built/c.scm",
        "lib/kept.gen.scm", "vendor/mk.scm", "own/old.scm", "own/new.scm"}) {
    paths.push_back(box.write(std::string("repo/src/") + name, ""));
  }
  std::filesystem::create_symlink("..", box.path("repo/src/lib/up"));
  const std::string folder = box.path("repo/src");
  EXPECT_THAT(walkSources(folder).paths,
              ElementsAre(folder + "/a.scm", folder + "/lib/kept.gen.scm", folder + "/own/new.scm",
                          folder + "/z.rkt"));
  for (const std::string& path : paths) {
    EXPECT_EQ(walkReaches(folder, path, false),
              std::ranges::count(walkSources(folder).paths, path) == 1)
        << path;
  }
  EXPECT_THAT(walkSources(box.path("absent")).errors, ElementsAre(testing::HasSubstr("absent")));
}

/// The sample is what users of the first release wrote. Add new samples; never edit it.
TEST(Configuration, OpensTheStoredSample) {
  const Configuration found = configurationIn("tests/host/samples/0.1/src/deeper");
  const std::string folder = platform::absolutePath("tests/host/samples/0.1");
  ASSERT_THAT(found.faults, testing::IsEmpty());
  EXPECT_EQ(found.settings.expand.projectDialect, Dialect::Trs2);
  EXPECT_THAT(found.settings.expand.loadPaths, ElementsAre(folder + "/lib", "/opt/scheme"));
  EXPECT_THAT(found.settings.expand.macroAliases, ElementsAre(testing::Pair("def/rel", "defrel")));
  EXPECT_TRUE(found.settings.check.strict);
  EXPECT_THAT(found.settings.check.severities,
              ElementsAre(testing::Pair("always-fails", Severity::Error),
                          testing::Pair("unused-variable", std::nullopt)));
  EXPECT_TRUE(found.exclude.excludes(folder + "/vendor/mk.scm", false));
  EXPECT_FALSE(found.exclude.excludes(folder + "/src/a.scm", false));
}

TEST(Configuration, PointsAtEachFault) {
  const struct {
    std::string text;
    const char* marked;
    const char* message;
  } cases[] = {
      {"dialect = 'trs3'", "'trs3'", "\"faster\", \"trs2\" or \"trs1\""},
      {"# é\r\ndialekt = 'trs2'", "dialekt", "the settings are dialect, load-paths"},
      {"load-paths = 'lib'", "'lib'", "a list of strings"},
      {"exclude = ['a', 1]", "['a', 1]", "a list of strings"},
      {"strict = 'yes'", "'yes'", "true or false"},
      {"rules = 3", "3", "must be a table"},
      {"[rules]\nunbound-nam = 'off'", "unbound-nam", "did you mean `unbound-name`?"},
      {"[rules]\nunbound-name = false", "false", "or \"off\""},
      {"[macros]\nrel = 1", "1", "such as \"defrel\""},
      {"[macros]\nrel = 'defrell'", "'defrell'", "such as \"defrel\""},
      {"strict = ", "", "invalid TOML"},
      {"[\n", "", "invalid TOML"},
      {std::string(70'000, '#'), "", "limit of 64 KB"},
  };
  for (const auto& each : cases) {
    const auto parsed = parseConfiguration(std::make_shared<SourceFile>("relata.toml", each.text));
    ASSERT_EQ(parsed.faults.size(), 1) << each.text;
    EXPECT_EQ(parsed.faults[0].span.text(), each.marked);
    EXPECT_THAT(parsed.faults[0].message, testing::HasSubstr(each.message));
  }
}

}  // namespace
}  // namespace relata::host
