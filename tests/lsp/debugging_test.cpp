#include <gmock/gmock.h>

#include "lsp/editor.h"

namespace relata::lsp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string coins = "(defrel (coino side) (conde ((== side 'heads)) ((== side 'tails))))\n";

TEST(WhyRequest, TakesAnAnswerOrAMissingOne) {
  Editor editor(coins + "(‸run* (q) (coino q))");
  const Json note = editor.ask("relata/why", {{"answer", 2}})["notes"].at(0);
  EXPECT_EQ(note["message"], "(coino 'tails) by clause 2");
  EXPECT_EQ(note["depth"], 0);
  EXPECT_EQ(editor.textOf(note["location"]["range"]), "((== side 'tails))");
  EXPECT_THAT(editor.ask("relata/why", {{"missing", "edge"}})["summary"].get<std::string>(),
              HasSubstr("edge is not an answer"));
}

TEST(WhyRequest, OffersTheEditThatMendsATest) {
  Editor editor("(defrel (sameo a b) (== a a))\n(‸test \"t\" (run* (q) (sameo 1 q)) '(1))");
  const Json why = editor.ask("relata/why");
  EXPECT_THAT(why["summary"].get<std::string>(), HasSubstr("The test fails"));
  EXPECT_THAT(why["fixes"].at(0)["edit"].dump(), HasSubstr("newText"));
}

TEST(ProfileRequest, CountsByClauseAndByGoal) {
  Editor editor(coins + "(‸run* (q) (coino 'tails))");
  const Json profile = editor.ask("relata/profile");
  EXPECT_EQ(profile["steps"], 4);
  EXPECT_EQ(profile["rows"].at(1)["clause"], "1");
  EXPECT_EQ(profile["rows"].at(1)["failures"], 1);
  EXPECT_EQ(editor.textOf(profile["goals"].back()["location"]["range"]), "(coino 'tails)");
}

TEST(SearchTreeRequest, NumbersTheTurnsAndStopsAtItsSize) {
  Editor editor(coins + "(‸run* (q) (coino 'tails))");
  std::vector<std::string> nodes;
  const Json tree = editor.ask("relata/searchTree");
  for (const Json& node : tree["nodes"])
    nodes.push_back(node["turn"].dump() + " " + node["kind"].get<std::string>());
  EXPECT_THAT(nodes,
              ElementsAre("1 query", "1 call", "1 clause", "1 failure", "2 clause", "2 answer"));
  EXPECT_EQ(tree["nodes"][4]["parent"], 1);
  EXPECT_EQ(editor.ask("relata/searchTree", {{"nodes", 2}})["outcome"], "budget");
}

}  // namespace
}  // namespace relata::lsp
