#include <gmock/gmock.h>

#include "lsp/editor.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The cursor is all that the server is told; the range marks are what it must find.
void expectMarks(const std::string& method, const std::string& text) {
  Editor editor(onlyCursor(text));
  EXPECT_EQ(editor.marked(editor.ask(method)), withoutCursor(text)) << method;
}

TEST(References, FollowScopesAndPassOverData) {
  for (const char* text : {
           "(run* («q») (== «‸q» 'q) (fresh (q) (== q 1)) (== `(q ,«q» . ,«q») \"q\"))",
           "(run* (q) (fresh («x») (== «x» 1) (project («x») (== q (+ «x‸» 1)))))",
           "(defrel («‸r» x) (conde ((== x 'r)) ((«r» x)))) ; r\n(run 1 (q) («r» q))",
           "(defrel (r l) (matche l ((,«a» . ,d) (== «‸a» 'a)) ((,a) (== a 1))))",
           "(define «r» 1) (define «r» 2) (run* (q) (== q «‸r»))",
           "(define-syntax «m» (syntax-rules () ((_ x) (== x 1))))\n(run* (q) («‸m» q))",
           ("(defrel («r» x) (== x 1))\n"
            "(define-syntax m (syntax-rules () ((_ x) («r» x))))\n(run* (q) (m q) («‸r» q))"),
           ("(define-syntax m (syntax-rules () ((_ g) (fresh (x) g))))\n"
            "(run* («x») (m (== «‸x» 1)))"),
           "(defrel (r «😀») (== \"😀\" «‸😀»))",
           "(defrel (r «x»)\n  (fresh (y)\n    (== «‸x» y)\n\n(defrel (s x) (r x))",
       }) {
    expectMarks("textDocument/references", text);
    expectMarks("textDocument/documentHighlight", text);
  }
}

TEST(Definition, GoesToTheBinding) {
  for (const char* text : {
           "(run* (x) (fresh («x») (== ‸x 1)))",
           "(defrel («r» x) (== x 1)) (run* (q) (r‸ q))",
           "(run* («x») (project (‸x) (== x 1)))",
           "(run* (q) (== q '‸q))",
           "(run* (q) (‸== q 1))",
       }) {
    expectMarks("textDocument/definition", text);
  }
}

TEST(Definition, OpensImportsAndBundledRelations) {
  const testing_support::Sandbox bundledFiles;
  Editor editor(Editor::Setup{.files = {{"lib.scm", "(defrel (r x) (== x 1))"}},
                              .cacheFolder = bundledFiles.path("s")});
  editor.type("main.scm", "(load \"l‸ib.scm\")");
  EXPECT_THAT(pluck(editor.ask("textDocument/definition"), "uri"),
              ElementsAre(editor.uri("lib.scm")));

  editor.type("main.scm", "(run* (q) (‸appendo q q '()))");
  const Json place = editor.ask("textDocument/definition").at(0);
  const SourceFile copy("", testing_support::contentsOf(place["uri"].get<std::string>().substr(7)));
  EXPECT_THAT(std::string(copy.lineText(place["range"]["start"]["line"])), HasSubstr("appendo"));
}

const std::map<std::string, std::string> libraryAndUsers = {
    {"lib.scm", "(defrel (oneo x) (== x 1))"},
    {"user.scm",
     "(load \"lib.scm\")\n(defrel (twoo x) (oneo x))\n(run* (q) (oneo q) (== q 'oneo))"},
    {"other.scm", "(defrel (oneo x) (== x 2))\n(run* (q) (oneo q))"},
};

TEST(Rename, ReachesEveryFileThatMeansTheSameRelation) {
  Editor editor("(load \"lib.scm\")\n(run* (q) (one‸o q))", libraryAndUsers);
  const Json edit = editor.ask("textDocument/rename", {{"newName", "unito"}});
  EXPECT_EQ(editor.edited(edit), "(load \"lib.scm\")\n(run* (q) (unito q))");
  EXPECT_EQ(editor.edited(edit, "lib.scm"), "(defrel (unito x) (== x 1))");
  EXPECT_EQ(editor.edited(edit, "user.scm"),
            "(load \"lib.scm\")\n(defrel (twoo x) (unito x))\n(run* (q) (unito q) (== q 'oneo))");
  EXPECT_EQ(edit["changes"].size(), 3U);
}

