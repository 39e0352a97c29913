#include <gmock/gmock.h>

#include "lsp/editor.h"

namespace relata::lsp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Completion, OffersNothingWhereANameIsBeingBound) {
  for (const char* text :
       {"(define addo‸)", "(define addo‸", "(define (addo‸))", "(defrel (addo a‸))",
        "(defrel (r x) (fresh (a d‸)))", "(define r (lambda (l‸)))", "(run* (q‸))", "(run 1 (q‸))",
        "(run* q‸)", "(let ((a‸)))", "(let loop‸)", "(let loop ((a 1) (b‸ 2)) a)",
        "(defrel (r x) (matche (x) ((,a‸) succeed)))"}) {
    EXPECT_THAT(Editor(text).ask("textDocument/completion")["items"], IsEmpty()) << text;
  }
  for (const char* text :
       {"(define x ca‸)", "(defrel (r x) (ca‸))", "(let ((a ca‸)) a)", "(let ((a (ca‸))) a)",
        "(define (f count) (run co‸ (q) fail))", "(run* (cat) (project (ca‸) fail))"}) {
    EXPECT_THAT(Editor(text).ask("textDocument/completion")["items"], testing::Not(IsEmpty()))
        << text;
  }
}

TEST(SignatureHelp, StaysAwayFromABodyAndFromLaterLines) {
  const Json typing = {{"context", {{"triggerKind", 2}, {"isRetrigger", false}}}};
  for (const char* text : {"(defrel (r x)\n  ‸)", "(run* (q) (fresh (x) ‸))", "(defrel (r x ‸))",
                           "(run* (q) (conde (‸)))", "(run* (q) (appendo q\n ‸))"}) {
    EXPECT_EQ(Editor(text).ask("textDocument/signatureHelp", typing), nullptr) << text;
  }
  const char* help = "textDocument/signatureHelp";
  EXPECT_EQ(Editor("(run* (q)\n (appendo q ‸))").ask(help, typing)["activeParameter"], 1);
  EXPECT_EQ(Editor("(run* (q) (appendo q\n ‸))").ask(help)["activeParameter"], 1);
}

TEST(SignatureHelp, MarksOnlyAParameterThatIsThere) {
  const char* help = "textDocument/signatureHelp";
  EXPECT_EQ(Editor("(run* (q) (== q 1 2 ‸))").ask(help)["activeParameter"], 1);
  EXPECT_FALSE(Editor("(define (f) 1) (f ‸)").ask(help).contains("activeParameter"));
}

TEST(CodeActions, RunAndExplainForAClientWithoutLenses) {
  Editor editor(Editor::Setup{.capabilities = Json::object()});
  editor.type("main.scm", "(run* (q) (== ‸q 1))");
  const Json commands = editor.ask("textDocument/codeAction");
  ASSERT_THAT(pluck(commands, "command"), ElementsAre("relata.run", "relata.why"));
  editor.replyTo(editor.start("workspace/executeCommand", commands[0]));
  EXPECT_THAT(pluck(editor.takeAll("window/showMessage"), "params/message"),
              ElementsAre("1 answer · finished ⇒ (1)"));
  EXPECT_THAT(Editor("(run* (q) (== ‸q 1))").ask("textDocument/codeAction").dump(),
              testing::Not(HasSubstr("relata.run")));
}

TEST(CodeActions, AreCommandsForAClientThatDeclaresNoLiterals) {
  Editor editor(Editor::Setup{.capabilities = {{"workspace", {{"applyEdit", true}}}}});
  EXPECT_EQ(editor.offers()["codeActionProvider"], true);
  editor.type("main.scm", "(defrel (oneo x) (== x 1))\n(run* (q) (on‸oe q))\n");
  const Json commands = editor.ask("textDocument/codeAction");
  for (const Json& command : commands) {
    EXPECT_THAT(editor.offers()["executeCommandProvider"]["commands"],
                testing::Contains(command.at("command")));
  }
  editor.replyTo(editor.start("workspace/executeCommand", commands.at(0)));
  EXPECT_THAT(editor.edited(editor.takeAll("workspace/applyEdit").at(0)["params"]["edit"]),
              HasSubstr("(oneo q)"));
}

TEST(PlainFiles, AreLeftToAnotherServerAsTheSettingsSay) {
  const std::string plain = "#lang racket\n(define (f x)\n(ca‸ x))\n";
  Editor editor(Editor::Setup{});
  editor.type("main.rkt", plain);
  for (const char* method : {"textDocument/completion", "textDocument/formatting",
                             "textDocument/semanticTokens/full", "textDocument/documentSymbol"}) {
    EXPECT_EQ(editor.ask(method), nullptr) << method;
  }
  EXPECT_EQ(editor.ask("relata/status")["usesMiniKanren"], false);
  editor.type("main.rkt", plain + "(require minikanren)\n(run* (q) (== q 1))\n");
  EXPECT_THAT(editor.ask("textDocument/formatting"), testing::Not(IsEmpty()));

  Editor alone(Editor::Setup{.options = {{"plainFiles", {{"racket", true}}}}});
  alone.type("main.rkt", plain);
  EXPECT_THAT(alone.ask("textDocument/completion")["items"], testing::Not(IsEmpty()));
}

TEST(Status, NamesTheDialectAndTheFormsWithABody) {
  Editor editor(
      ";; relata: dialect trs2\n(define-syntax mine (syntax-rules () ((_ g) g)))\n(run* q fail)");
  const Json status = editor.ask("relata/status");
  EXPECT_EQ(status["dialect"], "trs2");
  EXPECT_THAT(status["bodyForms"].get<std::vector<std::string>>(),
              testing::AllOf(testing::IsSupersetOf({"fresh", "conde", "mine"}),
                             testing::Not(testing::Contains("if"))));
}

}  // namespace
}  // namespace relata::lsp
