#include "analysis/reports/reports.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "analysis/reports/graph.h"
#include "base/text.h"
#include "support/programs.h"

namespace relata::analysis {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

struct Analyzed {
  explicit Analyzed(const std::string& text,
                    const std::map<std::string, std::string>& neighbours = {})
      : program(testing_support::programOf(text, neighbours)), analysis(analyze(program)) {}

  RelationRef last() const { return relationsOf(*analysis).back(); }
  RelationReport report(std::string_view name) const {
    return describe(*analysis, relationNamed(*analysis, name).value());
  }

  std::vector<std::string> modesOf(std::string_view name) const {
    std::vector<std::string> modes;
    for (const ModeReport& each : report(name).modes) {
      modes.push_back(format("{} {}{}", each.mode, nameOf(each.termination),
                             each.endsWhenReordered ? ", reorder" : ""));
    }
    return modes;
  }

  std::string after(const Fix& fix) const {
    const TextEdit& edit = fix.edits.front();
    return std::string(program->entry->file->text())
        .replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement);
  }

  std::shared_ptr<const Program> program;
  std::shared_ptr<const Analysis> analysis;
};

template <class Goals>
std::vector<std::string> textsOfGoals(const Goals& goals) {
  std::vector<std::string> texts;
  texts.reserve(goals.size());
  for (const GoalReport& goal : goals) texts.push_back(goal.text);
  return texts;
}

