#include <gmock/gmock.h>

#include "lsp/editor.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Diagnostics, FollowIncrementalEditsInEachEncoding) {
  for (const auto& [encoding, column] : {std::pair("utf-8", 23), {"utf-16", 21}, {"utf-32", 20}}) {
    Editor editor(Editor::Setup{
        .capabilities = {{"general", {{"positionEncodings", {"latin-1", encoding}}}}}});
    EXPECT_EQ(editor.offers()["positionEncoding"], encoding);
    editor.type("main.scm", "\r\n(run* (q) (== '(😀) `(nope)))");
    EXPECT_THAT(editor.rules(), testing::Not(testing::Contains("unbound-name")));

    const auto at = [](int character) { return Json{{"line", 1}, {"character", character}}; };
    const Json insert = {{"range", {{"start", at(column + 1)}, {"end", at(column + 1)}}},
                         {"text", "?"}};
    const Json replace = {{"range", {{"start", at(column + 1)}, {"end", at(column + 2)}}},
                          {"text", ","}};
    editor.notify("textDocument/didChange",
                  {{"textDocument", {{"uri", editor.uri("main.scm")}, {"version", 1}}},
                   {"contentChanges", {insert, replace}}});
    const Json diagnostic = editor.diagnostics().at(0);
    EXPECT_EQ(diagnostic["code"], "unbound-name");
    EXPECT_EQ(diagnostic["range"], (Json{{"start", at(column + 2)}, {"end", at(column + 6)}}));
  }
}

TEST(Diagnostics, AnUnsavedBufferWinsOverTheDiskUntilItIsClosed) {
  Editor editor("(load \"lib.scm\")\n(run* (q) (r q))", {{"lib.scm", "(defrel (r x) (== x 1))"}});
  editor.type("apart.scm", "(run* (q) (== q 1))");
  EXPECT_THAT(editor.rules(), IsEmpty());
  editor.type("lib.scm", "(defrel (r x y) (== x y))");
  EXPECT_THAT(editor.rules(), ElementsAre("wrong-arity"));
  editor.close("lib.scm");
  EXPECT_THAT(editor.rules(), IsEmpty());
  EXPECT_THAT(editor.diagnostics("lib.scm"), IsEmpty());
}

TEST(Diagnostics, AnEditLeavesUnrelatedFilesAlone) {
  Editor editor("(run* (q) (== q 1))");
  editor.type("sub/apart.scm", "(run* (q) (== q 1))");
  editor.takeAll("textDocument/publishDiagnostics");
  editor.type("sub/apart.scm", "(run* (q) (== q 2))");
  EXPECT_THAT(pluck(editor.takeAll("textDocument/publishDiagnostics"), "params/uri"),
              ElementsAre(editor.uri("sub/apart.scm")));
}

TEST(Diagnostics, OfALongFileDrawOnAllOfIt) {
  std::string text;
  for (int n = 0; n < 2000; ++n) {
    text += "(defrel (number" + std::to_string(n) + "o x) (== x 'one))\n";
    if (n == 1000) text += "(defrel (fartheresto x) (== x 1))\n";
  }
  Editor editor(text);
  EXPECT_THAT(editor.rules(), IsEmpty());
  editor.type("main.scm", text + "(run* (q) (farthersto q))");
  EXPECT_THAT(editor.diagnostics().at(0)["message"].get<std::string>(), HasSubstr("`fartheresto`"));
}

TEST(Diagnostics, FollowWatchedFiles) {
  Editor editor(Editor::Setup{
      .capabilities =
          R"({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}})"_json});
  EXPECT_THAT(Json(editor.takeAll("client/registerCapability")).dump(), HasSubstr("relata.toml"));
  editor.type("main.scm", "(load \"lib.scm\")\n(run* (q) (r q))");
  EXPECT_THAT(editor.rules(), ElementsAre("missing-import"));
  editor.disk().write("/project/lib.scm", "(defrel (r x) (== x 1))");
  const Json created = {{"uri", editor.uri("lib.scm")}, {"type", 1}};
  editor.notify("workspace/didChangeWatchedFiles", {{"changes", Json::array({created})}});
  EXPECT_THAT(editor.rules(), IsEmpty());
}

TEST(Diagnostics, PlainSchemeGetsNone) {
  Editor editor("(define (f x) (nowhere x y)");
  EXPECT_THAT(editor.diagnostics(), IsEmpty());
  EXPECT_THAT(editor.ask("textDocument/codeLens"), IsEmpty());
}

