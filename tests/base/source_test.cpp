#include "base/source.h"

#include <gtest/gtest.h>

#include "base/text.h"

namespace relata {
namespace {

TEST(SourceFile, EveryKindOfLineEndEndsALine) {
  const SourceFile file("a.scm", "a\r\nb\rc\nd");
  ASSERT_EQ(file.lineCount(), 4U);
  EXPECT_EQ(file.lineText(0), "a");
  EXPECT_EQ(file.lineText(1), "b");
  EXPECT_EQ(file.lineText(3), "d");
  EXPECT_EQ(file.lineEnd(), "\r\n");
}

TEST(SourceFile, ColumnsCountTheUnitAskedFor) {
  const SourceFile file("a.scm", "λ😀x");
  EXPECT_EQ(file.positionOf(6, ColumnUnit::Utf8).column, 6U);
  EXPECT_EQ(file.positionOf(6, ColumnUnit::Utf16).column, 3U);
  EXPECT_EQ(file.positionOf(6, ColumnUnit::CodePoint).column, 2U);
  EXPECT_EQ(file.offsetOf({0, 3}, ColumnUnit::Utf16), 6U);
}

TEST(SourceFile, PositionsAreClampedAndNeverSplitACharacter) {
  const SourceFile file("a.scm", "😀\r\nb");
  EXPECT_EQ(file.offsetOf({0, 1}, ColumnUnit::Utf16), 0U);
  EXPECT_EQ(file.offsetOf({0, 2}, ColumnUnit::Utf8), 0U);
  EXPECT_EQ(file.offsetOf({0, 99}, ColumnUnit::Utf16), 4U);
  EXPECT_EQ(file.offsetOf({9, 0}, ColumnUnit::Utf16), 7U);
}

TEST(SourceFile, ColumnsAreRightFarIntoALongLine) {
  std::string text = "λ\n";
  for (int count = 0; count < 2000; ++count) text += "a😀";
  const SourceFile file("a.scm", text);
  for (const std::uint32_t pairs : {1U, 409U, 410U, 1023U, 2000U}) {
    EXPECT_EQ(file.positionOf(3 + 5 * pairs, ColumnUnit::Utf16), (Position{1, 3 * pairs}));
    EXPECT_EQ(file.positionOf(3 + 5 * pairs, ColumnUnit::CodePoint), (Position{1, 2 * pairs}));
  }
}

TEST(Text, ExcerptFoldsSpaceAndCutsAtCharacters) {
  EXPECT_EQ(excerpt("  (a\n   b) "), "(a b)");
  EXPECT_EQ(excerpt("λλ😀λ", 3), "λλ😀...");
}

}  // namespace
}  // namespace relata