TEST(Rename, KeepsTheAliasesAndPrefixesOfImports) {
  const std::string head = "#lang racket\n(require minikanren)\n";
  Editor editor(Editor::Setup{
      .files = {
          {"a.rkt", head + "(require (prefix-in l: \"lib.rkt\")) (run* (q) (l:oneo q))"},
          {"b.rkt", head + "(require (rename-in \"lib.rkt\" [oneo my-oneo])) my-oneo"},
      }});
  editor.type("lib.rkt", head + "(provide oneo) (define (‸oneo x) (== x 1))");
  const Json edit = editor.ask("textDocument/rename", {{"newName", "u"}});
  EXPECT_EQ(editor.edited(edit, "lib.rkt"), head + "(provide u) (define (u x) (== x 1))");
  EXPECT_EQ(editor.edited(edit, "a.rkt"),
            head + "(require (prefix-in l: \"lib.rkt\")) (run* (q) (l:u q))");
  EXPECT_EQ(editor.edited(edit, "b.rkt"),
            head + "(require (rename-in \"lib.rkt\" [u my-oneo])) my-oneo");

  editor.type("b.rkt", head + "(require (rename-in \"lib.rkt\" [oneo my-oneo])) ‸my-oneo");
  const Json alias = editor.ask("textDocument/rename", {{"newName", "u"}});
  EXPECT_EQ(editor.edited(alias, "b.rkt"), head + "(require (rename-in \"lib.rkt\" [oneo u])) u");
  EXPECT_EQ(alias["changes"].size(), 1U);
}

TEST(Rename, RefusesAnAliasThatAnotherFileChose) {
  Editor editor(
      "(require \"lib.rkt\") (run* (q) (‸outer q))",
      {{"lib.rkt", "#lang racket\n(provide (rename-out [inner outer])) (define inner 1)"}});
  EXPECT_EQ(editor.errorOf("textDocument/rename", {{"newName", "u"}})["code"], -32803);
}

TEST(Rename, ReachesTheSubmodulesOfAnImportOutsideTheWorkspace) {
  const std::string head = "#lang racket\n(require minikanren)\n";
  Editor editor(Editor::Setup{
      .files = {{"../far/lib.rkt", head + "(provide r) (define (r x) succeed) (module+ main r)"}},
      .rootUri = "file:///project/near"});
  editor.type("main.rkt", head + "(require \"../far/lib.rkt\") ‸r");
  const Json changes = editor.ask("textDocument/rename", {{"newName", "u"}})["changes"];
  EXPECT_EQ(changes.at("file:///project/far/lib.rkt").size(), 3U);
}

TEST(Rename, RefusesWhatWouldChangeTheProgram) {
  const std::tuple<const char*, const char*, const char*> cases[] = {
      {"(run* (‸q) (fresh (x) (== q x)))", "x", "would change"},
      {"(run* (q) (fresh (‸x) (== q x)))", "q", "would change"},
      {"(defrel (‸r x) (== x 1)) (defrel (s x) (== x 2))", "s", "would change"},
      {"(defrel (‸r x) (appendo x x x))", "appendo", "would change"},
      {"(run* (‸q) (conde ((== q 1))))", "conde", "would change"},
      {"(run* (‸q) (== q 1))", "a b", "is not a name"},
      {"(run* (‸q) (== q 1))", "12", "is not a name"},
      {"(run* (q) (‸appendo q q q))", "x", "is built in"},
      {"(run* (q) (‸nowhere q))", "x", "is not defined"},
      {"(run* (q) (== q ‸1))", "x", "no name"},
  };
  for (const auto& [text, name, reason] : cases) {
    const Json error = Editor(text).errorOf("textDocument/rename", {{"newName", name}});
    EXPECT_EQ(error["code"], -32803);
    EXPECT_THAT(error["message"].get<std::string>(), HasSubstr(reason)) << text;
  }
}

TEST(Rename, NamesTheVersionOfEachOpenFileWhenTheClientChecksIt) {
  Editor editor(Editor::Setup{
      .files = libraryAndUsers,
      .capabilities = R"({"workspace": {"workspaceEdit": {"documentChanges": true}}})"_json});
  editor.type("lib.scm", "(defrel (‸oneo x) (== x 1))");
  const Json changes = editor.ask("textDocument/rename", {{"newName", "u"}})["documentChanges"];
  ASSERT_EQ(changes.size(), 2U);
  EXPECT_EQ(changes[0]["textDocument"]["version"], 1);
  EXPECT_EQ(changes[1]["textDocument"]["version"], nullptr);
  EXPECT_EQ(editor.ask("textDocument/prepareRename")["placeholder"], "oneo");
}

TEST(CallHierarchy, ListsCallersAndCalleesAcrossFiles) {
  Editor editor("(load \"user.scm\")\n(defrel (r x) (twoo x) (‸oneo x) (oneo x))", libraryAndUsers);
  const Json item = editor.ask("textDocument/prepareCallHierarchy").at(0);
  EXPECT_EQ(item["uri"], editor.uri("lib.scm"));
  const Json callers = editor.ask("callHierarchy/incomingCalls", {{"item", item}});
  EXPECT_THAT(pluck(callers, "from/name"),
              ElementsAre("r", "twoo", "(run* (q) (oneo q) (== q 'oneo))"));
  EXPECT_EQ(editor.marked(callers[0]["fromRanges"]),
            "(load \"user.scm\")\n(defrel (r x) (twoo x) («oneo» x) («oneo» x))");
  EXPECT_THAT(
      pluck(editor.ask("callHierarchy/outgoingCalls", {{"item", callers[0]["from"]}}), "to/name"),
      ElementsAre("oneo", "twoo"));
}

