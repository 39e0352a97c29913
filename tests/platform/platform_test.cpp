#include <gmock/gmock.h>

#include <chrono>
#include <csignal>
#include <future>
#include <system_error>

#include "platform/files.h"
#include "platform/memory.h"
#include "platform/path.h"
#include "platform/process.h"
#include "platform/terminal.h"

namespace relata::platform {
namespace {

using namespace std::chrono_literals;

ChildOutput allOutputOf(ChildProcess& child) {
  ChildOutput all;
  while (!all.status) {
    const ChildOutput more = child.read(1s);
    all = {all.out + more.out, all.err + more.err, more.status};
  }
  return all;
}

/// A killed orphan may stay a zombie, so this asks whether it can still hold a lock.
bool isReleased(const std::string& lock) {
  ChildProcess taker({"flock", "--wait", "60", lock, "true"});
  return allOutputOf(taker).status == 0;
}

TEST(Paths, AreSpelledOneWay) {
  EXPECT_EQ(normalPath("a/./b/../c/"), "a/c");
  EXPECT_EQ(normalPath("/"), "/");
  EXPECT_EQ(joinPath("", "a"), "a");
  EXPECT_EQ(joinPath("a", "/b"), "/b");
  EXPECT_EQ(folderOf("a.scm"), "");
  EXPECT_EQ(folderOf("/"), "/");
  EXPECT_EQ(fileNameOf("a/é.scm"), "é.scm");
}

TEST(Files, LastAsLongAsTheirTemporaryFolder) {
  std::string path;
  {
    const TemporaryFolder folder;
    path = folder.path() + "/new/a";
    ASSERT_FALSE(replaceFile(path, "12345"));
    std::error_code error;
    EXPECT_EQ(readFile(path, 5, error), "12345");
    EXPECT_EQ(readFile(path, 2, error), "123");
    EXPECT_FALSE(error);
    EXPECT_EQ(describeError(writeFile(folder.path(), "")), "is a directory");
  }
  EXPECT_EQ(statusOf(path).kind, FileKind::Absent);
}

TEST(Memory, IsReservedFarPastWhatIsUsed) {
  constexpr std::size_t bytes = std::size_t{64} << 30U;
  char* region = static_cast<char*>(reserveMemory(bytes));
  ASSERT_NE(region, nullptr);
  EXPECT_EQ(++region[bytes - 1], 1);
  releaseMemory(region, bytes);
}

TEST(ChildProcess, GivesItsOutputAndStatus) {
  const TemporaryFolder folder;
  ASSERT_FALSE(writeFile(folder.path() + "/in", "given "));
  ChildProcess child({"sh", "-c", "cat; pwd; head -c 300000 /dev/zero >&2; exit 3"}, folder.path(),
                     folder.path() + "/in");
  const ChildOutput all = allOutputOf(child);
  EXPECT_EQ(all.out, "given " + folder.path() + "\n");
  EXPECT_EQ(all.err.size(), 300'000);
  EXPECT_EQ(all.status, 3);
}

TEST(ChildProcess, SaysWhyItCannotStart) {
  EXPECT_THROW(ChildProcess({"relata-no-such-program"}), std::system_error);
  EXPECT_THROW(ChildProcess({"true"}, "/dev/null/folder"), std::system_error);
}

TEST(ChildProcess, TakesItsDescendantsWithIt) {
  const TemporaryFolder folder;
  const std::string lock = folder.path() + "/lock";
  {
    ChildProcess child({"flock", lock, "sh", "-c", "sleep 100 & echo started; wait"});
    while (child.read(1s).out.empty()) {
    }
  }
  EXPECT_TRUE(isReleased(lock));
  ChildProcess leaver({"flock", lock, "sh", "-c", "sleep 100 &"});
  EXPECT_EQ(allOutputOf(leaver).status, 0);
  EXPECT_TRUE(isReleased(lock));
}

TEST(InterruptHandler, HearsCtrlC) {
  for (int round = 0; round < 2; ++round) {
    std::promise<void> heard;
    const InterruptHandler handler([&] { heard.set_value(); });
    std::raise(SIGINT);
    EXPECT_EQ(heard.get_future().wait_for(60s), std::future_status::ready);
  }
}

}  // namespace
}  // namespace relata::platform
