#include "syntax/document.h"

#include <gmock/gmock.h>

#include "base/limits.h"
#include "syntax/parse.h"
#include "syntax/reading.h"
#include "syntax/walk.h"

namespace relata::testing_support {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

TEST(Reader, ReadsValidText) {
  const Cases cases = {
      {"", ""},
      {"(a [b {c}] . d) (a . (b)) (a . ,b) #(1 #[2])",
       "(a (b (c)) . d) (a . (b)) (a . ,b) #(1 #(2))"},
      {"`(a ,b ,@c `(,,d)) ' x #'y #`(#,z #,@w)", "`(a ,b ,@c `(,,d)) 'x #'y #`(#,z #,@w)"},
      {"a'b,c", "a 'b ,c"},
      {"(1 . < . 2)", "(< 1 2)"},
      {"a #| b #| c |# |# d ; e\r f #;(g h) #; #; i j k '#;l m", "a d f k 'm"},
      {"(a #;b) (a . #;b c #;d)", "(a) (a . c)"},
      {"#!/usr/bin/env scheme\n#!r6rs\fa\u00a0b\ufeff", "a b"},
      {"a\n#!eof\n(b \" ]", "a"},
      {"'#!eof (#!eof) #;#!eof a", "'#!eof (#!eof) a"},
      {"#t #F #true #false #s #u #:key #%app", "#t #f #t #f #s #u #:key #%app"},
      {"+12 -0 #xFF #b-101 #e#o17 #d9", "12 0 255 -5 15 9"},
      {"1+ - ... _.0 a.b 1/ a#b λ ≡ appendᵒ", "1+ - ... _.0 a.b 1/ a#b λ ≡ appendᵒ"},
      {R"(|a b| a|(|b || |1| |.| a\ b \x41;b |a|\||b|)",
       R"(|a b| |a(b| || |1| |.| |a b| Ab |a|\||b|)"},
      {R"(#\a #\( #\) #\; #\space #\x41 #\λ #\nul #\101 #\u3bb #\x #\Newline #\esc)",
       R"(#\a #\( #\) #\; #\space #\A #\λ #\nul #\A #\λ #\x #\newline #\033)"},
      {R"("a\n\t\"\\" "\x41;\101\u03bb" "\ud83d\ude00")", R"("a\n\t\"\\" "AAλ" "😀")"},
      {"\"a\r\nb\rc\" \"d\\ \r\n  e\"", R"("a\nb\nc" "de")"},
      {"#lang racket\n\"\\x41;\\\n b\"", "\"A; b\""},
      {"#<<END\r\na \"\r\n END\r\nEND\r\nb #<<X\nX", R"("a \"\n END" b "")"},
      {"#!fold-case Ab |Cd| #!no-fold-case Ef", "ab Cd Ef"},
      {"(a \"text\n(b\" c)", R"((a "text\n(b" c))"},
      {"(library (a)\n(define b 1)\n)", "(library (a) (define b 1))"},
  };
  for (const auto& [text, forms] : cases) {
    const auto document = readText(text);
    EXPECT_EQ(faultsOf(*document), "") << text;
    EXPECT_EQ(formsOf(*document), forms) << text;
    EXPECT_EQ(formsOf(*readText(forms)), forms);
  }
}

TEST(Reader, TellsKindsOfAtomApart) {
  const std::vector<std::pair<DatumKind, std::string>> cases = {
      {DatumKind::Integer, "0 -9223372036854775808 9223372036854775807"},
      {DatumKind::Number, "9223372036854775808 1/2 1. .5 -1e-3 +inf.0 +i 1+2i 1@2 #i1 #e1.5 #x1/F"},
      {DatumKind::Symbol, "+ -> 1- 1e e1 +inf .. 1/2/3 #s #u"},
      {DatumKind::Foreign,
       R"x(#rx"(" #px#"\d" #"a" #vu8(1) #hash((a . 1)) #s(a) #3(a) #&a #0=(#0#) #!default #3%car)x"},
  };
  for (const auto& [kind, text] : cases) {
    const auto document = readText(text);
    EXPECT_EQ(faultsOf(*document), "");
    EXPECT_EQ(formsOf(*document), text);
    for (const Datum* form : document->forms) EXPECT_EQ(form->kind, kind) << form->span.text();
  }
}

TEST(Reader, ReadsTheLanguageLine) {
  const Cases cases = {
      {"#lang racket/base ; c\r\na", "racket/base"},
      {"#lang at-exp racket\na", "racket"},
      {"#!racket\na", "racket"},
      {"#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a))\na", "htdp"},
      {"a", ""}};
  for (const auto& [text, language] : cases) {
    EXPECT_EQ(readText(text)->language.text(), language);
    EXPECT_EQ(formsOf(*readText(text)), "a");
  }
}

TEST(Reader, KeepsPlacesAndComments) {
  const auto document = readText("; one\r\n(λ #| two |# 'x #;(y ; inner\n))");
  std::vector<std::string_view> texts;
  for (const Span& comment : document->comments) texts.push_back(comment.text());
  EXPECT_THAT(texts, testing::ElementsAre("; one", "#| two |#", "#;(y ; inner\n)"));
  texts.clear();
  walkDatum(*document->forms[0]->items[1], [&](const Datum& d) { texts.push_back(d.span.text()); });
  EXPECT_THAT(texts, testing::ElementsAre("'x", "'", "x"));
  EXPECT_TRUE(isInComment(*document, 5));
  EXPECT_FALSE(isInComment(*document, 0));
  EXPECT_FALSE(isInComment(*document, document->comments[1].end));
}

TEST(Reader, NamesEachFault) {
  const Cases cases = {
      {"(a . b c)", "1: only one datum may follow `.`, but 2 do"},
      {"(a .)", "1: nothing follows this `.`"},
      {"(. a)", "1: nothing comes before this `.`"},
      {"(a . b . c . d)", "1: this list already has a `.`"},
      {"#(a . b)", "1: a vector cannot hold a `.`"},
      {".", "1: a `.` belongs before the last item of a list"},
      {"(a ,)", "1: nothing follows this `,`"},
      {"#;", "1: nothing follows this `#;`"},
      {"#\\bogus", "1: no character is named `#\\bogus`"},
      {"#\\xD800", "1: no character is named `#\\xD800`"},
      {R"("c:\data")", R"(1: `\d` means nothing in a string; write `\\` for a backslash)"},
      {"#ture", "1: `#ture` is not Scheme syntax"},
      {"#<procedure>", "1: `#<procedure>` is not Scheme syntax"},
      {"a\n|#\nb", "2: this `|#` closes no comment"},
      {"#<<END\na", "1: this here string is never closed"},
  };
  for (const auto& [text, fault] : cases) EXPECT_EQ(faultsOf(*readText(text)), fault) << text;
}

TEST(Reader, FindsThePathToACursor) {
  const auto innermost = [](std::string text) {
    const std::size_t cursor = text.find('@');
    const auto document = readText(text.erase(cursor, 1));
    const auto path = pathAt(*document, cursor);
    return path.empty() ? "none" : writeDatum(*path.back());
  };
  const Cases cases = {{"(a b@)", "b"},       {"(a @ b)", "(a b)"}, {"(a@(b))", "a"},
                       {"((a)@b)", "b"},      {"(a . @b)", "b"},    {"('@b)", "b"},
                       {"(a) @ (b)", "none"}, {"(f (g @", "(g)"},   {"(f x\n  @\n(g)", "(f x)"}};
  for (const auto& [text, datum] : cases) EXPECT_EQ(innermost(text), datum) << text;
}

TEST(Reader, ComparesData) {
  const auto document = readText("(a '1 . \"b\") [a (quote #x1) . \"\\x62;\"] (a '1 \"b\")");
  EXPECT_TRUE(sameDatum(*document->forms[0], *document->forms[1]));
  EXPECT_FALSE(sameDatum(*document->forms[0], *document->forms[2]));
}

TEST(Reader, RefusesOnlyPastTheNestingLimit) {
  const auto nest = [](std::size_t depth) { return repeated("(", depth) + repeated(")", depth); };
  EXPECT_EQ(faultsOf(*readText(nest(limits::nesting))), "");
  for (const std::string& text :
       {nest(limits::nesting + 1), repeated("(", 4'000'000), repeated("'", 4'000'000),
        repeated("#;", 100'000), repeated("'(", limits::nesting - 1), repeated("'#;a ", 9'000)}) {
    const auto document = readText("(kept)\n" + text);
    EXPECT_THAT(faultsOf(*document), testing::HasSubstr("deeper than the limit of 2000 levels"));
    EXPECT_LE(document->faults.size(), 2U);
    EXPECT_LT(document->tokens.size(), 30'000U);
    EXPECT_EQ(writeDatum(*document->forms[0]), "(kept)");
  }
}

TEST(Reader, RefusesHugeText) {
  EXPECT_EQ(faultsOf(*readText(std::string(limits::fileBytes + 1, ' '))),
            "1: larger than the limit of 32 MiB");
}

TEST(Reader, ReadsTokensLongerThanAWindow) {
  const std::string filler(100'000, 'x');
  const auto document = readText("#|" + filler + "|# \"" + filler + "\" " + filler + " end");
  ASSERT_EQ(document->forms.size(), 3U);
  EXPECT_EQ(document->forms[0]->text, filler);
  EXPECT_EQ(document->forms[1]->name.text(), filler);
}

TEST(Reader, ReadsPastNul) {
  EXPECT_EQ(readText(std::string("(a\0b \"\0\") c", 11))->forms.size(), 2U);
}

TEST(Reader, ParsesBare) { EXPECT_EQ(bareParse("(a) ; b\nc"), 3U); }

}  // namespace
}  // namespace relata::testing_support
