#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace relata {
namespace {

/// Every folder of C++. Each may include itself and those before it.
const std::vector<std::string> layers = {
    "analyzer/platform",
    "analyzer/platform/posix",
    "analyzer/platform/windows",
    "analyzer/base",
    "analyzer/language",
    "analyzer/syntax",
    "analyzer/expand/core",
    "analyzer/expand/builtins",
    "analyzer/expand/scopes",
    "analyzer/expand/implementation",
    "analyzer/expand/forms",
    "analyzer/expand/harnesses",
    "analyzer/expand/modules",
    "analyzer/expand",
    "analyzer/meaning",
    "analyzer/relations",
    "analyzer/analysis/symbolic",
    "analyzer/analysis/summaries",
    "analyzer/analysis/modes",
    "analyzer/analysis/termination",
    "analyzer/analysis/planning",
    "analyzer/analysis/types",
    "analyzer/analysis",
    "analyzer/analysis/reports",
    "analyzer/scheme/runtime",
    "analyzer/scheme/primitives",
    "analyzer/scheme/interpreter",
    "analyzer/scheme/macros",
    "analyzer/solver/logic",
    "analyzer/solver/compile",
    "analyzer/solver/search",
    "analyzer/solver/unfolding",
    "analyzer/solver/strategies/race",
    "analyzer/solver/strategies/ednf",
    "analyzer/solver/strategies/planned",
    "analyzer/trace",
    "analyzer/evaluate",
    "analyzer/rules",
    "analyzer/rules/syntactic",
    "analyzer/rules/flow",
    "analyzer/rules/types",
    "analyzer/explain",
    "analyzer/explain/localisation",
    "analyzer/explain/why",
    "analyzer/workspace/documents",
    "analyzer/workspace/navigation",
    "analyzer/workspace/inspection",
    "analyzer/workspace/editing",
    "server/host",
    "server/external",
    "server/rpc",
    "server/lsp/connection",
    "server/lsp/features",
    "server/lsp",
    "server/dap",
    "server/cli",
    "server/cli/check",
    "server/cli/test",
    "server/cli/inspect",
    "server/cli/repl",
};

/// The library knows nothing of JSON or the command line.
const std::vector<std::string> bannedFromLibrary = {"<nlohmann/", "<CLI/", "<toml++/",
                                                    "<iostream>"};

/// Standard headers that behave differently between systems. On Windows, the first two take a plain
/// string to be in a legacy code page.
const std::vector<std::string> systemDependent = {
    "<filesystem>", "<fstream>", "<csignal>", "<clocale>", "<locale>", "<cwchar>", "<cwctype>"};
const std::vector<std::string> portableLibraries = {"<fmt/", "<tree_sitter/", "<toml++/"};

/// All of the platform layer but the headers that it offers.
const std::vector<std::string> platformInternals = {"\"platform/posix/", "\"platform/windows/",
                                                    "\"platform/native_path.h"};

bool startsWithAny(const std::string& text, const std::vector<std::string>& starts) {
  return std::ranges::any_of(starts, [&](const auto& start) { return text.starts_with(start); });
}

bool isSpecificToSystem(const std::string& header) {
  const bool isC = header.starts_with('<') && header.find(".h>") != std::string::npos;
  return (isC && !startsWithAny(header, portableLibraries)) ||
         startsWithAny(header, systemDependent) || startsWithAny(header, platformInternals);
}

/// The place in `layers` of the folder that holds `file`; past the end without one.
std::size_t layerOf(const std::filesystem::path& file) {
  return std::ranges::find(layers, file.parent_path().generic_string()) - layers.begin();
}

bool mayInclude(const std::string& file, const std::string& header) {
  if (isSpecificToSystem(header)) return file.starts_with("analyzer/platform/");
  if (header.starts_with('<')) {
    return !file.starts_with("analyzer/") || !startsWithAny(header, bannedFromLibrary);
  }
  const std::string path = header.substr(1);
  return path.find("..") == std::string::npos &&
         std::min(layerOf("analyzer/" + path), layerOf("server/" + path)) <= layerOf(file);
}

/// The C++ files inside the folders of `analyzer` and `server`.
std::vector<std::filesystem::path> sourceFiles() {
  std::vector<std::filesystem::path> files;
  for (const char* top : {"analyzer", "server"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(top)) {
      const std::filesystem::path& path = entry.path();
      const bool isCode = path.extension() == ".h" || path.extension() == ".cpp";
      if (isCode && path.parent_path() != top) files.push_back(path);
    }
  }
  return files;
}

TEST(IncludeDirection, TellsAllowedFromForbidden) {
  EXPECT_TRUE(mayInclude("analyzer/solver/search/a.h", "\"solver/logic/store.h\""));
  EXPECT_FALSE(mayInclude("analyzer/solver/logic/a.h", "\"solver/search/stream.h\""));
  EXPECT_FALSE(mayInclude("analyzer/scheme/macros/a.h", "\"solver/logic/store.h\""));
  EXPECT_FALSE(mayInclude("analyzer/trace/a.h", "\"base/unlisted/a.h\""));
  EXPECT_TRUE(mayInclude("analyzer/trace/a.h", "\"base/text.h\""));
  EXPECT_TRUE(mayInclude("server/rpc/a.h", "<nlohmann/json.hpp>"));
  EXPECT_FALSE(mayInclude("analyzer/trace/a.h", "\"rules/check.h\""));
  EXPECT_FALSE(mayInclude("analyzer/expand/core/a.h", "\"expand/forms/expander.h\""));
  EXPECT_FALSE(mayInclude("analyzer/trace/a.h", "\"base/../rules/check.h\""));
  EXPECT_FALSE(mayInclude("analyzer/trace/a.h", "<nlohmann/json.hpp>"));
  EXPECT_TRUE(mayInclude("analyzer/platform/posix/a.cpp", "<sys/mman.h>"));
  EXPECT_TRUE(mayInclude("analyzer/base/a.h", "<fmt/core.h>"));
  for (const char* header :
       {"<sys/mman.h>", "<windows.h>", "<filesystem>", "\"platform/posix/a.h\""}) {
    EXPECT_FALSE(mayInclude("server/cli/a.cpp", header)) << header;
  }
}

TEST(IncludeDirection, HoldsInEveryFile) {
  const std::string directive = "#include ";
  int includes = 0;
  for (const auto& path : sourceFiles()) {
    EXPECT_LT(layerOf(path), layers.size()) << path << " is in no layer";
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (!line.starts_with(directive)) continue;
      ++includes;
      EXPECT_TRUE(mayInclude(path.generic_string(), line.substr(directive.size()))) << path << line;
    }
  }
  EXPECT_GT(includes, 0);
}

}  // namespace
}  // namespace relata
