#include "base/text.h"

#include <gtest/gtest.h>

namespace relata {
namespace {

TEST(Text, IsCutAtWholeCharacters) {
  EXPECT_EQ(firstBytes("aλ😀", 2), "a");
  EXPECT_EQ(firstBytes("aλ😀", 6), "aλ");
  EXPECT_EQ(firstBytes("aλ😀", 99), "aλ😀");
  EXPECT_EQ(lastBytes("aλ😀", 3), "");
  EXPECT_EQ(lastBytes("aλ😀", 5), "😀");
  EXPECT_EQ(lastBytes("aλ😀", 99), "aλ😀");
}

TEST(Text, OnlyTheOneSpellingOfACharacterIsValid) {
  std::string_view text = "a😀";
  EXPECT_EQ(takeValidCodePoint(text), U'a');
  EXPECT_EQ(takeValidCodePoint(text), U'😀');
  for (const std::string_view bad : {"\x80", "\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80",
                                     "\xF4\x90\x80\x80", "\xF0\x9F", "\xE9tt"}) {
    text = bad;
    EXPECT_EQ(takeValidCodePoint(text), std::nullopt);
    EXPECT_EQ(text, bad);
  }
}

}  // namespace
}  // namespace relata
