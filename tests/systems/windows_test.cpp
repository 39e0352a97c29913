// The Windows half of the platform layer, where the program's own tests do not reach it.
// Given a role as its first argument, this program is the child of one of its tests.

#include <gtest/gtest.h>

#include <chrono>
#include <cstdio>
#include <thread>

#include "platform/environment.h"
#include "platform/files.h"
#include "platform/path.h"
#include "platform/process.h"
#include "platform/unicode.h"

namespace relata::platform {
namespace {

using namespace std::chrono_literals;

std::string ownProgram;

void print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

int echo(const std::vector<std::string>& arguments) {
  std::error_code error;
  print(readStandardInput(100, error) + fileNameOf(absolutePath(".")));
  for (const std::string& argument : arguments) print("[" + argument + "]");
  return 3;
}

/// Its descendant at `depth` rewrites the file `beat` for as long as it lives.
int linger(int depth) {
  if (depth == 0) {
    for (int beat = 0; beat < 1000; ++beat) {
      if (writeFile("beat", std::to_string(beat))) break;
      std::this_thread::sleep_for(50ms);
    }
    return 0;
  }
  ChildProcess child({ownProgram, "linger", std::to_string(depth - 1)});
  while (!child.read(1s).status) {
  }
  return 0;
}

TEST(WindowsPaths, AreSpelledOneWay) {
  EXPECT_EQ(normalPath(R"(c:\a\.\é\..\b\)"), "C:/a/b");
  EXPECT_EQ(folderOf("C:/"), "C:/");
  EXPECT_EQ(joinPath("C:/a", R"(D:\b)"), "D:/b");
  EXPECT_FALSE(isAbsolute("C:a"));
  EXPECT_EQ(pathOfUriPart("", "/c:"), "C:/");
  EXPECT_EQ(pathOfUriPart("server", "/share/a"), "//server/share/a");
  EXPECT_EQ(uriPartOf("C:/a"), "///C:/a");
  EXPECT_EQ(uriPartOf("//server/share/a"), "//server/share/a");
}

TEST(WindowsPaths, SayWhichComputerTheyLeadTo) {
  EXPECT_EQ(hostOf(normalPath(R"(\\Server\share\a.scm)")), "server");
  EXPECT_EQ(hostOf(normalPath(joinPath("C:/a", "//server/share/a.scm"))), "server");
  EXPECT_NE(hostOf(normalPath(R"(\\?\UNC\server\share\a.scm)")), "");
  EXPECT_NE(hostOf(normalPath(R"(\\.\UNC\server\share\a.scm)")), "");
  EXPECT_EQ(hostOf("C:/a.scm"), "");
  EXPECT_EQ(hostOf("/a.scm"), "");
}

TEST(WindowsFiles, TellDevicesAndAbsence) {
  EXPECT_EQ(statusOf("NUL").kind, FileKind::Other);
  const FileStatus status = statusOf(std::string(impossibleFolder()) + "a");
  EXPECT_EQ(status.kind, FileKind::Absent);
  EXPECT_FALSE(status.error);
}

TEST(WindowsUnicode, KnowsCaseAndWidth) {
  EXPECT_EQ(upperCaseOf(U'λ'), U'Λ');
  EXPECT_TRUE(isAlphabetic(U'é'));
  EXPECT_EQ(columnsFilledBy(U'茶'), 2);
  EXPECT_EQ(columnsFilledBy(U'\u0301'), 0);
}

TEST(WindowsChild, GetsItsArgumentsInputAndFolder) {
  const TemporaryFolder folder;
  const std::string inner = folder.path() + "/é λ";
  ASSERT_FALSE(replaceFile(inner + "/in", "given\r\n"));
  ChildProcess child({ownProgram, "echo", "", "a λ", R"(\"q\\" \)"}, inner, inner + "/in");
  std::string out;
  ChildOutput more;
  while (!(more = child.read(1s)).status) out += more.out;
  EXPECT_EQ(out, "given\r\né λ[echo][][a λ][\\\"q\\\\\" \\]");
  EXPECT_EQ(more.status, 3);
}

TEST(WindowsChild, TakesItsDescendantsWithIt) {
  const TemporaryFolder folder;
  const std::string beat = folder.path() + "/beat";
  {
    ChildProcess child({ownProgram, "linger", "1"}, folder.path());
    while (statusOf(beat).kind == FileKind::Absent) ASSERT_FALSE(child.read(1s).status);
  }
  const auto lastBeat = [&] {
    std::this_thread::sleep_for(1s);
    std::error_code error;
    return readFile(beat, 100, error);
  };
  EXPECT_EQ(lastBeat(), lastBeat());
}

}  // namespace
}  // namespace relata::platform

int main(int argc, char** argv) {
  using namespace relata::platform;
  const std::vector<std::string> arguments = setUpProcess(argc, argv);
  ownProgram = absolutePath(argv[0]);
  if (!arguments.empty() && arguments[0] == "echo") return echo(arguments);
  if (!arguments.empty() && arguments[0] == "linger") return linger(std::stoi(arguments.at(1)));
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
