#include <gmock/gmock.h>

#include "base/text.h"
#include "lsp/editor.h"

namespace relata::lsp {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const std::string joino = R"(;; Joins two lists.
;; relata: mode (in in out)
(defrel (joino l s out)
  (conde
    ((== l '()) (== s out))
    ((fresh (a d rest)
       (== l `(,a . ,d))
       (== out `(,a . ,rest))
       (joino d s rest)))))
)";

std::string hoverIn(const std::string& text, int timeoutMs = 20'000) {
  Editor editor(Editor::Setup{.options = {{"hover", {{"timeoutMs", timeoutMs}}}}});
  editor.type("main.scm", text);
  const Json hover = editor.ask("textDocument/hover");
  return hover.is_null() ? "" : hover["contents"]["value"];
}

TEST(Hover, OnAQueryShowsItsAnswersAndOutcome) {
  EXPECT_THAT(
      hoverIn(joino + "(ru‸n* (x y) (joino x y '(1)))"),
      testing::StartsWith(
          "**2 answers · finished**\n\n```scheme\nx = ()   y = (1)\nx = (1)   y = ()\n```"));
  EXPECT_THAT(hoverIn(joino + "(test \"t\" (‸run 25 (x y z) (joino x y z)) '())"),
              AllOf(HasSubstr("25 answers · there may be more"), HasSubstr("; and "),
                    Not(HasSubstr("ncomplete"))));
  EXPECT_THAT(hoverIn("(‸run* (q) (project (q) (begin (display \"hi\\nho\") (== q (car 1)))))"),
              AllOf(HasSubstr("error"), HasSubstr("car"), HasSubstr("\nhi\nho\n")));
}

TEST(Hover, OnARelationLeadsWithItsCommentAndSamples) {
  EXPECT_EQ(hoverIn(joino + "(run* (q) (‸joino q q q))"), R"(```scheme
(joino l s out) : ((list-of any) (list-of any) (list-of any))
```

Joins two lists.

These calls succeed:

```scheme
(joino '() '(a) '(a))
(joino '(a) '(b) '(a b))
(joino '(a b) '(c) '(a b c))
```

---

- Given `l` and `s`, as declared, it finds `out`, and always ends.
- Given `out`, it finds `l` and `s`, and always ends.
- Given `l`, it always ends.)");
}

TEST(Hover, OnARelationSaysWhatItNeedsAndLacks) {
  const std::pair<const char*, const char*> cases[] = {
      {"(defrel (‸r n m) (project (n) (== m (+ n 1))))", "It needs `n` to be known"},
      {"(defrel (‸r x) (== x 1) (== x 2))", "It always fails"},
      {"(defrel (‸r x) (conde ((== x 'z)) ((fresh (y) (== x `(s ,y)) (r y)))))",
       "With nothing given, it finds `x`, but never ends."},
      {"(defrel (‸r x y) (numbero x) (symbolo y))", "(r 1 'a)"},
      {"(run* (q) (‸pluso q q q))", "Bundled with Relata"},
      {"(run* (q) (‸pluso q q q))", "(pluso '(1) '() '(1))"},
  };
  for (const auto& [text, expected] : cases) EXPECT_THAT(hoverIn(text), HasSubstr(expected));
}

TEST(Hover, ShowsNoSampleThatFailsOnceItHasValues) {
  EXPECT_THAT(hoverIn("(defrel (‸r x y) (conda ((== x 1) (== y 2)) ((== y 3))) (== x x))\n"),
              HasSubstr("(r 1 2)"));
  EXPECT_THAT(hoverIn("(defrel (‸r x) (project (x) (if (symbol? x) fail succeed)))"),
              Not(HasSubstr("These calls")));
}

TEST(Hover, OnAVariableShowsTheGoalsThatDefineAndUseIt) {
  EXPECT_THAT(
      hoverIn("(run* (q)\n (fresh (x)\n  (== ‸x 1)\n  (project (x) (== q (+ x 1)))))"),
      testing::ContainsRegex(R"(gets its value from.*\(== x 1\) ; line 3.*is used by.*line 4)"));
}

