#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace relata {
namespace {

/// A folder may include itself and those before it.
const std::vector<std::string> layers = {
    "analyzer/base",     "analyzer/syntax", "analyzer/expand", "analyzer/relations",
    "analyzer/analysis", "analyzer/solver", "analyzer/rules",  "analyzer/workspace",
    "server/host",       "server/rpc",      "server/lsp",      "server/cli"};

/// The library knows nothing of JSON, terminals or real files.
const std::vector<std::string> bannedFromLibrary = {"<nlohmann/", "<CLI/",     "<toml++/",
                                                    "<iostream>", "<fstream>", "<unistd.h>"};

bool mayInclude(const std::string& layer, const std::string& header) {
  if (header.starts_with('<')) {
    return !layer.starts_with("analyzer/") ||
           std::ranges::none_of(bannedFromLibrary,
                                [&](const auto& banned) { return header.starts_with(banned); });
  }
  const std::string folder = "/" + header.substr(1, header.find('/') - 1);
  return header.find("..") == std::string::npos &&
         std::any_of(layers.begin(), std::ranges::find(layers, layer) + 1,
                     [&](const auto& earlier) { return earlier.ends_with(folder); });
}

TEST(IncludeDirection, TellsAllowedFromForbidden) {
  EXPECT_TRUE(mayInclude("analyzer/solver", "\"solver/evaluate.h\""));
  EXPECT_TRUE(mayInclude("analyzer/solver", "\"base/text.h\""));
  EXPECT_TRUE(mayInclude("server/rpc", "<nlohmann/json.hpp>"));
  EXPECT_FALSE(mayInclude("analyzer/solver", "\"rules/check.h\""));
  EXPECT_FALSE(mayInclude("analyzer/solver", "\"base/../rules/check.h\""));
  EXPECT_FALSE(mayInclude("analyzer/solver", "<nlohmann/json.hpp>"));
}

TEST(IncludeDirection, HoldsInEveryLayer) {
  const std::string directive = "#include ";
  for (const std::string& layer : layers) {
    int includes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(layer)) {
      if (!entry.is_regular_file()) continue;
      std::ifstream file(entry.path());
      for (std::string line; std::getline(file, line);) {
        if (!line.starts_with(directive)) continue;
        ++includes;
        EXPECT_TRUE(mayInclude(layer, line.substr(directive.size()))) << entry.path() << line;
      }
    }
    EXPECT_GT(includes, 0) << layer;
  }
}

TEST(IncludeDirection, KnowsEveryFolderOfCode) {
  for (const char* top : {"analyzer", "server"}) {
    for (const auto& entry : std::filesystem::directory_iterator(top)) {
      if (!entry.is_directory() || entry.path() == "analyzer/prelude") continue;
      EXPECT_THAT(layers, testing::Contains(entry.path().string()));
    }
  }
}

}  // namespace
}  // namespace relata
