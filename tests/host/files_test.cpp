#include <gmock/gmock.h>
#include <sys/stat.h>

#include <filesystem>

#include "base/limits.h"
#include "host/disk.h"
#include "host/replace.h"
#include "support/sandbox.h"

namespace relata::host {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing_support::contentsOf;

class Disk : public testing::Test {
 protected:
  testing_support::Sandbox box;
  DiskFileSystem disk;
};

TEST_F(Disk, GivesTheSameFileUntilItChanges) {
  const std::string path = box.write("a.scm", "(a)");
  const auto first = disk.read(path).file;
  EXPECT_EQ(disk.read(path).file, first);
  box.write("a.scm", "(b)");
  EXPECT_EQ(disk.read(path).file->text(), "(b)");
  fs::remove(path);
  EXPECT_TRUE(disk.read(path).absent);
}

TEST_F(Disk, RefusesAllButRegularFiles) {
  ASSERT_EQ(mkfifo(box.path("fifo.scm").c_str(), 0600), 0);
  fs::create_directory(box.path("folder.scm"));
  fs::create_symlink("nowhere.scm", box.path("dead.scm"));
  fs::create_symlink("loop.scm", box.path("loop.scm"));
  fs::create_symlink("/dev/zero", box.path("device.scm"));
  fs::create_symlink(box.write("notes.txt", "(private)"), box.path("disguised.scm"));
  const std::pair<const char*, const char*> cases[] = {
      {"fifo.scm", "not a regular file"},   {"folder.scm", "a folder"},
      {"dead.scm", "no such file"},         {"loop.scm", "symbolic links"},
      {"device.scm", "not a regular file"}, {"disguised.scm", "another kind of file"}};
  for (const auto& [name, error] : cases) {
    const FileRead read = disk.read(box.path(name));
    EXPECT_EQ(read.file, nullptr) << name;
    EXPECT_THAT(read.error, HasSubstr(error));
  }
}

TEST_F(Disk, DoesNotCutAPathAtANullCharacter) {
  EXPECT_TRUE(disk.read(box.write("notes", "(a)") + std::string("\0.scm", 5)).absent);
}

TEST_F(Disk, ReadsUpToTheSizeLimit) {
  const std::string path = box.write("big.scm", "");
  fs::resize_file(path, limits::fileBytes);
  EXPECT_EQ(readBytes(path).bytes.size(), limits::fileBytes);
  fs::resize_file(path, limits::fileBytes + 1);
  EXPECT_THAT(readBytes(path).error, HasSubstr("limit of 32 MB"));
}

TEST_F(Disk, ListsSourcesAndSeesThroughLinks) {
  for (const char* name : {"d/b.rkt", "d/a.scm", "d/c.txt", "d/e/f.scm"}) box.write(name, "");
  EXPECT_THAT(disk.sourcesIn(box.path("d")),
              testing::ElementsAre(box.path("d/a.scm"), box.path("d/b.rkt")));
  fs::create_symlink("d", box.path("link"));
  EXPECT_EQ(disk.identityOf(box.path("link/e/../a.scm")), box.path("d/a.scm"));
}

TEST_F(Disk, ReplacingKeepsEncodingPermissionsAndLinks) {
  const std::string path = box.write("real.scm", std::string("\xFF\xFE"
                                                             "a\0",
                                                             4));
  const auto mode = fs::perms::owner_all | fs::perms::group_read;
  fs::permissions(path, mode);
  fs::create_symlink("real.scm", box.path("link.scm"));
  EXPECT_EQ(replaceFile(*disk.read(box.path("link.scm")).file, "λ"), "");
  EXPECT_EQ(contentsOf(path), "\xFF\xFE\xBB\x03");
  EXPECT_TRUE(fs::is_symlink(box.path("link.scm")));
  EXPECT_EQ(fs::status(path).permissions(), mode);
  EXPECT_EQ(std::distance(fs::directory_iterator(box.path()), {}), 2);
}

TEST_F(Disk, ReplacingRefusesWhatWouldLoseSomething) {
  const std::string path = box.write("a.scm", "caf\xE9");
  const auto before = disk.read(path).file;
  EXPECT_THAT(replaceFile(*before, "λ"), HasSubstr("encoding lacks"));
  box.write("a.scm", "newer");
  EXPECT_THAT(replaceFile(*before, "x"), HasSubstr("has changed"));
  fs::permissions(path, fs::perms::owner_read);
  EXPECT_THAT(replaceFile(*disk.read(path).file, "x"), HasSubstr("read-only"));
  EXPECT_EQ(contentsOf(path), "newer");
}

}  // namespace
}  // namespace relata::host
