#include "base/printable.h"

#include <gtest/gtest.h>

namespace relata {
namespace {

TEST(Printable, EscapesWhatActsOnATerminalAndWhatIsNotUtf8) {
  EXPECT_EQ(printable("λ\t😀 \\"), "λ\t😀 \\");
  EXPECT_EQ(printable("a\033[0m\r\n\x7F"), R"(a\x1b;[0m\xd;\xa;\x7f;)");
  EXPECT_EQ(printable("\xC2\x9B\xE2\x80\xA8"), R"(\x9b;\x2028;)");
  EXPECT_EQ(printable("\xE9t\xC0\x80\xED\xA0\x80\xF0\x9F"),
            R"(\xe9;t\xc0;\x80;\xed;\xa0;\x80;\xf0;\x9f;)");
  EXPECT_EQ(printableLines("a\r\nb"), "a\\xd;\nb");
}

}  // namespace
}  // namespace relata
