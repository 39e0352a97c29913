#include "syntax/format.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <regex>
#include <sstream>

#include "syntax/reading.h"

namespace relata::testing_support {
namespace {

std::string formatText(const std::string& text) { return formattedText(*readText(text)); }

const std::string wellFormatted = R"((defrel (joino front back whole)
  (conde
    ((== front '())
     (== back whole))
    ;; The other case.
    [(fresh (item
             rest)
       (joino rest
              back
              (list
               item)))]))

(define walk
  (lambda (x)
    (let loop ((a 1)
               (b 2))
      (cond [(if a
                 b
                 x)]
            [else
             (let ((c 3))
               c)]))))

(define-syntax-rule (given x body) body)

(test "name"
  (run 2 (q)
    (given q
      (evalo '(lambda (x)
                x)
             '(a b
               c)
             #(d
               e))))
  '((_.0
     . _.1)))
)";

TEST(Formatter, RestoresConventionalIndentation) {
  for (const std::string lineEnd : {"\n", "\r\n", "\r"}) {
    const std::string expected = std::regex_replace(wellFormatted, std::regex("\n"), lineEnd);
    EXPECT_THAT(formatDocument(*readText(expected)), testing::IsEmpty());
    for (const char* indent : {" ", "\t     "}) {
      std::string text =
          std::regex_replace(wellFormatted, std::regex("\n *"), " " + lineEnd + indent);
      EXPECT_EQ(formatText(text), expected);
    }
  }
}

TEST(Formatter, TidiesSpacingAndLeavesTheRest) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", ""},
      {"( a  b(c)(d)e )  ; note  \n\n\n", "(a  b (c) (d) e)  ; note\n"},
      {"(f \"a  \n   b\" #\\  )", "(f \"a  \n   b\" #\\ )\n"},
      {"(f\n   #| a\n      b |#\n; old\n    x)\n", "(f\n   #| a\n      b |#\n; old\n x)\n"},
      {"(f\n    x ; a\n      ; b\n    y)\n", "(f\n x ; a\n   ; b\n y)\n"},
      {"\ufeff a\n\f\n b\n", "\ufeffa\n\f\nb\n"},
      {" a\n#!eof\n  ( b )  ", "a\n#!eof\n  ( b )  "},
      {"(f\n      (g)\n", "(f\n      (g)\n"},
      {"#lang at-exp racket\n@f{ a }", "#lang at-exp racket\n@f{ a }"},
      {"#<<END\n  a \nEND", "#<<END\n  a \nEND\n"},
  };
  for (const auto& [text, expected] : cases) EXPECT_EQ(formatText(text), expected);
}

TEST(Formatter, OutputStaysInProportion) {
  const std::string text = "(" + std::string(50'000, 'f') + repeated(" x\n", 50'000) + ")";
  EXPECT_LT(formatText(text).size(), 2 * text.size());
}

void expectOnlySpaceChanges(const std::string& text) {
  const auto before = readText(text);
  const auto after = readText(formattedText(*before));
  const auto withoutSpace = [](const Document& document) {
    std::string rest(document.file->text());
    std::erase_if(rest, [](unsigned char byte) { return std::isspace(byte) != 0; });
    return rest;
  };
  ASSERT_EQ(withoutSpace(*after), withoutSpace(*before));
  ASSERT_EQ(formsOf(*after), formsOf(*before)) << text;
  ASSERT_EQ(faultsOf(*after), faultsOf(*before)) << text;
  ASSERT_EQ(formattedText(*after), after->file->text()) << text;
}

TEST(Formatter, IsIdempotentAndKeepsTheData) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator("tests/cases")) {
    if (entry.path().extension() != ".scm") continue;
    std::stringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    expectOnlySpaceChanges(text.str());
  }
  const std::vector<std::string> pieces = {"let",  "fresh", "conde",  "x",        " ",       "   ",
                                           "\t",   "\n",    "\r\n",   "\r",       "\n  ",    "'a",
                                           ", @b", "#;c",   "; d \n", "#|\n|#",   "\"e\n\"", "#\\ ",
                                           "|f |", "\f",    "#u ",    "#lang g\n"};
  std::mt19937 random(3);
  for (int round = 0; round < 2000; ++round) {
    std::string text;
    std::size_t depth = 0;
    for (int piece = 0; piece < 30; ++piece) {
      const auto choice = random() % 6;
      const bool closes = choice == 1 && depth > 0;
      text += choice == 0 ? "(" : closes ? ")" : pieces[random() % pieces.size()];
      depth += (choice == 0) - closes;
    }
    expectOnlySpaceChanges(text + std::string(depth, ')'));
  }
}

TEST(Formatter, IndentsTheLineBeingTyped) {
  const auto document = readText("(a (b\n\n(run* (q)\n     (conde\n\n   (f \"s\n    t\" x\n");
  std::vector<std::uint32_t> columns;
  columns.reserve(8);
  for (std::uint32_t line = 0; line < 8; ++line) columns.push_back(indentationOf(*document, line));
  EXPECT_THAT(columns, testing::ElementsAre(0, 4, 4, 2, 7, 7, 4, 6));
}

}  // namespace
}  // namespace relata::testing_support