TEST(Hover, DescribesBuiltInFormsAndNothingThatItDoesNotKnow) {
  EXPECT_THAT(hoverIn("(run* (q) (‸fresh (x) (== q x)))"), HasSubstr("(fresh (x ...) goal ...)"));
  EXPECT_THAT(hoverIn("(define k 5) (run* (q) (== q ‸k))"), HasSubstr("(define k 5)"));
  EXPECT_EQ(hoverIn("(run* (q) (‸nope q))"), "");
  EXPECT_EQ(hoverIn("(run* (q) (== q '‸run*))"), "");
  EXPECT_EQ(hoverIn("(define (‸f x) x)"), "");
}

TEST(Hover, KeepsTheUsersTextAsText) {
  const std::string hostile = "```\\n[x](command:y) <b>\\x1b;[2J";
  const std::string answers = hoverIn("(‸run* (q) (== q \"" + hostile + "\"))");
  EXPECT_THAT(answers, AllOf(HasSubstr("````scheme\nq = \"```"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(hoverIn(";; [x](command:y) <b>\n(defrel (‸r x) (== x 1))"),
              HasSubstr(R"(\[x\](command:y) \<b\>)"));
}

TEST(Hover, IsPlainForAClientWithoutMarkdown) {
  Editor editor(Editor::Setup{.capabilities = Json::object()});
  editor.type("main.scm", "(‸run* (q) (== q '<a>))");
  const Json contents = editor.ask("textDocument/hover")["contents"];
  EXPECT_EQ(contents["kind"], "plaintext");
  EXPECT_THAT(contents["value"].get<std::string>(),
              testing::StartsWith("1 answer · finished\n\nq = <a>"));
}

TEST(Run, TakesAPositionOrAQueryAndALimit) {
  Editor editor(joino + "(run 1 (x y) (joino x ‸y '(1 2)))");
  const Json first = editor.ask("relata/run");
  EXPECT_EQ(first["answers"], Json::array({"(() (1 2))"}));
  EXPECT_EQ(first["outcome"], "limit");
  EXPECT_EQ(editor.textOf(first["range"]), "(run 1 (x y) (joino x y '(1 2)))");
  EXPECT_EQ(editor.ask("relata/run", {{"limit", 9}})["answers"].size(), 3U);
  EXPECT_EQ(editor.ask("relata/run", {{"query", "(run* (q) (joino '(a) '(b) q))"}}),
            R"j({"answers": ["(a b)"], "engine": "native", "outcome": "finished",
                "summary": "1 answer · finished"})j"_json);
}

TEST(Run, KeepsTheAnswersFoundBeforeTheBudget) {
  Editor editor(
      "(defrel (r x) (conde ((== x 1)) ((loop 0))))\n"
      "(defrel (loop n) (fresh () (loop (+ n 1))))\n‸(run* (q) (r q))");
  const Json result = editor.ask("relata/run", {{"timeoutMs", 200}});
  EXPECT_EQ(result["answers"], Json::array({"1"}));
  EXPECT_EQ(result["outcome"], "budget");
}

TEST(Run, WorksOnAFileThatIsNotOpenAndRefusesWhatIsNoQuery) {
  Editor editor("(define ‸x 1)", {{"saved.scm", "(run* (q) (== q 1))"}});
  const Json start = {{"line", 0}, {"character", 0}};
  const auto in = [&](const char* name) {
    return Json{{"textDocument", {{"uri", editor.uri(name)}}}, {"position", start}};
  };
  EXPECT_EQ(editor.ask("relata/run", in("saved.scm"))["answers"], Json::array({"1"}));
  EXPECT_EQ(editor.errorOf("relata/run", in("absent.scm"))["code"], -32803);
  EXPECT_EQ(editor.errorOf("relata/run")["message"], "There is no query here.");
  EXPECT_EQ(editor.errorOf("relata/run", {{"query", "(+ 1 2)"}})["code"], -32803);
  EXPECT_EQ(editor.errorOf("relata/run", {{"strategy", "luck"}})["code"], -32602);
}

const std::string contradiction = "(‸run* (q)\n  (== q 1)\n  (== q 2))";
const std::string leftRecursion =
    "(defrel (r n) (conde ((== n 'z)) ((fresh (m) (r m) (== n `(s ,m))))))\n(‸run* (q) (r '(s z)))";

TEST(Why, NamesTheGoalsInConflict) {
  Editor editor(contradiction);
  const Json why = editor.ask("relata/why");
  std::vector<std::string> goals;
  for (const Json& note : why["notes"]) {
    if (note.contains("location")) goals.push_back(editor.textOf(note["location"]["range"]));
  }
  EXPECT_THAT(goals, testing::IsSupersetOf({"(== q 1)", "(== q 2)"}));
  EXPECT_THAT(hoverIn(contradiction), AllOf(HasSubstr("No answers · finished"),
                                            HasSubstr("(line 2)"), HasSubstr("(line 3)")));
}

TEST(Why, TheHoverOfAnEndlessQueryNamesTheCallAndAStrategyThatEnds) {
  EXPECT_THAT(hoverIn(leftRecursion, 1500), AllOf(HasSubstr("1 answer"), HasSubstr("(r m)"),
                                                  testing::ContainsRegex("ednf|planned")));
}

TEST(Steps, GoFromTheNormalFormToTheEnd) {
  Editor editor(joino + "(‸run* (x y) (joino x y '(1)))");
  const Json first = editor.ask("relata/steps", {{"steps", 1}});
  EXPECT_EQ(first["steps"].size(), 2U);
  EXPECT_FALSE(first.contains("outcome"));

  const Json all = editor.ask("relata/steps", {{"steps", 100}});
  std::vector<std::string> answers;
  for (const Json& step : all["steps"])
    answers.insert(answers.end(), step["answers"].begin(), step["answers"].end());
  EXPECT_THAT(answers, ElementsAre("(() (1))", "((1) ())"));
  EXPECT_EQ(all["outcome"], "finished");
  const Json& call = all["steps"][0]["conjunctions"].at(0).at(0);
  EXPECT_EQ(editor.textOf(call["location"]["range"]), "(joino x y '(1))");
  EXPECT_EQ(editor.ask("relata/run", {{"strategy", "ednf"}})["answers"], Json(answers));
}

TEST(Queries, LeaveOutThoseThatNeedAnArgument) {
  Editor editor("(define (f n) (run n (q) (== q 1)))\n(define (g) (run 1 (q)\n  (== q 2)))");
  EXPECT_THAT(pluck(editor.ask("relata/queries"), "text"), ElementsAre("(run 1 (q) (== q 2))"));
}

const std::string twoTests =
    "(test \"good\" (run* (q) (== q 1)) '(1))\n(test \"bad\" (run* (q) (== q 1)) ‸'(2))\n";

TEST(Tests, AreListedAndRun) {
  Editor editor(twoTests, {{"more.scm", "(test \"far\" (run* (q) fail) '())"}});
  const Json listed = editor.ask("relata/tests");
  EXPECT_THAT(pluck(listed, "title"), ElementsAre("good", "bad"));
  EXPECT_THAT(pluck(editor.ask("relata/tests", {{"textDocument", nullptr}}), "title"),
              ElementsAre("good", "bad", "far"));
  EXPECT_THAT(pluck(editor.ask("relata/runTests", {{"position", nullptr}}), "status"),
              ElementsAre("passed", "failed"));
  const Json result = editor.ask("relata/runTests").at(0);
  EXPECT_EQ(result["location"], listed[1]["location"]);
  EXPECT_EQ(result["expected"], "(2)");
  EXPECT_EQ(result["actual"], "(1)");
}

/// Runs each lens as a client without commands of its own would: its title, and the message shown.
std::vector<std::pair<std::string, std::string>> clickEachLens(Editor& editor) {
  std::vector<std::pair<std::string, std::string>> shown;
  for (const Json& lens : editor.ask("textDocument/codeLens")) {
    const Json command =
        editor.replyTo(editor.start("codeLens/resolve", lens))["result"]["command"];
    EXPECT_THAT(editor.offers()["executeCommandProvider"]["commands"],
                testing::Contains(command["command"]));
    editor.replyTo(editor.start("workspace/executeCommand", command));
    shown.emplace_back(command["title"],
                       editor.takeAll("window/showMessage").at(0)["params"]["message"]);
  }
  return shown;
}

TEST(CodeLenses, SayWhetherTestsPass) {
  Editor editor(Editor::Setup{
      .options = R"({"codeLens": {"queries": false}, "hover": {"timeoutMs": 20000}})"_json});
  editor.type("main.scm", twoTests);
  EXPECT_THAT(clickEachLens(editor),
              ElementsAre(testing::Pair("✓ Passed", "good: passed"),
                          testing::Pair("✗ Failed", "bad: failed\nexpected: (2)\nactual: (1)")));
}

TEST(CodeLenses, RunStepAndExplainAQuery) {
  using testing::Pair;
  Editor editor("(run 1 (q) (conde ((== q 'a)) ((== q \"[b](command:c)\"))))");
  EXPECT_THAT(clickEachLens(editor),
              ElementsAre(Pair("Run", "1 answer · there may be more ⇒ (a)"),
                          Pair("More answers", "2 answers · finished ⇒ (a \"[b] (command:c)\")"),
                          Pair("Step", HasSubstr("(conde")), Pair("Why", HasSubstr("answer"))));
}

TEST(CodeLenses, LeaveTheirCommandsToAClientThatHasThem) {
  EXPECT_FALSE(Editor(Editor::Setup{.options = {{"clientCommands", true}}})
                   .offers()
                   .contains("executeCommandProvider"));
}

TEST(InlayHints, ShowAModeOnlyWhereACallFindsSomethingFromSomething) {
  Editor found("«" + joino + "»(run* (q) (joino '(1) '(2) q))");
  EXPECT_THAT(pluck(found.ask("textDocument/inlayHint"), "label"), ElementsAre("finds rest"));
  Editor unknown("«(defrel (r x y) (fresh (z) (appendo x y z)))»\n(run 1 (x y) (r x y))");
  EXPECT_THAT(unknown.ask("textDocument/inlayHint"), testing::IsEmpty());
}

TEST(InlayHints, TellHowAQueryEnds) {
  const std::string five = "(membero q '(1 2 3 4 5))";
  const std::pair<std::string, std::string> cases[] = {
      {"(run* (q) (joino '(1) '(2) q))", "⇒ ((1 2))"},
      {"(run* (q) " + five + ")", "5 answers ⇒ (1 2 3 …)"},
      {"(run 2 (q) " + five + ")", "cut short at 2 ⇒ (1 2)"},
      {"(run* (q) (conde (" + five + ") ((loop))))", "never ends ⇒ (1 2 3 …)"},
      {"(run* (q) (conde ((== q 1)) ((count 0))))", "still searching ⇒ (1)"},
      {"(run* (q) (== q (car 1)))", "error: car"},
  };
  for (const auto& [query, expected] : cases) {
    const bool ends =
        expected.find("never") == std::string::npos && expected.find("still") == std::string::npos;
    Editor editor(Editor::Setup{.options = {{"hover", {{"timeoutMs", ends ? 60'000 : 3000}}}}});
    editor.type("main.scm",
                format("{}(defrel (loop) (fresh () (loop)))\n"
                       "(defrel (count n) (fresh () (if (< n 0) fail (count (+ n 1)))))\n«{}»",
                       joino, query));
    const std::string label = editor.ask("textDocument/inlayHint").at(0)["label"];
    EXPECT_EQ(expected.starts_with("error") ? label.substr(0, expected.size()) : label, expected);
  }
}

TEST(InlayHints, NeverShowTheAnswersOfAGuessedDialectAsExact) {
  Editor editor("«(run* (q) (condi ((== q 1)) (else fail)))»");
  EXPECT_THAT(pluck(editor.ask("textDocument/inlayHint"), "label"), ElementsAre("≈ (1)"));
  EXPECT_TRUE(editor.ask("relata/run").contains("inexact"));
}

TEST(Graph, IsOfCallsOrOfOneRelation) {
  Editor editor(joino + "(defrel (‸r x) (joino x x x))");
  const Json calls = editor.ask("relata/graph", {{"position", nullptr}});
  EXPECT_THAT(pluck(calls["nodes"], "label"), ElementsAre("joino", "r"));
  EXPECT_THAT(calls["edges"], testing::Contains(R"({"from": 0, "to": 0, "onCycle": true})"_json));
  EXPECT_THAT(pluck(editor.ask("relata/graph")["nodes"], "kind"), testing::Contains("variable"));
}

}  // namespace
}  // namespace relata::lsp