TEST(Diagnostics, CarryRelatedPlacesAndALinkToTheRule) {
  const std::string text = "(run* (q)\n  (== q 1)\n  (== q 2))";
  const testing_support::Sandbox bundledFiles;
  Editor editor(Editor::Setup{.cacheFolder = bundledFiles.path("s")});
  editor.type("main.scm", text);
  const Json diagnostic = editor.diagnostics().at(0);
  EXPECT_EQ(diagnostic["severity"], 2);
  EXPECT_THAT(editor.textOf(diagnostic.at("relatedInformation").at(0)["location"]["range"]),
              testing::StartsWith("(== q"));
  const std::string link = diagnostic.at("codeDescription")["href"];
  EXPECT_THAT(testing_support::contentsOf(link.substr(7)), HasSubstr("always-fails"));

  Editor basic(
      Editor::Setup{.capabilities = Json::object(), .cacheFolder = bundledFiles.path("s")});
  basic.type("main.scm", text);
  const Json plain = basic.diagnostics().at(0);
  EXPECT_FALSE(plain.contains("relatedInformation") || plain.contains("codeDescription"));
  EXPECT_THAT(plain["message"].get<std::string>(), HasSubstr("\nline "));
}

TEST(Diagnostics, AreNotPushedToAClientThatPullsThem) {
  Editor editor(Editor::Setup{.capabilities = R"({"textDocument": {"diagnostic": {}},
                                     "workspace": {"diagnostics": {"refreshSupport": true}}})"_json});
  editor.type("lib.scm", "(defrel (r x) (== x 1))");
  editor.type("main.scm", "(load \"lib.scm\")\n(run* (q) (r q q))");
  const Json report = editor.ask("textDocument/diagnostic");
  EXPECT_THAT(pluck(report["items"], "code"), ElementsAre("wrong-arity"));
  const Json again = editor.here({{"previousResultId", report["resultId"]}});
  EXPECT_EQ(editor.ask("textDocument/diagnostic", again)["kind"], "unchanged");

  editor.takeAll("workspace/diagnostic/refresh");
  editor.type("lib.scm", "(defrel (r x y) (== x 1) (== y 1))");
  EXPECT_EQ(editor.takeAll("workspace/diagnostic/refresh").size(), 1U);
  EXPECT_EQ(editor.ask("textDocument/diagnostic", again)["items"], Json::array());
  EXPECT_THAT(editor.takeAll("textDocument/publishDiagnostics"), IsEmpty());
}

TEST(Diagnostics, ShowTheFaultsOfTheConfigurationAndHonourItsExclusions) {
  workspace::ProjectSettings project{.configuration =
                                         std::make_shared<SourceFile>("/project/relata.toml", "x")};
  project.faults.push_back(
      {"configuration", Severity::Error, {project.configuration.get(), 0, 1}, "no"});
  Editor editor(Editor::Setup{.projectOf = [&](const std::string&) { return project; }});
  editor.type("main.scm", "(run* (q) (nope q))");
  EXPECT_THAT(editor.rules("relata.toml"), ElementsAre("configuration"));
  EXPECT_THAT(editor.rules(), ElementsAre("unbound-name"));

  project = {.excluded = true};
  editor.notify("textDocument/didSave", editor.here());
  EXPECT_THAT(editor.rules("relata.toml"), IsEmpty());
  EXPECT_THAT(editor.rules(), IsEmpty());
}

TEST(Settings, AreFetchedPushedAndChecked) {
  Editor editor(Editor::Setup{.capabilities = R"({"workspace": {"configuration": true}})"_json});
  editor.type("main.scm", "(run* (q) (fresh (x) (== q `(,x))))");
  EXPECT_THAT(editor.rules(), IsEmpty());
  editor.answer(editor.takeAll("workspace/configuration").at(0), R"([{"strict": true}])"_json);
  EXPECT_THAT(editor.rules(), ElementsAre("incomplete"));

  editor.notify("workspace/didChangeConfiguration", R"({"settings": {"relata":
      {"dialect": "trs2", "run": {"timeoutMs": "soon"}, "codeLens": {"queries": false}}}})"_json);
  EXPECT_THAT(editor.rules(), IsEmpty());
  EXPECT_EQ(editor.ask("relata/run")["answers"], Json::array({"((_0))"}));
  EXPECT_THAT(editor.ask("textDocument/codeLens"), IsEmpty());
  EXPECT_THAT(pluck(editor.takeAll("window/showMessage"), "params/message"),
              ElementsAre(HasSubstr("relata.run.timeoutMs must be")));
}

Json actionsOfKind(Editor& editor, const std::string& kind) {
  return editor.ask("textDocument/codeAction", {{"context", {{"only", Json::array({kind})}}}});
}