constexpr const char* lateJoin = R"((defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (joino tail back rest)
       (== whole `(,head . ,rest))))))
)";

TEST(Modes, TellWhereARelationEnds) {
  EXPECT_THAT(Analyzed(lateJoin).modesOf("joino"),
              ElementsAre("(in in out) terminates", "(in out in) terminates",
                          "(out out in) diverges, reorder", "(in ? ?) terminates"));
}

TEST(Modes, FollowAliasesAndPartlyBoundTermsAcrossFiles) {
  const Analyzed analyzed(R"((load "pairs.scm")
      (defrel (r x out) (fresh (p open same) (paro x open p) (== same p) (fresh (d) (paro out d same))))
      (defrel (either x y) (conde ((== x 1)) ((== y 1))) (== x y)))",
                          {{"pairs.scm", "(define (paro a d p) (== p (cons a d)))"}});
  EXPECT_THAT(analyzed.modesOf("r"), Contains("(in out) terminates"));
  EXPECT_THAT(analyzed.report("either").defines, ElementsAre("x", "y"));
}

TEST(Modes, ProveTerminationBySizeChange) {
  const Analyzed analyzed(R"(
    (defrel (eveno n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (oddo m)))))
    (defrel (oddo n) (fresh (m) (== n `(s ,m)) (eveno m)))
    (defrel (zipo a b out)
      (conde ((== a '()) (== b out))
             ((fresh (h t rest) (conso h t a) (conso h rest out) (zipo b t rest)))))
    (defrel (ackermanno m n out)
      (conde ((== m 'z) (== out `(s ,n)))
             ((fresh (k) (== m `(s ,k)) (== n 'z) (ackermanno k '(s z) out)))
             ((fresh (k j inner) (== m `(s ,k)) (== n `(s ,j))
                (ackermanno m j inner) (ackermanno k inner out)))))
    (defrel (picko item items rest)
      (conde ((== items `(,item . ,rest)))
             ((fresh (h t others) (conso h t items) (conso h others rest) (picko item t others)))))
    (defrel (shuffleo items out)
      (conde ((== items '()) (== out '()))
             ((fresh (h rest more) (picko h items rest) (conso h more out) (shuffleo rest more)))))
    (defrel (growo a) (conde ((== a 'z)) ((fresh (b) (== a `(s ,b)) (growo `(s (s ,b))))))))");
  EXPECT_THAT(analyzed.modesOf("eveno"), ElementsAre("(out) diverges", "(in) terminates"));
  EXPECT_THAT(analyzed.modesOf("zipo"), Contains("(in in out) terminates"));
  EXPECT_THAT(analyzed.modesOf("ackermanno"), Contains("(in in out) terminates"));
  EXPECT_THAT(analyzed.modesOf("shuffleo"), Contains("(in out) terminates"));
  EXPECT_THAT(analyzed.modesOf("growo"), Not(Contains(HasSubstr("terminates"))));
  EXPECT_THAT(analyzed.report("eveno").recursion, ElementsAre("eveno", "oddo"));
}

TEST(Modes, ExploreTablesOfFacts) {
  const auto modesWith = [](const std::string& lastEdge) {
    return Analyzed(format(R"(
      (defrel (edgeo a b) (conde ((== a 1) (== b 2)) ((== a 2) (== b 3)) ((== a 3) (== b {}))))
      (defrel (patho a b) (conde ((edgeo a b)) ((fresh (c) (edgeo a c) (patho c b))))))",
                           lastEdge))
        .modesOf("patho");
  };
  EXPECT_THAT(modesWith("4"), ElementsAre("(out out) terminates"));
  EXPECT_THAT(modesWith("1"), ElementsAre("(out out) diverges"));
}

TEST(Reports, GiveUsesDefinesAndShapes) {
  const Analyzed analyzed(R"(
    (defrel (nexto n m) (project (n) (== m (+ n 1))))
    (defrel (skipo a b) (fresh (c) (nexto c b) (nexto a c)))
    (defrel (termo t kind)
      (conde ((numbero t) (== kind 'atom)) ((fresh (x) (== t `(neg ,x)) (== kind 'call))))))");
  const RelationReport skip = analyzed.report("skipo");
  EXPECT_THAT(skip.uses, ElementsAre("a"));
  EXPECT_THAT(skip.defines, ElementsAre("b"));
  EXPECT_THAT(textsOfGoals(skip.branches.at(0).order), ElementsAre("(nexto a c)", "(nexto c b)"));
  EXPECT_THAT(analyzed.report("termo").shapes, ElementsAre("number or (neg ...)", "atom or call"));
}

TEST(Reports, TellCompleteness) {
  const std::pair<const char*, Completeness> cases[] = {
      {"(run* (q) (conde ((symbolo q)) ((== q 1))))", Completeness::Complete},
      {"(run* (q) (fresh (a b) (conde ((== a 1)) ((== b 1))) (== q 1)))", Completeness::Incomplete},
      {"(run* (q) (caro q 1))", Completeness::Incomplete},
      {"(run* (q) (apply caro (list q 1)))", Completeness::Unknown},
  };
  for (const auto& [text, expected] : cases) {
    const Analyzed analyzed(text);
    EXPECT_EQ(describe(*analyzed.analysis, analyzed.last()).completeness, expected) << text;
  }
}

TEST(Reports, ShowACycleEdgeByEdge) {
  const Analyzed analyzed(R"((defrel (nexto n m) (project (n) (== m (+ n 1))))
      (run* (a b c) (nexto b c) (nexto a b) (project (c) (== a (- c 2)))))");
  std::vector<std::string> edges;
  const RelationReport report = describe(*analyzed.analysis, analyzed.last());
  for (const CycleEdge& edge : report.branches.at(0).cycle) edges.push_back(edge.from + edge.to);
  EXPECT_THAT(edges, ElementsAre("bc", "ca", "ab"));
  const Graph graph = dependencyGraph(*analyzed.analysis, analyzed.last());
  EXPECT_EQ(std::count_if(graph.edges.begin(), graph.edges.end(),
                          [](const auto& edge) { return edge.onCycle; }),
            6);
}

TEST(Reports, ListTheGoalsThatDefineAndUseAVariable) {
  const Analyzed analyzed(
      "(run* (n) (membero n '(1 2)) (=/= n 1) (project (n) (fresh (m) (== m (* n n)))))");
  const auto* query = analyzed.program->forms.back().expr->as<core::Run>();
  const VariableReport report = describeVariable(*analyzed.analysis, *query->variables[0]).value();
  EXPECT_THAT(textsOfGoals(report.definedBy), ElementsAre("(membero n '(1 2))"));
  EXPECT_THAT(textsOfGoals(report.usedBy),
              ElementsAre("(=/= n 1)", HasSubstr("(project (n)"), "(== m (* n n))"));
}

TEST(Reports, GiveTheModeOfACallThatHasOnlyOne) {
  const auto modesWith = [](const std::string& queries) {
    const Analyzed analyzed(lateJoin + queries);
    const SourceFile& file = *analyzed.program->entry->file;
    std::vector<std::string> modes;
    for (const CallMode& call : callModesIn(
             *analyzed.analysis, {&file, 0, static_cast<std::uint32_t>(file.text().size())})) {
      modes.push_back(format("{} {}", call.call.lineNumber(), call.mode));
    }
    return modes;
  };
  const std::string forwards = "(run* (q) (joino '(a) '(b) q))\n";
  EXPECT_THAT(modesWith(forwards), ElementsAre("6 (in in out)", "8 (in in out)"));
  EXPECT_THAT(modesWith(forwards + "(run 1 (a b) (joino a b '(c)))"),
              ElementsAre("8 (in in out)", "9 (out out in)"));
}

TEST(NormalForms, AreDevelopedPrunedAndRenamedApart) {
  const Analyzed analyzed(R"((run 2 (q)
      (conde ((== q 1)) ((fresh (a) (== q `(,a)))))
      (conde ((numbero q)) ((fresh (a) (caro q a))))))");
  EXPECT_EQ(normalFormText(*analyzed.analysis, analyzed.last()), R"((run 2 (q)
  (fresh (a a-2)
    (conde
      ((== q 1) (numbero q))
      ((== q `(,a)) (caro q a-2))))))");
  EXPECT_EQ(describe(*analyzed.analysis, analyzed.last()).prunedBranches, 2U);
}

TEST(NormalForms, DoNotExplodeOnFortyTenWayChoices) {
  std::string variables;
  std::string choices;
  std::string tests;
  for (int i = 0; i < 40; ++i) {
    variables += format(" x{}", i);
    choices += format(" (membero x{} '(0 1 2 3 4 5 6 7 8 9))", i);
    tests += format(" (project (x{0}) (if (= x{0} {1}) succeed fail))", i, i % 10);
  }
  const Analyzed constrained(format("(run* ({}) {} {})", variables, choices, tests));
  const RelationReport one = describe(*constrained.analysis, constrained.last());
  EXPECT_EQ(one.branches.size(), 1U);
  EXPECT_EQ(one.prunedBranches, 360U);
  EXPECT_FALSE(one.truncated);

  const Analyzed open(format("(run* ({}) {})", variables, choices));
  const RelationReport many = describe(*open.analysis, open.last());
  EXPECT_TRUE(many.truncated);
  EXPECT_EQ(many.defines.size(), 40U);
  EXPECT_EQ(many.completeness, Completeness::Complete);
  EXPECT_THAT(normalFormText(*open.analysis, open.last()), HasSubstr("Too many branches"));
}

TEST(Actions, RewriteAsNormalFormKeepsLineEnds) {
  const Analyzed analyzed(
      "(define (r x y)\r\n  (fresh (z) (== z x) (conde ((== z 1)) ((== y 2)))))\r\n");
  const std::string text =
      analyzed.after(rewriteAsNormalForm(*analyzed.analysis, analyzed.last()).value());
  EXPECT_EQ(text,
            "(define (r x y)\r\n  (fresh (z)\r\n    (conde\r\n      ((== z x) (== z 1))\r\n      "
            "((== z x) (== y 2)))))\r\n");
}

TEST(Actions, RewriteAsNormalFormIsNotOfferedWhereItWouldLoseSomething) {
  for (const char* text : {
           "(defrel (r x) (fresh (y) (conde ((== x y)) ((== x 2)))))",
           "(defrel (r x) (== x x) ; why\n (conde ((== x 1)) ((== x 2))))",
           "(defrel (r x) (begin (display x) succeed) (conde ((== x 1)) ((== x 2))))",
           "(defrel (r x) (let loop () (conde ((== x 1)) ((loop)))))",
           "(defrel (r x) (let ((g (gensym))) (conde ((== x g)) ((fresh (y) (== y g))))))",
           "(defmatche (r x) ((a)) (((,y)) (== y 1)))",
       }) {
    const Analyzed analyzed(text);
    EXPECT_FALSE(
        rewriteAsNormalForm(*analyzed.analysis, relationNamed(*analyzed.analysis, "r").value()))
        << text;
  }
}

TEST(Actions, DeclareOnlyModesThatAreNewAndMayEnd) {
  const Analyzed analyzed(lateJoin);
  const std::vector<Fix> fixes = declareInferredModes(*analyzed.analysis, analyzed.last());
  ASSERT_EQ(fixes.size(), 3U);
  EXPECT_EQ(analyzed.after(fixes[0]), std::string(";; relata: mode (in in out)\n") + lateJoin);
  const Analyzed declared(analyzed.after(fixes[0]));
  EXPECT_TRUE(declared.report("joino").modes.front().declared);
  EXPECT_EQ(declareInferredModes(*declared.analysis, declared.last()).size(), 2U);
}

TEST(Graphs, MarkTheCyclesOfCalls) {
  const Graph graph =
      callGraph(*Analyzed(std::string(lateJoin) + "(run 1 (q) (joino q q q))").analysis);
  EXPECT_EQ(
      toMermaid(graph),
      "flowchart LR\n  n0(\"joino\")\n  n1>\"query, line 8\"]\n  n0 ==>|cycle| n0\n  n1 --> n0\n");
  EXPECT_THAT(toDot(graph), HasSubstr("n0 -> n0 [color=red"));
  EXPECT_THAT(toDot(graph), HasSubstr("n1 -> n0;"));
}

TEST(Graphs, CreditAVariableToTheGoalThatMentionsIt) {
  const Analyzed analyzed(lateJoin);
  const Graph graph = dependencyGraph(*analyzed.analysis, analyzed.last());
  std::vector<std::string> edges;
  edges.reserve(graph.edges.size());
  for (const Graph::Edge& edge : graph.edges)
    edges.push_back(graph.nodes[edge.from].label + " > " + graph.nodes[edge.to].label);
  EXPECT_THAT(edges, Contains("rest > (== whole `(,head . ,rest))"));
  EXPECT_THAT(edges, Contains("(== whole `(,head . ,rest)) > whole"));
  EXPECT_THAT(edges, Not(Contains("(joino tail back rest) > whole")));
}

TEST(Graphs, KeepLabelsAsText) {
  const Graph graph{"t", {{Graph::Node::Kind::Goal, "\"\\N <b>&lt; `x`\n\x1b"}}};
  EXPECT_THAT(toDot(graph), HasSubstr("label=\"\\\"\\\\N <b>&amp;lt; `x`\uFFFD\uFFFD\""));
  EXPECT_THAT(toMermaid(graph),
              HasSubstr("[\"#34;#92;N #60;b#62;#38;lt#59; #96;x#96;\uFFFD\uFFFD\"]"));
}

}  // namespace
}  // namespace relata::analysis
