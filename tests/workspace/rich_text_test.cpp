#include "workspace/inspection/rich_text.h"

#include <gmock/gmock.h>

#include <utility>

namespace relata::workspace {
namespace {

TEST(RichText, ProseStaysTextInMarkdown) {
  const std::pair<const char*, const char*> cases[] = {
      {"the name `a*b*` and `(in out)`.", "the name `a*b*` and `(in out)`."},
      {"[x](command:rm) ![i](u)", R"(\[x\](command:rm) !\[i\](u))"},
      {"<img src=x> &amp;", R"(\<img src=x\> \&amp;)"},
      {"`a`<b>`c`", R"(\`a\`\<b\>\`c\`)"},
      {"(== `(,a) `(,b))", R"((== \`(,a) \`(,b)))"},
      {"`(== x `(<b> ,y))` fails", "``(== x `(<b> ,y))`` fails"},
      {"a\n# b\x1b[2J", R"(a\\xa;# b\\x1b;\[2J)"},
      {"    # title", R"(\# title)"},
      {"12. item", R"(12\. item)"},
      {"https://example.com www.example.com $(zap)",
       R"(https\://example.com www\.example.com \$(zap))"},
  };
  for (const auto& [prose, markdown] : cases) {
    RichText text;
    text.addParagraph(prose);
    EXPECT_EQ(text.markdown(), markdown);
  }
}

TEST(RichText, ARemarkShowsItsListsAsCodeButNotItsPlace) {
  RichText text;
  text.addRemark("(== x `(<b> ,y)) fails, where `x` is `(,a), `y` is '(b) (<i>", "line 4");
  EXPECT_EQ(
      text.markdown(),
      "- ``(== x `(<b> ,y))`` fails, where `x` is `` `(,a) ``, `y` is `'(b)` (\\<i\\> (line 4)");
}

TEST(RichText, CodeCannotCloseItsFence) {
  RichText text;
  text.addCode({"````", "a\n```"});
  EXPECT_EQ(text.markdown(), "`````scheme\n````\na\\xa;```\n`````");
}

TEST(RichText, SeparatesBlocksAndLeavesOutEmptyOnes) {
  RichText text;
  text.addSeparator();
  text.addHeading("a_b");
  text.addParagraph("");
  text.addSeparator();
  text.addItem("one");
  text.addItem("two");
  text.addSeparator();
  EXPECT_EQ(text.markdown(), "**a\\_b**\n\n---\n\n- one\n- two");
  EXPECT_EQ(text.plain(), "a_b\n\n---\n\n- one\n- two");
}

}  // namespace
}  // namespace relata::workspace