const std::string outlined = R"((define n 1)
(define (twice x) (define (add y) (+ x y)) (add x))
(define oneo (lambda (x) (== x n)))
(define-syntax m (syntax-rules () ((_ name) (defrel (name x) (oneo x)))))
(m madeo)
(test "one" (run* (q) (oneo q)) '(1))
(run 1 (q) (madeo q)))";

TEST(Symbols, OutlineDefinitionsTestsAndQueries) {
  const Json symbols = Editor(outlined).ask("textDocument/documentSymbol");
  std::vector<std::string> shown;
  for (const Json& symbol : symbols) {
    shown.push_back(symbol["name"].get<std::string>() + " " + symbol["kind"].dump() +
                    symbol.value("detail", ""));
  }
  EXPECT_THAT(shown, ElementsAre("n 13", "twice 6(x)", "oneo 12(x)", "m 9", "madeo 12(x)", "one 17",
                                 "(run 1 (q) (madeo q)) 18"));
  EXPECT_THAT(pluck(symbols[1]["children"], "name"), ElementsAre("add"));
}

TEST(Symbols, AreFlatForAClientWithoutTrees) {
  Editor editor(Editor::Setup{.capabilities = Json::object()});
  editor.type("main.scm", outlined);
  const Json inner = editor.ask("textDocument/documentSymbol").at(2);
  EXPECT_EQ(inner["containerName"], "twice");
  EXPECT_EQ(editor.textOf(inner["location"]["range"]), "(define (add y) (+ x y))");
}

TEST(Symbols, AreFoundInTheWorkspaceClosestFirstAndInUnsavedText) {
  Editor editor("(defrel (t-w-o x) (== x 2)) (defrel (not-two x) (== x 3))", libraryAndUsers);
  const auto found = [&] {
    return pluck(editor.ask("workspace/symbol", {{"query", "TWO"}}), "name");
  };
  EXPECT_THAT(found(), ElementsAre("twoo", "not-two", "t-w-o"));
  editor.type("user.scm", "");
  EXPECT_THAT(found(), ElementsAre("not-two", "t-w-o"));
}

std::vector<std::string> completionsIn(const std::string& text) {
  return pluck(Editor(text, libraryAndUsers).ask("textDocument/completion")["items"], "label");
}

TEST(Completion, OffersWhatIsInScopeEvenInUnclosedForms) {
  for (const char* text :
       {"(defrel (r a)\n  (fresh (b)\n    (== ‸",
        "(defrel (r a)\n  (fresh (b)\n    (conde\n      ((== `(1 ,‸\n\n(define c 1)",
        "(defrel (r a) (fresh (c) (== c 1)) (fresh (b) ‸))"}) {
    const std::vector<std::string> names = completionsIn(text);
    ASSERT_GT(names.size(), 2U) << text;
    EXPECT_THAT(std::vector(names.begin(), names.begin() + 2), ElementsAre("b", "a")) << text;
  }
  const std::vector<std::string> heads = completionsIn("(load \"lib.scm\")\n(run* (q)\n  (‸");
  EXPECT_EQ(heads.front(), "oneo");
  EXPECT_THAT(heads, testing::IsSupersetOf({"conde", "appendo", "==", "car", "q"}));
  EXPECT_THAT(completionsIn("(run* (hidden) succeed) (‸"), Not(Contains("hidden")));
}

TEST(Completion, PutsTheClosestNamesFirst) {
  EXPECT_THAT(completionsIn("(define x-y-z 1) (define wxyz 2) (define xyz2 3) (define zyx 4) XYZ‸"),
              ElementsAre("xyz2", "wxyz", "x-y-z"));
}

TEST(Completion, OffersNothingInDataOrComments) {
  for (const char* text : {"(run* (q) (== q 'a‸))", "(run* (q) (== q `(a‸ ,q)))", "; (a‸",
                           "(run* (q) (== q \"a‸\"))", "#| ‸ |#"}) {
    EXPECT_THAT(completionsIn(text), IsEmpty()) << text;
  }
}

TEST(Completion, ReplacesTheWholeTypedNameAndDocumentsIt) {
  Editor editor(";; Relates *one*.\n(defrel (my-one*o x) (== x 1))\n(run* (q) (my-one*‸ q))");
  const Json item = editor.ask("textDocument/completion")["items"].at(0);
  EXPECT_EQ(item["detail"], "(my-one*o x)");
  EXPECT_EQ(item["documentation"]["value"], "Relates \\*one\\*.");
  EXPECT_THAT(editor.edited(Json::array({item["textEdit"]})), testing::EndsWith("(my-one*o q))"));
}

