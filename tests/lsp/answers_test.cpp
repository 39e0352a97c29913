#include <gmock/gmock.h>

#include "base/text.h"
#include "lsp/editor.h"

namespace relata::lsp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Json runTyped(const std::string& query, const std::string& file = "(defrel (oneo x) (== x 1))") {
  return Editor(file).ask("relata/run", {{"query", query}, {"width", 40}, {"atMost", 3}});
}

TEST(TypedQuery, MayBeGoalsWhoseUnknownNamesAreItsVariables) {
  const Json result = runTyped("(oneo b) (== `(,b) a)");
  EXPECT_EQ(result["answers"], Json::array({"(1 (1))"}));
  EXPECT_THAT(pluck(result["laidOut"][0]["values"], "variable"), ElementsAre("b", "a"));
  EXPECT_EQ(runTyped("(oneo 2)")["answers"], Json::array());
}

TEST(TypedQuery, IsRefusedWithTheReason) {
  Editor editor("(defrel (oneo x) (== x 1))");
  const auto reason = [&](const char* query) {
    return editor.errorOf("relata/run", {{"query", query}})["message"].get<std::string>();
  };
  EXPECT_EQ(reason("(twoo x)"), "`twoo` is not defined in this file.");
  EXPECT_THAT(reason("(fresh x)"), HasSubstr("cannot be run"));
  for (const char* query : {"", "; x", "7", "(define x 1)"}) {
    EXPECT_THAT(reason(query), HasSubstr("A query is")) << query;
  }
}

TEST(Answers, AtMostLowersTheCountAndNeverRaisesIt) {
  EXPECT_EQ(runTyped("(run* (q) (listo q))")["answers"].size(), 3U);
  EXPECT_EQ(runTyped("(run 9 (q) (listo q))")["answers"].size(), 3U);
  EXPECT_EQ(runTyped("(run 2 (q) (listo q))")["answers"].size(), 2U);
}

TEST(Answers, HaveTheirConstraintsApartAndInWords) {
  const Json answer = runTyped(
      "(symbolo x) (=/= x 'a) (=/= x 'b) (absento 'c y) (=/= `(,x ,y) '(d e))")["laidOut"][0];
  EXPECT_THAT(pluck(answer["values"], "text"), ElementsAre("_.0", "_.1"));
  EXPECT_EQ(answer["constraints"], Json::array({"_.0 is a symbol", "_.0 ≠ a, b",
                                                "_.0 ≠ d or _.1 ≠ e", "_.1 does not contain c"}));
  EXPECT_EQ(runTyped("(== q '(a (sym b)))")["laidOut"][0]["values"][0]["text"], "(a (sym b))");
}

TEST(Answers, AreTakenApartInEachDialect) {
  for (const char* query : {"(run* q (== q '(1)))", "(run* (q) (== q '(1)))"}) {
    for (const char* file : {";; relata: dialect trs2\n", ";; relata: dialect faster\n"}) {
      EXPECT_EQ(runTyped(query, file)["laidOut"][0]["values"][0]["text"], "(1)") << file << query;
    }
  }
}

TEST(Answers, AreBrokenIntoLines) {
  const std::pair<const char*, const char*> cases[] = {
      {"(lambda (x) (list (first-of-them x) (second-of-them x)))",
       "(lambda (x)\n  (list (first-of-them x)\n        (second-of-them x)))"},
      {"(one two three four five six seven eight nine . ten)",
       "(one two three four five six seven\n eight nine . ten)"},
  };
  for (const auto& [term, expected] : cases) {
    EXPECT_EQ(runTyped(std::string("(== q '") + term + ")")["laidOut"][0]["values"][0]["text"],
              expected);
  }
}

TEST(Answers, ShowNumeralsAsNumbers) {
  const std::pair<const char*, const char*> cases[] = {
      {"(0 1 1)", "6"},
      {"(s (s z))", "2"},
      {"(s s s . z)", "3"},
      {"((1) () (0 1))", "(1 0 2)"},
      {"(add (s z) x)", "(add 1 x)"},
      {"(1 0)", ""},
      {"(1 2)", ""},
      {"(s x)", ""},
      {"()", ""},
  };
  for (const auto& [term, expected] : cases) {
    const Json value = runTyped(std::string("(== q '") + term + ")")["laidOut"][0]["values"][0];
    EXPECT_EQ(value.value("withNumbers", ""), expected) << term;
  }
  EXPECT_THAT(pluck(runTyped("(pluso x y '(1))")["laidOut"][0]["values"], "withNumbers"),
              testing::UnorderedElementsAre("0", "1"));
}

TEST(Answers, AsATestPassInTheFilesOwnForm) {
  const std::string rackunit = "(check-equal? (run* (q) (== q 1)) '(1))\n";
  const std::tuple<std::string, const char*, const char*> cases[] = {
      {"", "(run* (q) (== q \"a\"))",
       "(test \"(== q \\\"a\\\")\"\n  (run* (q) (== q \"a\"))\n  '(\"a\"))\n"},
      {"", "(listo q)", "(test \"(listo q)\"\n  (run 3 (q) (listo q))\n  '(() (_.0) (_.0 _.1)))\n"},
      {rackunit, "(== q 2)", "(check-equal?\n (run* (q) (== q 2))\n '(2))\n"},
  };
  for (const auto& [file, query, expected] : cases) {
    const std::string test = runTyped(query, file)["asTest"];
    EXPECT_EQ(test, expected);
    EXPECT_EQ(Editor(format("{}‸{}", file, test)).ask("relata/runTests").at(0)["status"], "passed");
  }
}

}  // namespace
}  // namespace relata::lsp
