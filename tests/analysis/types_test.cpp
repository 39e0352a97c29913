#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "analysis/findings.h"
#include "analysis/types/printing.h"
#include "base/text.h"
#include "support/programs.h"

namespace relata::analysis::types {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

struct Typed {
  explicit Typed(const std::string& text, const std::map<std::string, std::string>& neighbours = {})
      : program(testing_support::programOf(text, neighbours)),
        analysis(analyze(program)),
        types(typesOf(*analysis)) {}

  /// A relation's signature, and then each line of the types in it.
  std::vector<std::string> linesOf(std::string_view name) const {
    const auto& relations = summariesOf(*analysis).model().relations;
    const auto found =
        std::ranges::find_if(relations, [&](const auto& each) { return each.name == name; });
    const std::vector<TypeId>& parameters =
        types.signatures.at(found - relations.begin()).parameters;
    std::vector<std::string> lines = {signatureText(types.grammar, parameters)};
    for (const TypeId type : namedTypesIn(types.grammar, parameters)) {
      for (const std::string& line : definitionLines(types.grammar, type)) lines.push_back(line);
    }
    return lines;
  }

  std::uint32_t offsetOf(std::string_view text) const {
    return static_cast<std::uint32_t>(program->entry->file->text().find(text));
  }
  const TagOccurrence& tagAt(std::string_view text) const {
    return *types.tagAt(*program->entry->file, offsetOf(text));
  }
  std::string typeAt(std::string_view text) const {
    return typeText(types.grammar, types.expectedAt(*program->entry->file, offsetOf(text)));
  }

  std::shared_ptr<const Program> program;
  std::shared_ptr<const Analysis> analysis;
  const Types& types;
};

constexpr const char* lookup = R"(
(defrel (lookupo x env v)
  (fresh (y w rest)
    (== env `((,y . ,w) . ,rest))
    (conde ((== x y) (== v w)) ((=/= x y) (lookupo x rest v)))))
)";

constexpr const char* interpreter = R"(
(load "lookup.scm")
(defrel (evalo expr env value)
  (conde
    ((numbero expr) (== value expr))
    ((symbolo expr) (lookupo expr env value))
    ((fresh (x body) (== expr `(lambda (,x) ,body)) (== value `(closure ,x ,body ,env))))
    ((fresh (f a x body env2 arg)
       (== expr `(,f ,a))
       (evalo f env `(closure ,x ,body ,env2))
       (evalo a env arg)
       (evalo body `((,x . ,arg) . ,env2) value)))))
)";

TEST(Types, AnInterpreterGetsTheGrammarThatAPersonWouldWrite) {
  const Typed typed(interpreter, {{"lookup.scm", lookup}});
  EXPECT_THAT(typed.linesOf("evalo"),
              ElementsAre("(expr env value)",
                          "expr = ,number | ,symbol | (lambda (,symbol) ,expr) | (,expr ,expr)",
                          "env = () | ((,symbol . ,value) . ,env)",
                          "value = ,number | (closure ,symbol ,expr ,env)"));
  EXPECT_THAT(typed.linesOf("lookupo"), ElementsAre("(any (list-of (,any . ,any)) any)"));
  EXPECT_EQ(typed.typeAt("arg)\n       (evalo body"), "value");
  EXPECT_EQ(typed.tagAt("closure ,x ,body ,env)").use, Use::Built);
  EXPECT_EQ(typed.tagAt("closure ,x ,body ,env2)").use, Use::Matched);
}

TEST(Types, AQuineDoesNotMakeExpressionsAndValuesOne) {
  const Typed typed(std::string(interpreter) + "(run 1 (q) (evalo q '() q))",
                    {{"lookup.scm", lookup}});
  EXPECT_EQ(typed.linesOf("evalo").front(), "(expr env value)");
}