TEST(CodeActions, MendOrSilenceADiagnostic) {
  Editor editor("(defrel (oneo x) (== x 1))\n(run* (q) (on‸oe q))\n");
  const Json actions = actionsOfKind(editor, "quickfix");
  ASSERT_EQ(actions.size(), 2U);
  EXPECT_EQ(actions[0]["diagnostics"], editor.diagnostics());
  EXPECT_THAT(editor.edited(actions[0]["edit"]), HasSubstr("(run* (q) (oneo q))"));
  editor.type("main.scm", editor.edited(actions[1]["edit"]));
  EXPECT_THAT(editor.rules(), IsEmpty());
}

TEST(CodeActions, ApplyAllSafeFixesOnlyWhenAsked) {
  Editor editor(
      "; first\n(run* (q) (fresh (x y) (== q 1) (== y 2)))\n"
      "(run* (q) (fresh (x y) (== q y) (== y 2)))\n; last\n");
  EXPECT_THAT(pluck(editor.ask("textDocument/codeAction"), "kind"), IsEmpty());
  const Json edit = actionsOfKind(editor, "source.fixAll").at(0)["edit"];
  EXPECT_EQ(editor.edited(edit),
            "; first\n(run* (q) (fresh (y) (== q 1) (== y 2)))\n"
            "(run* (q) (fresh (y) (== q y) (== y 2)))\n; last\n");
}

TEST(CodeActions, RewriteARelationWithoutChangingItsAnswers) {
  Editor editor("(defrel (‸r x y)\n  (conde ((== x 1)) ((== x 2)))\n  (== y x))\n");
  const Json query = {{"query", "(run* (x y) (r x y))"}};
  const Json answers = editor.ask("relata/run", query)["answers"];
  const Json actions = actionsOfKind(editor, "refactor");
  const std::string normal = editor.edited(actions.at(0)["edit"]);
  const std::string declared = editor.edited(actions.at(2)["edit"]);
  EXPECT_THAT(normal, testing::ContainsRegex(R"(conde.*== y.*== y)"));
  EXPECT_THAT(declared, testing::StartsWith(";; relata: mode (out out)\n(defrel"));
  editor.type("main.scm", normal);
  EXPECT_EQ(editor.ask("relata/run", query)["answers"], answers);
}

TEST(CodeActions, ExtractGoalsWithTheVariablesThatTheyUse) {
  const std::pair<const char*, const char*> cases[] = {
      {";; About r.\n(defrel (r a b)\n  (fresh (c)\n   « (== c `(b ,a))\n    (fresh (d) (== d "
       "c))»))\n",
       "(defrel (extractedo a c)\n  (== c `(b ,a))\n  (fresh (d) (== d c)))\n\n"
       ";; About r.\n(defrel (r a b)\n  (fresh (c)\n    (extractedo a c)))\n"},
      {"(define extractedo 1)\r\n(run* (q) «(== q 1) (== q extractedo)»)",
       "(define extractedo 1)\r\n(define (extracted2o q)\r\n  (fresh ()\r\n"
       "    (== q 1) (== q extractedo)))\r\n\r\n(run* (q) (extracted2o q))"},
  };
  for (const auto& [text, expected] : cases) {
    Editor editor(text);
    EXPECT_EQ(editor.edited(actionsOfKind(editor, "refactor.extract").at(0)["edit"]), expected);
  }
  for (const char* text : {"(run* (q) (== «q 1»))", "(run* (q) «(== q 1) (==» q 1))",
                           "(run* (q) (conda («(== q 1) (== q 2)») ((== q 3))))",
                           "(let ((n 1)) (run* (q) «(== q (begin (set! n 2) n))»))"}) {
    Editor editor(text);
    EXPECT_THAT(actionsOfKind(editor, "refactor.extract"), IsEmpty()) << text;
  }
}

TEST(Formatting, IndentsANewLineButNotInsideAString) {
  const std::pair<const char*, const char*> cases[] = {
      {"(run* (q)\n  (fresh (x)\n  ‸", "(run* (q)\n  (fresh (x)\n    "},
      {"(run* (q)\n      ‸(== q 1))", "(run* (q)\n  (== q 1))"},
      {"(display \"a\n\t‸b\")", "(display \"a\n\tb\")"},
  };
  for (const auto& [text, expected] : cases) {
    Editor editor(text);
    EXPECT_EQ(editor.edited(editor.ask("textDocument/onTypeFormatting")), expected);
  }
}

TEST(Formatting, IndentsTheFileOrTheSelectedLines) {
  Editor editor("(run* (q)\r\n«(== q 1)\r\n»(== q 1))\r\n");
  EXPECT_EQ(editor.edited(editor.ask("textDocument/formatting")),
            "(run* (q)\r\n  (== q 1)\r\n  (== q 1))\r\n");
  EXPECT_EQ(editor.edited(editor.ask("textDocument/rangeFormatting")),
            "(run* (q)\r\n  (== q 1)\r\n(== q 1))\r\n");
}

}  // namespace
}  // namespace relata::lsp
