#include <gmock/gmock.h>

#include <filesystem>

#include "fuzz/targets.h"
#include "support/sandbox.h"

namespace relata::fuzzing {
namespace {

class Replay : public testing::TestWithParam<std::string> {};

TEST_P(Replay, SurvivesItsSeedsAndFindings) {
  const std::string& name = GetParam();
  int replayed = 0;
  for (const std::string& folder :
       {"seeds/" + (name == "protocol" ? name : "programs"), "findings/" + name}) {
    if (!std::filesystem::exists("tests/fuzz/" + folder)) continue;
    for (const auto& file : std::filesystem::directory_iterator("tests/fuzz/" + folder)) {
      EXPECT_NO_THROW(allTargets().at(name)(testing_support::contentsOf(file))) << file;
      ++replayed;
    }
  }
  EXPECT_GT(replayed, 0);
}

INSTANTIATE_TEST_SUITE_P(Fuzz, Replay, testing::Values("reader", "solver", "protocol"),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace relata::fuzzing
