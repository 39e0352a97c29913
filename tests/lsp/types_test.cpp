#include <gmock/gmock.h>

#include "lsp/editor.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;
using Files = std::map<std::string, std::string>;

const std::string& interpreter() {
  static const std::string text = testing_support::contentsOf("docs/types/interpreter.scm");
  return text;
}

/// The interpreter, with the cursor at the first `text`.
std::string interpreterAt(const std::string& text) {
  return std::string(interpreter()).insert(interpreter().find(text), "‸");
}

const std::string nato =
    "(defrel (nato n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (nato m)))))\n";

std::string hoverText(const std::string& text, const Files& files = {}) {
  const Json hover = Editor(text, files).ask("textDocument/hover");
  return hover.is_null() ? "" : hover["contents"]["value"];
}

TEST(TypeHover, OnARelationLeadsWithItsSignatureAndHasCallsFromTheTests) {
  EXPECT_THAT(hoverText(interpreterAt("evalo expr")), StartsWith(R"(```scheme
(evalo expr env value) : (expr env value)
expr = (num ,number) | (var ,symbol) | (lambda ,symbol ,expr) | (app ,expr ,expr)
env = () | ((,symbol . ,value) . ,env)
value = (num ,number) | (closure ,symbol ,expr ,env)
```

Evaluates an expression, by value.

These calls succeed:

```scheme
(evalo '(lambda x (var x)) '() '(closure x (var x) ()))
(evalo '(app (lambda x (var x)) (num 1)) '() '(num 1))
```
)"));
}

TEST(TypeHover, TakesCallsFromTheTestsInAnotherFile) {
  const Files files{{"other.scm", "(defrel (nato n) (== n 'z))\n(run* (q) (nato 'z))"},
                    {"tests.scm", R"((load "main.scm")
(define two '(s (s z)))
(test "no" (run* (q) (nato 'one)) '())
(test "two" (run* (q) (fresh (n) (== n `(s ,two)) (nato n))) '(_.0)))"}};
  EXPECT_THAT(hoverText(std::string(nato).insert(9, "‸"), files),
              HasSubstr("```scheme\n(nato '(s (s (s z))))\n```"));
}

TEST(TypeHover, FillsWhatASampleLeavesOpenWithATermOfItsType) {
  EXPECT_THAT(hoverText("(defrel (‸addo n m sum)\n (conde ((== n 'z) (== m sum))\n"
                        "  ((fresh (a b) (== n `(s ,a)) (== sum `(s ,b)) (addo a m b)))))\n"
                        "(defrel (doubleo n sum) (addo n n sum))"),
              HasSubstr("(addo '(s z) 'z '(s z))"));
  const std::string untested = interpreterAt("evalo expr");
  EXPECT_THAT(hoverText(untested.substr(0, untested.find("(test"))),
              HasSubstr("(evalo '(num 1) '() '(num 1))"));
  EXPECT_THAT(hoverText(interpreterAt("lookupo")), HasSubstr("(lookupo 'a '((a . b)) 'b)"));
  EXPECT_THAT(hoverText(";; relata: type colour = red | green\n"
                        ";; relata: signature (colour (list-of number))\n"
                        "(defrel (‸r c l) succeed)"),
              HasSubstr("(r 'red '(1))"));
}

TEST(TypeHover, ShowsNoDirectiveAsAComment) {
  EXPECT_THAT(hoverText(";; Counts.\n;; relata: type nat = z\n;;   | (s ,nat)\n"
                        ";; relata: signature (nat)\n" +
                        std::string(nato).insert(9, "‸")),
              HasSubstr("(nato n) : (nat)\nnat = z | (s ,nat)\n```\n\nCounts.\n\nThese"));
}

TEST(TypeHover, CutsALongGrammarShort) {
  std::string clauses;
  for (int index = 0; index < 200; ++index)
    clauses += " ((== x '(tag" + std::to_string(index) + " 1)))";
  EXPECT_THAT(hoverText("(defrel (‸r x) (conde" + clauses + "))"),
              AllOf(HasSubstr("| …\n```"), Not(HasSubstr("tag199"))));
}

TEST(TypeHover, OnAVariableGivesItsType) {
  EXPECT_THAT(hoverText(interpreterAt("saved arg")), StartsWith("```scheme\nsaved : env\nenv = "));
  EXPECT_THAT(hoverText(interpreterAt("x body)")), StartsWith("```scheme\nx : symbol\n```"));
  EXPECT_THAT(hoverText("(defrel (r ‸x y) (== x y))"), StartsWith("```scheme\nx\n```"));
}

TEST(TypeHover, OnATagSaysWhereItIsBuiltAndMatched) {
  EXPECT_THAT(hoverText(interpreterAt("closure")),
              AllOf(StartsWith("```scheme\n(closure …) : value\nvalue = "),
                    testing::EndsWith("- Built: line 16\n- Matched: line 19\n"
                                      "- Expected by tests: line 25")));
}

TEST(Tags, AreNamesWhoseOccurrencesCanMeet) {
  for (const std::string text : {
           "(defrel (r x) (== x '«a»)) (defrel (s y) (== y 'a)) (run* (a) (r '«‸a»))",
           "(defrel (r x) (matche x ((«a» ,y) (r y)) (b))) (run* (q) (r (list '«a‸» q)))",
           "(defrel (r x) (== x `(«a» . 1))) (test \"a\" (run* (q) (r q)) '((«‸a» . 1)))",
           "(defrel (r x) (conde ((== x '(«‸a» 1))) ((== x '(b 1))))) (run* (q) (r q) (absento "
           "'«a» q))",
           "(run* (q) (membero '«‸a» '(«a» b))) (run* (q) (membero 'a '(a b)))",
           ";; relata: type t = («a» ,t) | b\n;; relata: signature (t)\n(defrel (r x) (== x '(«‸a» "
           "b)))",
           ";; relata: type t = («‸a» ,t) | b\n;; relata: signature (t)\n(defrel (r x) (== x '(«a» "
           "b)))",
           "(define one '(«s» z)) (run* (q) (== one `(«‸s» ,q)))",
       }) {
    SCOPED_TRACE(text);
    Editor editor(onlyCursor(text));
    EXPECT_EQ(editor.marked(editor.ask("textDocument/references")), withoutCursor(text));
    EXPECT_EQ(editor.marked(editor.ask("textDocument/documentHighlight")), withoutCursor(text));
    Json renamed = editor.ask("textDocument/rename", {{"newName", "new"}});
    EXPECT_EQ(editor.marked(renamed["changes"][editor.uri("main.scm")]), withoutCursor(text));
  }
}

TEST(Tags, ReferencesAndHighlightsTellBuildingFromMatching) {
  Editor editor(interpreterAt("closure ,x ,body ,saved"));
  EXPECT_THAT(pluck(editor.ask("textDocument/references"), "use"),
              ElementsAre("built", "matched", "expected"));
  const Json highlights = editor.ask("textDocument/documentHighlight");
  EXPECT_EQ(highlights.at(0)["kind"], 3);
  EXPECT_EQ(highlights.at(1)["kind"], 2);
}

TEST(Tags, AreDefinedByTheirDirectiveOrElseInARelation) {
  for (const std::string text : {
           ";; relata: type t = «a» | b\n;; relata: signature (t)\n(defrel (r x) (== x '‸a))",
           "(defrel (r x y) (== x '‸a) (== y '«a»)) (run* (q) (r q q))",
           "(define (t) (run* (q) (r '‸a q))) (defrel (r x y) (== x '«a»))",
       }) {
    Editor editor(onlyCursor(text));
    EXPECT_EQ(editor.marked(editor.ask("textDocument/definition")), withoutCursor(text));
  }
}

TEST(TagRename, ReachesEveryFileThatSharesTheTag) {
  const Files files{
      {"tests.scm", "(load \"main.scm\")\n(test \"s\" (run 2 (q) (nato q)) '(z (s z)))"},
      {"other.scm", "(defrel (twoo n) (== n '(s (s z))))"},
      {"joins.scm", "(load \"main.scm\") (load \"other.scm\") (run* (q) (twoo q) (nato q))"},
      {"apart.scm", nato}};
  Editor editor(std::string(nato).insert(nato.find('z'), "‸"), files);
  EXPECT_EQ(editor.ask("textDocument/prepareRename")["placeholder"], "z");
  const Json edit = editor.ask("textDocument/rename", {{"newName", "zero"}});
  EXPECT_THAT(editor.edited(edit, "tests.scm"), HasSubstr("'(zero (s zero))"));
  EXPECT_THAT(editor.edited(edit, "other.scm"), HasSubstr("'(s (s zero))"));
  EXPECT_EQ(editor.edited(edit, "apart.scm"), nato);
}

TEST(TagRename, ReachesTheConstraintsThatATestExpects) {
  Editor editor(
      "(defrel (r x) (absento '‸a x))\n(test \"t\" (run* (q) (r q)) '((_.0 (absento (a _.0)))))\n"
      "(test \"u\" (string->symbol \"a\") 'a)");
  EXPECT_THAT(editor.edited(editor.ask("textDocument/rename", {{"newName", "b"}})),
              AllOf(HasSubstr("(absento (b _.0))"), testing::EndsWith(" 'a)")));
}

TEST(TagRename, FollowsTheTagIntoTheSchemeThatItMeets) {
  const std::string text =
      R"((defrel (nato n) (conde ((== n 'z)) ((fresh (m) (== n `(«‸s» ,m)) (nato m)))))
(define (size n) (case (and (pair? n) (car n)) ((«s») (+ 1 (size (cadr n)))) (else 0)))
(define numbers (map (lambda (n) `(«s» ,n)) '(z)))
(test "sizes" (map size (run 2 (q) (nato q))) '(0 1))
(run* (q) (nato (car numbers)))
(test "letters" (car '(s t)) 's))";
  Editor editor(onlyCursor(text));
  Json renamed = editor.ask("textDocument/rename", {{"newName", "succ"}});
  EXPECT_EQ(editor.marked(renamed["changes"][editor.uri("main.scm")]), withoutCursor(text));
}

TEST(TagRename, IsRefusedWhereTwoProgramsShareTheScheme) {
  const std::string user = nato + "(load \"next.scm\") (run* (q) (nato (next 'z)))";
  const Files files{{"next.scm", "(define (next n) (if (pair? n) n (list 's n)))"},
                    {"twin.scm", user}};
  Editor editor(std::string(user).insert(user.find("s ,m"), "‸"), files);
  EXPECT_THAT(
      editor.errorOf("textDocument/rename", {{"newName", "succ"}})["message"].get<std::string>(),
      HasSubstr("another `s` (twin.scm, line 1)"));
}

TEST(TagRename, MayTakeTheSpellingOfAnotherTypesTag) {
  Editor editor(interpreterAt("closure"));
  EXPECT_THAT(editor.edited(editor.ask("textDocument/rename", {{"newName", "lambda"}})),
              HasSubstr("(== value `(lambda ,x ,body ,env))"));
}

TEST(TagRename, IsRefusedWithTheReason) {
  const std::string at = std::string(nato).insert(nato.find("s ,m"), "‸");
  const std::string cases[][3] = {
      {interpreterAt("closure"), "num", "it would become one with `num` (line 11)"},
      {"(run* (q) (== q '‸a) (=/= q 'b))", "b", "it would become one with `b` (line 1)"},
      {at + "(define (zero? n) (not (eq? (car n) 's)))", "succ", "in Scheme code (line 2)"},
      {at + "(define (size n) (case (car n) ((s) 1)))", "succ", "in Scheme code (line 2)"},
      {at + "(run* (q) (nato q) (define-syntax (s q)))", "succ", "in Scheme code (line 2)"},
      {at + "(define-syntax next (syntax-rules () ((_ n) `(s ,n))))", "succ",
       "in Scheme code (line 2)"},
      {at + "(define n #f) (set! n '(s z)) (run* (q) (nato n))", "succ", "in Scheme code (line 2)"},
      {at + "(define (on r x) (r x))\n(run* (q) (on nato '(succ z)))", "succ",
       "it may meet another `succ` (line 3)"},
      {at + "(define (both f g) (fresh (x) (f x) (g x)))\n(defrel (oneo n) (== n '(s z)))\n"
            "(run* (q) (both nato oneo))",
       "succ", "it may meet another `s` (line 3)"},
      {"(run* (q) (== q '(‸quote a)) (== q ''a))", "q", "written as a prefix (line 1)"},
      {at, "unquote", "`unquote` would not be read as a tag"},
      {at, "_.0", "how an answer shows a variable"},
      {at, "two words", "is not a name"},
      {at, "12", "is not a name"},
  };
  for (const auto& [text, name, reason] : cases) {
    SCOPED_TRACE(text);
    const Json error = Editor(text).errorOf("textDocument/rename", {{"newName", name}});
    EXPECT_THAT(error["message"].get<std::string>(), HasSubstr(reason));
  }
}

/// The text after the first completion is taken.
std::string completed(const std::string& text, bool hasSnippets = true) {
  Editor editor(Editor::Setup{.capabilities = hasSnippets ? modernCapabilities() : Json::object()});
  editor.type("main.scm", text);
  const Json items = editor.ask("textDocument/completion")["items"];
  return items.empty() ? "" : editor.edited(Json::array({items[0]["textEdit"]}));
}

std::vector<std::string> patternsIn(const std::string& query) {
  return pluck(Editor(interpreter() + query).ask("textDocument/completion")["items"], "label");
}

TEST(PatternCompletion, OffersTheAlternativesOfTheTypeThatBelongsThere) {
  EXPECT_THAT(patternsIn("(run* (q) (evalo `(‸) '() q))"),
              ElementsAre("(num ,n)", "(var ,x)", "(lambda ,x ,body)", "(app ,rator ,rand)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo q '() `‸))"),
              ElementsAre("(num ,n)", "(closure ,x ,body ,env)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo q '((x . (cl‸))) q))"),
              testing::Contains("(closure ,x ,body ,env)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo '(num ‸) '() q))"), IsEmpty());
  EXPECT_THAT(patternsIn("(define notes '(la‸))"), IsEmpty());
}

TEST(PatternCompletion, WorksBeforeTheRestOfTheCallIsTyped) {
  EXPECT_THAT(patternsIn("(run* (q) (evalo '(ap‸)))"), ElementsAre("(app ,rator ,rand)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo `(lambda x (va‸"), ElementsAre("(var ,x)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo q '((y . (num 1)) (x . (nu‸)))))"),
              ElementsAre("(num ,n)"));
  EXPECT_THAT(patternsIn("(run* (q) (evalo '(lambda ‸)))"), IsEmpty());
  EXPECT_THAT(patternsIn("(run* (q) (evalo q q q '(‸)))"), IsEmpty());
}

TEST(PatternCompletion, WritesWhatIsMissing) {
  const std::pair<const char*, const char*> cases[] = {
      {"(run* (q) (evalo `(la‸) '() q))", "`(lambda ,${1:x} ,${2:body}) '()"},
      {"(run* (q) (evalo '(la‸) '() q))", "'(lambda ${1:x} ${2:body}) '()"},
      {"(run* (q) (evalo `(app la‸ ,q) '() q))", "`(app (lambda ,${1:x} ,${2:body}) ,q)"},
      {"(run* (q) (evalo `(la‸ y ,q) '() q))", "`(lambda y ,q)"},
      {"(defrel (r x) (evalo x '() '(num 1)) (matche x ((la‸))))",
       "((lambda ,${1:x2} ,${2:body}))"},
  };
  for (const auto& [query, expected] : cases) {
    EXPECT_THAT(completed(interpreter() + query), HasSubstr(expected));
  }
  EXPECT_THAT(completed(nato + "(run* (q) (nato '(s z‸)))"), testing::EndsWith("'(s z)))"));
  EXPECT_THAT(completed(nato + "(run* (q) (nato `(‸)))", false), testing::EndsWith("`(s ,m)))"));
  EXPECT_THAT(completed("(defrel (r x) (fresh ($y) (== x `($a ,$y))))\n(run* (q) (r `(‸)))"),
              HasSubstr(R"(`(\$a ,${1:\$y}))"));
}

/// The text after the action with this title; empty if it is not offered.
std::string afterAction(const std::string& text, const std::string& title) {
  Editor editor(text);
  for (const Json& action : editor.ask("textDocument/codeAction")) {
    if (action["title"] == title) return editor.edited(action["edit"]);
  }
  return "";
}

TEST(DeclareTypes, PutsTheGrammarAboveTheCommentAndTheSignatureBelowIt) {
  const std::string at = std::string(nato).insert(9, "‸");
  EXPECT_EQ(
      afterAction(";; Counts.\r\n" + at, "Declare the types of `nato`"),
      ";; relata: type n = z | (s ,n)\r\n\r\n;; Counts.\r\n;; relata: signature (n)\r\n" + nato);
  EXPECT_THAT(afterAction("(define text \"a\n; b\")\n" + at, "Declare the types of `nato`"),
              HasSubstr("; b\")\n;; relata: type"));
}

TEST(DeclareTypes, WritesEachTypeOnce) {
  const std::string two = nato + "(defrel (‸twoo n) (nato n))\n";
  const std::string all = afterAction(two, "Declare the types of every relation");
  EXPECT_THAT(all,
              testing::EndsWith(nato + ";; relata: signature (n)\n(defrel (twoo n) (nato n))\n"));
  EXPECT_THAT(afterAction(";; relata: type nat = z | (s ,nat)\n;; relata: signature (nat)\n" + two,
                          "Declare the types of `twoo`"),
              HasSubstr(nato + ";; relata: signature (nat)\n(defrel (twoo"));
}

TEST(DeclareTypes, IsNotOfferedWhenThereIsNothingToSay) {
  for (const char* text : {"(defrel (‸r x y) (== x y))", "(define k 1) (defrel (‸r x) (numbero x))",
                           "(define-syntax two (syntax-rules () ((_ a b) (begin (defrel (a) fail) "
                           "(defrel (b x) (numbero x))))))\n(two q ‸r)",
                           ";; relata: signature (number)\n(defrel (‸r x) (numbero x))"}) {
    EXPECT_EQ(afterAction(text, "Declare the types of `r`"), "") << text;
  }
}

}  // namespace
}  // namespace relata::lsp