TEST(SignatureHelp, MarksTheParameterAtTheCursor) {
  const std::pair<const char*, const char*> cases[] = {
      {"(defrel (r a b) (== a b))\n(run* (q) (r 1 ‸", "(r a «b»)"},
      {"(defrel (r a b) (== a b))\n(run* (q) (r `(r ‸ 1) q))", "(r «a» b)"},
      {"(defrel (r a b) (== a b))\n(run* (q) (r 1 2‸))", "(r a «b»)"},
      {"(defrel (r a b) (== a b))\n(run* (q) (r 1 \"x‸\"))", "(r a «b»)"},
      {"(define (f 😀 . more) 1) (f 1 2 3 ‸)", "(f 😀 «more ...»)"},
      {"(let ((g (lambda (x y) x))) (g ‸", "(g «x» y)"},
      {"(define-syntax m (syntax-rules () ((_ x g ...) 1))) (m 1 2 3‸)", "(m x «g ...»)"},
  };
  for (const auto& [text, expected] : cases) {
    const Json help = Editor(text).ask("textDocument/signatureHelp");
    ASSERT_FALSE(help.is_null()) << text;
    const Json& signature = help["signatures"][0];
    const Json& ends =
        signature["parameters"].at(help["activeParameter"].get<std::size_t>())["label"];
    const Json range = {{"start", {{"line", 0}, {"character", ends[0]}}},
                        {"end", {{"line", 0}, {"character", ends[1]}}}};
    EXPECT_EQ(Editor(signature["label"].get<std::string>()).marked(Json::array({range})), expected);
  }
}

TEST(Ranges, FoldFormsAndRunsOfComments) {
  EXPECT_EQ(Editor("; a\n; b\n(define (f)\n  (g (h\n    1)\n  2)) ; c\n; d\n(f\n\n")
                .ask("textDocument/foldingRange"),
            R"([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 5},
                {"startLine": 3, "endLine": 5}])"_json);
}

TEST(Ranges, GrowASelectionFormByForm) {
  Editor editor("(f `(a ,b‸c))");
  const Json positions = Json::array({editor.here()["position"]});
  std::vector<std::string> steps;
  for (Json step = editor.ask("textDocument/selectionRange", {{"positions", positions}}).at(0);
       !step.is_null(); step = Json(step["parent"])) {
    steps.push_back(editor.textOf(step["range"]));
  }
  EXPECT_THAT(steps, ElementsAre("bc", ",bc", "(a ,bc)", "`(a ,bc)", "(f `(a ,bc))"));
}

/// Each token as its text, type and modifiers.
std::vector<std::string> tokensOf(const std::string& text, const std::string& method) {
  Editor editor(text);
  const Json& legend = editor.offers()["semanticTokensProvider"]["legend"];
  const std::vector<unsigned> data = editor.ask(method)["data"];
  std::vector<std::string> tokens;
  for (unsigned at = 0, line = 0, column = 0; at < data.size(); at += 5) {
    line += data[at];
    column = (data[at] == 0 ? column : 0) + data[at + 1];
    std::string token =
        editor.textOf({{"start", {{"line", line}, {"character", column}}},
                       {"end", {{"line", line}, {"character", column + data[at + 2]}}}});
    token += " " + legend["tokenTypes"][data[at + 3]].get<std::string>();
    for (unsigned bit = 0; bit < legend["tokenModifiers"].size(); ++bit) {
      if ((data[at + 4] >> bit & 1U) != 0)
        token += "." + legend["tokenModifiers"][bit].get<std::string>();
    }
    tokens.push_back(token);
  }
  return tokens;
}

TEST(SemanticTokens, TellRelationsLogicVariablesAndDataApart) {
  EXPECT_THAT(tokensOf("(define (f n) n)\r\n(defrel (r 😀) (== `(tag ,😀) (f 'b)))",
                       "textDocument/semanticTokens/full"),
              ElementsAre("define keyword.defaultLibrary", "f function.declaration",
                          "n variable.declaration", "n variable", "defrel keyword.defaultLibrary",
                          "r function.declaration.relation", "😀 parameter.declaration.logic",
                          "== function.defaultLibrary.relation", "tag enumMember",
                          "😀 parameter.logic", "f function", "b enumMember"));
  EXPECT_THAT(tokensOf("(run* (q)\n  (== «q» 'a))", "textDocument/semanticTokens/range"),
              ElementsAre("q parameter.logic"));
  EXPECT_THAT(tokensOf("(define (f n) n)", "textDocument/semanticTokens/full"), IsEmpty());
}

}  // namespace
}  // namespace relata::lsp
