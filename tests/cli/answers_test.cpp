#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "support/sandbox.h"

namespace relata {
namespace {

/// The items of a printed list, sorted.
std::vector<std::string> unorderedAnswers(std::string_view line) {
  std::vector<std::string> answers(1);
  int depth = 0;
  for (const char character : line) {
    depth -= character == ')' ? 1 : 0;
    if (character == ' ' && depth == 1) {
      answers.emplace_back();
    } else if (depth > 0) {
      answers.back() += character;
    }
    depth += character == '(' ? 1 : 0;
  }
  std::ranges::sort(answers);
  return answers;
}

/// Each program that has its answers in a .out file beside it.
std::vector<std::string> programsWithAnswers() {
  std::vector<std::string> paths;
  for (const char* folder : {"tests/cases/answers", "tests/cases/ednf", "tests/cases/planned",
                             "tests/bench/workloads", "docs/examples"}) {
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      std::filesystem::path answers = file.path();
      if (answers.extension() != ".out" && exists(answers.replace_extension(".out"))) {
        paths.push_back(file.path());
      }
    }
  }
  return paths;
}

class Answers : public testing::TestWithParam<std::string> {};

/// A folder named for a strategy runs under it, and leaves the order of answers open.
TEST_P(Answers, AreThoseRecorded) {
  std::filesystem::path path = GetParam();
  const std::string folder = path.parent_path().filename();
  const bool anyOrder = folder == "ednf" || folder == "planned";
  const auto result =
      testing_support::Sandbox().run("relata run --timeout 20 \"$ROOT\"/" + path.string() +
                                     (anyOrder ? " --strategy " + folder : ""));
  EXPECT_EQ(result.status, 0) << result.err;
  std::istringstream printed(result.out);
  std::istringstream recorded(testing_support::contentsOf(path.replace_extension(".out")));
  std::string actual;
  int query = 1;
  for (std::string expected; std::getline(recorded, expected); ++query) {
    ASSERT_TRUE(std::getline(printed, actual)) << "no answers for query " << query;
    if (anyOrder) {
      EXPECT_EQ(unorderedAnswers(actual), unorderedAnswers(expected)) << "query " << query;
    } else {
      EXPECT_EQ(actual, expected) << "query " << query;
    }
  }
  EXPECT_FALSE(std::getline(printed, actual)) << actual;
}

INSTANTIATE_TEST_SUITE_P(All, Answers, testing::ValuesIn(programsWithAnswers()),
                         [](const auto& each) {
                           std::string name = each.param;
                           std::ranges::replace_if(
                               name, [](char character) { return std::isalnum(character) == 0; },
                               '_');
                           return name;
                         });

}  // namespace
}  // namespace relata
