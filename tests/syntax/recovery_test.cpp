#include <gmock/gmock.h>

#include <random>

#include "syntax/fault.h"
#include "syntax/parse.h"
#include "syntax/reading.h"
#include "syntax/walk.h"

namespace relata::testing_support {
namespace {

const std::string sampleProgram = R"((load "lists.scm")

;; Joins two lists.
(defrel (joino front back whole)
  (conde
    [(== front '()) (== back whole)]
    [(fresh (item rest more)
       (== front `(,item . ,rest))
       (== whole `(,item . ,more))
       (joino rest back more))]))

(define twiceo (lambda (items doubled)
  (joino items items doubled)))

(test "three splits"
  (run* (front back)
    (joino front back '(λ "b")))
  '((() (λ "b"))
    ((λ) ("b"))
    ((λ "b") ())))
)";

std::string withFixes(const Document& document) {
  std::string text(document.file->text());
  for (auto fault = document.faults.rbegin(); fault != document.faults.rend(); ++fault) {
    for (const TextEdit& edit : fault->fixes.at(0).edits) {
      text.replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement);
    }
  }
  return text;
}

TEST(Recovery, PointsAtTheLikelyPlace) {
  struct Case {
    std::string text, faults, forms;
  };
  const std::vector<Case> cases = {
      {"(a (b)\n\n(c)", "1: missing `)` after this, to close `(a` on line 1", "(a (b)) (c)"},
      {"(f\n  (g x ; note\n  (h y))", "2: missing `)` after this, to close `(g` on line 2",
       "(f (g x) (h y))"},
      {"(fresh (x y\n  (g x))", "1: missing `)` after this, to close `(x` on line 1",
       "(fresh (x y) (g x))"},
      {"(conde\n  [(f (g\n  [(h)])\n(k)", "2: missing `))]` after this, to close `[` on line 2",
       "(conde ((f (g))) ((h))) (k)"},
      {"(== `(,a . ,d n)", "1: missing `)` after this, to close `(` on line 1",
       "(== `(,a . ,d) n)"},
      {"(f [(g x] y)", "1: missing `)` after this, to close `(g` on line 1", "(f ((g x)) y)"},
      {"(a))) (b)", "1: extra `))`: no list is open here", "(a) (b)"},
      {"(f\n  (g x))\n  (h y))\n(k)", "2: extra `)`: the indentation shows that the list goes on",
       "(f (g x) (h y)) (k)"},
      {"(f [a b)\n   c)", "1: expected `]` to close `[a` on line 1, but found `)`", "(f (a b) c)"},
      {"(library (l)\n(define a (f)\n(define b 2)\n)",
       "2: missing `)` after this, to close `(define` on line 2",
       "(library (l) (define a (f)) (define b 2))"},
      {"(a\n(b))\n(c\n(d)", "3: missing `)` after this, to close `(c` on line 3",
       "(a (b)) (c) (d)"},
      {"(a))\n(b\n(c)",
       "1: extra `)`: no list is open here\n2: missing `)` after this, to close `(b` on line 2",
       "(a) (b) (c)"},
      {"(a\n#!eof\n(b", "1: missing `)` after this, to close `(a` on line 1", "(a)"},
      {"(a \"b\n(c\")\n(d", "3: missing `)` after this, to close `(d` on line 3",
       "(a \"b\\n(c\") (d)"},
      {"(load \"a.scm)\n(f \"b\")", "1: this string is never closed", "(load \"a.scm) (f \"b\")"},
      {"(f \"a\n(b\")\n(g \"c)\n(h)", "3: this string is never closed",
       "(f \"a\\n(b\") (g \"c) (h)"},
      {"(f a|b c)\n(g)", "1: this `|` is never closed", "(f a|b c) (g)"},
      {"(a)\n#| some\n\nwords\n(b)", "2: this comment is never closed", "(a) (b)"},
  };
  for (const auto& [text, faults, forms] : cases) {
    const auto document = readText(text);
    EXPECT_EQ(faultsOf(*document), faults) << text;
    EXPECT_EQ(formsOf(*document), forms) << text;
    EXPECT_EQ(faultsOf(*readText(withFixes(*document))), "") << text;
  }
}

TEST(Recovery, BlamesTheRightLineAndFormForAnyOneSlip) {
  const auto original = readText(sampleProgram);
  for (const Token& token : original->tokens) {
    if (token.kind != TokenKind::Close && token.kind != TokenKind::String) continue;
    std::vector<std::string> slips = {std::string(sampleProgram).erase(token.end - 1, 1)};
    if (token.kind == TokenKind::Close) {
      slips.push_back(std::string(sampleProgram).insert(token.end, token.in(sampleProgram)));
    }
    for (const std::string& text : slips) {
      const auto document = readText(text);
      ASSERT_EQ(document->faults.size(), 1U) << text << faultsOf(*document);
      EXPECT_EQ(document->faults[0].span.lineNumber(), original->file->lineOf(token.begin) + 1)
          << text;
      ASSERT_EQ(document->forms.size(), original->forms.size()) << text;
      for (std::size_t at = 0; at < document->forms.size(); ++at) {
        if (original->forms[at]->span.touches(token.begin)) continue;
        EXPECT_TRUE(sameDatum(*document->forms[at], *original->forms[at])) << text;
        EXPECT_THAT(document->repaired, testing::Not(testing::Contains(document->forms[at]->span)));
      }
    }
  }
}

TEST(Recovery, MarksRepairedForms) {
  const auto document = readText("(a)\n(b (c)\n(d)\n(e . f g)");
  EXPECT_THAT(document->repaired,
              testing::ElementsAre(document->forms[1]->span, document->forms[3]->span));
}

TEST(Recovery, KeepsTheListOfFaultsShort) {
  for (const char* piece : {") ", "(]", "#bad ", "(.)"}) {
    EXPECT_EQ(readText(repeated(piece, 5'000))->faults.size(), maxSyntaxFaults) << piece;
  }
}

const std::vector<std::string> textPieces = {"(",
                                             ")",
                                             "[",
                                             "]",
                                             "\"",
                                             "|",
                                             "#|",
                                             "|#",
                                             "#;",
                                             "'",
                                             ",@",
                                             " ",
                                             "\n",
                                             "\n(",
                                             "\r\n",
                                             "\r",
                                             ";",
                                             "\\",
                                             "#\\",
                                             "#",
                                             ".",
                                             "x",
                                             "1",
                                             "λ",
                                             "😀",
                                             "#(",
                                             "#u8",
                                             "#<<",
                                             "\\x4",
                                             "#!eof",
                                             "#lang ",
                                             "#rx",
                                             "#0=",
                                             "e+",
                                             "\f",
                                             "\u00a0",
                                             "#:",
                                             "{",
                                             "#t",
                                             "/",
                                             "#reader(lib ",
                                             "(define (f x)\n  x)\n"};

/// Everything in a document, as text.
std::string dumpOf(const Document& document) {
  std::string dump = formsOf(document) + faultsOf(document) + std::string(document.language.text());
  const auto add = [&](const auto& range) { dump += format(" {}-{}", range.begin, range.end); };
  for (const Token& token : document.tokens) add(token);
  for (const Span& span : document.comments) add(span);
  for (const Span& span : document.repaired) add(span);
  for (const Datum* form : document.forms) {
    walkDatum(*form, [&](const Datum& datum) {
      ASSERT_EQ(datum.span.file, document.file.get());
      ASSERT_TRUE(form->span.contains(datum.span));
      add(datum.span);
    });
  }
  return dump;
}

TEST(Incremental, EqualsAFreshRead) {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    auto document = readText(repeated(sampleProgram, 1 + round % 3));
    for (int edit = 0; edit < 25; ++edit) {
      std::string text(document->file->text());
      const auto boundary = [&](std::size_t at) {
        return document->file->offsetOf(
            document->file->positionOf(std::min(at, text.size()), ColumnUnit::Utf8),
            ColumnUnit::Utf8);
      };
      const std::size_t begin = boundary(random() % (text.size() + 1));
      const std::size_t end = boundary(begin + (random() % 3 == 0 ? random() % 12 : 0));
      text.replace(begin, end - begin, textPieces[random() % textPieces.size()]);
      const std::weak_ptr<const SourceFile> oldFile = document->file;
      document = readText(text, document.get());
      ASSERT_TRUE(oldFile.expired());
      ASSERT_EQ(dumpOf(*document), dumpOf(*readText(text))) << text;
    }
  }
}

// Incremental reading rests on this.
TEST(Incremental, TokensCoverAnyTextAndDoNotDependOnTheWindow) {
  std::mt19937 random(2);
  for (int round = 0; round < 1500; ++round) {
    std::string text;
    for (int piece = 0; piece < 40; ++piece) text += textPieces[random() % textPieces.size()];
    const auto scan = [&](std::uint32_t window) {
      std::vector<Token> tokens;
      for (std::uint32_t at = 0; at < text.size();) at = parseTokens(text, at, window, tokens);
      std::vector<std::tuple<std::uint32_t, std::uint32_t, TokenKind>> found;
      found.reserve(tokens.size());
      for (const Token& token : tokens) found.emplace_back(token.begin, token.end, token.kind);
      return found;
    };
    const auto whole = scan(100'000);
    ASSERT_EQ(scan(lexerLookahead + 1), whole) << text;
    std::string rest = text;
    for (const auto& [begin, end, kind] : whole) rest.replace(begin, end - begin, end - begin, ' ');
    ASSERT_EQ(rest.find_first_not_of(" \r\n\f\u00a0"), std::string::npos) << text;
    EXPECT_EQ(dumpOf(*readText(text, readText(text).get())), dumpOf(*readText(text)));
  }
}

}  // namespace
}  // namespace relata::testing_support