TEST(Types, AGenericHelperKeepsItsCallersApart) {
  const Typed typed(R"(
    (defrel (botho names numbers)
      (fresh (a n) (symbolo a) (numbero n) (appendo `(,a) '() names) (appendo `(,n) '() numbers)))
    (defrel (doubleo n twice) (pluso n n twice)))");
  EXPECT_THAT(typed.linesOf("botho"), ElementsAre("((list-of symbol) (list-of number))"));
  EXPECT_EQ(typed.linesOf("doubleo").back(), "bit = 0 | 1");
}

TEST(Types, ComeThroughMatcheInfixTagsAndExpectedAnswers) {
  const Typed typed(R"(
    (defmatche (typeo term type)
      (((lit ,x) (const ,x)))
      (((fn ,body) (,from -> ,to)) (typeo body to) (typeo body from)))
    (test "literal" (run* (q) (typeo `(lit ,q) `(const ,q))) '(("one" (=/= ((_.0 fn)))))))");
  EXPECT_THAT(typed.linesOf("typeo"),
              ElementsAre("(term type)", "term = (lit ,string) | (fn ,term)",
                          "type = (const ,string) | (,type -> ,type)"));
  EXPECT_EQ(typed.tagAt("fn)))").identity, typed.tagAt("fn ,body").identity);
}

TEST(Types, EqualGrammarsHaveOneName) {
  const Typed typed(R"(
    (defrel (copyo nat out)
      (conde ((== nat 'z) (== out 'z))
             ((fresh (a b) (== nat `(s ,a)) (== out `(s ,b)) (copyo a b))))))");
  EXPECT_THAT(typed.linesOf("copyo"), ElementsAre("(nat nat)", "nat = z | (s ,nat)"));
}

TEST(Types, DeclaredOnesReachTheCodeThatHasNoSignature) {
  const Typed typed(R"(
    ;; relata: type nat = z | (s ,nat)
    ;; relata: signature (nat (list-of nat))
    (defrel (digitso n out) (== out `(,n)))
    (defrel (firsto m first) (fresh (rest) (digitso `(s ,m) `(,first . ,rest)))))");
  EXPECT_THAT(typed.linesOf("firsto"), ElementsAre("(nat nat)", "nat = z | (s ,nat)"));
  EXPECT_EQ(typed.tagAt("s ,nat").identity, typed.tagAt("s ,m").identity);
}

TEST(Types, ASpellingIsOneNameOnlyWhereItsPlacesCanMeet) {
  const Typed typed(R"(
    (defrel (typeo e t)
      (conde ((== e 'unit) (== t 'one))
             ((fresh (a b ta tb) (== e `(pair ,a ,b)) (== t `(pair ,ta ,tb)) (typeo a ta) (typeo b tb)))))
    (defrel (heado e head) (fresh (rest) (typeo e 'one) (== e `(,head . ,rest))))
    (run* (q) (typeo '(pair unit unit) q))
    (run* (q) (heado q 'pair)))");
  EXPECT_EQ(typed.tagAt("pair ,a").identity, typed.tagAt("pair unit").identity);
  EXPECT_EQ(typed.tagAt("pair ,a").identity, typed.tagAt("pair))").identity);
  EXPECT_NE(typed.tagAt("pair ,a").identity, typed.tagAt("pair ,ta").identity);
}

TEST(Types, ALargeTableIsItsSort) {
  std::string text = "(defrel (wordo word) (conde";
  for (int i = 0; i < 500; ++i) text += format(" ((== word 'w{}))", i);
  const Typed typed(text + "))");
  EXPECT_THAT(typed.linesOf("wordo"), ElementsAre("(symbol)"));
  EXPECT_THAT(typeFindingsOf(*typed.analysis).slips, IsEmpty());
}

TEST(Types, TermsThatDoubleAtEachLetStaySmall) {
  std::string text = "(defrel (wideo x0 out) (let* (";
  for (int i = 1; i < 60; ++i) text += format("(x{} `(node ,x{} ,x{})) ", i, i - 1, i - 1);
  text += ") (fresh ()";
  for (int i = 0; i < 300; ++i) text += " (== out x8)";
  const Typed typed(text + ")))");
  EXPECT_LT(typeFindingsOf(*typed.analysis).patterns.patterns.size(), 50'000U);
  EXPECT_LT(join(typed.linesOf("wideo"), "\n").size(), 2'000U);
}

}  // namespace
}  // namespace relata::analysis::types
