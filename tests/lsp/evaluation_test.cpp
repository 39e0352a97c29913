#include <gmock/gmock.h>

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
      testing::StartsWith("**2 answers · finished**\n\n```scheme\n(() (1))\n((1) ())\n```"));
  EXPECT_THAT(hoverIn(joino + "(test \"t\" (‸run 25 (x y z) (joino x y z)) '())"),
              AllOf(HasSubstr("25 answers · limit reached"), HasSubstr("; and 5 more")));
  EXPECT_THAT(hoverIn("(‸run* (q) (project (q) (begin (display \"hi\\nho\") (== q (car 1)))))"),
              AllOf(HasSubstr("error"), HasSubstr("car"), HasSubstr("\nhi\nho\n")));
}

TEST(Hover, OnARelationShowsWhatIsKnownOfIt) {
  EXPECT_THAT(
      hoverIn(joino + "(run* (q) (‸joino q q q))"),
      AllOf(testing::StartsWith("```scheme\n(joino l s out)\n```\n\nJoins two lists.\n"),
            Not(HasSubstr("relata:")), HasSubstr("- Uses (must be ground): none\n- Defines"),
            HasSubstr("Mode `(in in out)`, declared: terminates"),
            HasSubstr("Mode `(out out in)`: terminates"), HasSubstr("Complete"),
            HasSubstr("(joino () _.0 _.0)")));
}

TEST(Hover, OnAVariableShowsTheGoalsThatDefineAndUseIt) {
  EXPECT_THAT(hoverIn("(run* (q)\n (fresh (x)\n  (== ‸x 1)\n  (project (x) (== q (+ x 1)))))"),
              testing::ContainsRegex(R"(Defined by.*\(== x 1\) ; line 3.*Used by.*line 4)"));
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
  EXPECT_THAT(answers, AllOf(HasSubstr("````scheme\n\"```"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(hoverIn(";; [x](command:y) <b>\n(defrel (‸r x) (== x 1))"),
              HasSubstr(R"(\[x\](command:y) \<b\>)"));
}

TEST(Hover, IsPlainForAClientWithoutMarkdown) {
  Editor editor(Editor::Setup{.capabilities = Json::object()});
  editor.type("main.scm", "(‸run* (q) (== q '<a>))");
  const Json contents = editor.ask("textDocument/hover")["contents"];
  EXPECT_EQ(contents["kind"], "plaintext");
  EXPECT_THAT(contents["value"].get<std::string>(),
              testing::StartsWith("1 answer · finished\n\n<a>"));
}

TEST(Run, TakesAPositionOrAQueryAndALimit) {
  Editor editor(joino + "(run 1 (x y) (joino x ‸y '(1 2)))");
  const Json first = editor.ask("relata/run");
  EXPECT_EQ(first["answers"], Json::array({"(() (1 2))"}));
  EXPECT_EQ(first["outcome"], "limit");
  EXPECT_EQ(editor.textOf(first["range"]), "(run 1 (x y) (joino x y '(1 2)))");
  EXPECT_EQ(editor.ask("relata/run", {{"limit", 9}})["answers"].size(), 3U);
  EXPECT_EQ(editor.ask("relata/run", {{"query", "(run* (q) (joino '(a) '(b) q))"}}),
            R"j({"answers": ["(a b)"], "outcome": "finished"})j"_json);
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
  EXPECT_THAT(goals, testing::UnorderedElementsAre("(== q 1)", "(== q 2)"));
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
              ElementsAre(Pair("Run", "1 answer (limit)\na"),
                          Pair("More answers", "2 answers (finished)\na\n\"[b] (command:c)\""),
                          Pair("Step", HasSubstr("(conde")), Pair("Why", HasSubstr("answer"))));
}

TEST(CodeLenses, LeaveTheirCommandsToAClientThatHasThem) {
  EXPECT_FALSE(Editor(Editor::Setup{.options = {{"clientCommands", true}}})
                   .offers()
                   .contains("executeCommandProvider"));
}

TEST(InlayHints, ShowFirstAnswersAndModes) {
  Editor editor(
      joino +
      "«(run* (q) (joino '(1) '(2) q))\n(run* (x) (fresh (y z) (== y '()) (joino x y z)))»");
  EXPECT_THAT(pluck(editor.ask("textDocument/inlayHint"), "label"),
              ElementsAre("(in in out)", "(? in ?)", "⇒ ((1 2))", "⇒ (() (_.0) (_.0 _.1) …)"));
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
