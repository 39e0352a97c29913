// Runs the transcripts in tests/cli/transcripts, and the `console` blocks of the documentation.
//
//   === name      starts a case, in an empty folder
//   # text        says what the case is about, until its first file or command
//   --- path      a file, up to the next marker
//   $ command     run by bash; a line that starts with "> " continues it
//   text          what it prints on stdout, then with "! " in front what it prints on stderr
//   [1]           its exit status, unless that is 0
//
// "..." matches any part of a line, and alone on a line any number of lines.

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <sstream>

#include "support/sandbox.h"

namespace relata {
namespace {

using Lines = std::vector<std::string>;
constexpr std::string_view wildcard = "...";

Lines splitLines(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

bool lineMatches(std::string_view pattern, std::string_view line) {
  const std::size_t gap = pattern.find(wildcard);
  if (gap == std::string_view::npos) return pattern == line;
  if (!line.starts_with(pattern.substr(0, gap))) return false;
  for (std::size_t at = gap; at <= line.size(); ++at) {
    if (lineMatches(pattern.substr(gap + wildcard.size()), line.substr(at))) return true;
  }
  return false;
}

bool linesMatch(std::span<const std::string> patterns, std::span<const std::string> lines) {
  if (patterns.empty()) return lines.empty();
  if (patterns[0] == wildcard) {
    return linesMatch(patterns.subspan(1), lines) ||
           (!lines.empty() && linesMatch(patterns, lines.subspan(1)));
  }
  return !lines.empty() && lineMatches(patterns[0], lines[0]) &&
         linesMatch(patterns.subspan(1), lines.subspan(1));
}

/// A file with its contents, or a command with what it prints.
struct Entry {
  std::string path;
  std::string command;
  Lines lines = {};
};

struct Transcript {
  std::string name;
  std::vector<Entry> entries = {};
};

void PrintTo(const Transcript& transcript, std::ostream* stream) { *stream << transcript.name; }

void addLine(Transcript& transcript, const std::string& line) {
  std::vector<Entry>& entries = transcript.entries;
  if (line.starts_with("--- ")) {
    entries.push_back({line.substr(4), ""});
  } else if (line.starts_with("$ ")) {
    entries.push_back({"", line.substr(2)});
  } else if (line.starts_with("> ") && entries.back().lines.empty()) {
    entries.back().command += "\n" + line.substr(2);
  } else if (!entries.empty()) {
    entries.back().lines.push_back(line);
  }
}

std::vector<Transcript> allTranscripts() {
  std::vector<Transcript> all;
  for (const auto& file : std::filesystem::directory_iterator("tests/cli/transcripts")) {
    for (const std::string& line : splitLines(testing_support::contentsOf(file))) {
      if (line.starts_with("=== ")) {
        all.push_back({file.path().stem().string() + "_" + line.substr(4)});
      } else {
        addLine(all.back(), line);
      }
    }
  }
  const std::pair<std::string, std::string> pagesAndFolders[] = {
      {"cli", "examples"},  {"ci", "examples"},          {"configuration", "examples"},
      {"repl", "examples"}, {"strategies", "debugging"}, {"debugging", "debugging"},
      {"types", "types"}};
  for (const auto& [page, folder] : pagesAndFolders) {
    Transcript transcript{"docs_" + page, {{"", "cp -R \"$ROOT\"/docs/" + folder + "/. ."}}};
    bool inBlock = false;
    for (const std::string& line :
         splitLines(testing_support::contentsOf("docs/" + page + ".md"))) {
      if (inBlock && line != "```") addLine(transcript, line);
      inBlock = line == "```console" || (inBlock && line != "```");
    }
    if (transcript.entries.size() == 1) addLine(transcript, "$ echo This page has no example.");
    all.push_back(transcript);
  }
  return all;
}

/// `capped COMMAND` runs under a cap on time and, unless sanitizers rule that out, on memory.
constexpr const char* shellPrelude =
#ifdef RELATA_SANITIZED
    "capped() { timeout 200 \"$@\"; }\n"
#else
    "capped() (ulimit -v 2000000; timeout 60 \"$@\")\n"
#endif
    "repeat() { yes \"$2\" | head -n \"$1\" | tr -d '\\n'; }\n"
    "unset NO_COLOR\n";

void expectCommand(const testing_support::Sandbox& box, Entry entry, bool streamsApart) {
  int status = 0;
  if (!entry.lines.empty() && (entry.lines.back() == "[1]" || entry.lines.back() == "[2]")) {
    status = entry.lines.back()[1] - '0';
    entry.lines.pop_back();
  }
  const auto result = box.run(shellPrelude + ((streamsApart ? "" : "exec 2>&1\n") + entry.command));
  Lines printed = splitLines(result.out);
  for (const std::string& line : splitLines(result.err)) printed.push_back("! " + line);
  std::string shown;
  for (const std::string& line : printed) shown += line.substr(0, 300) + "\n";
  EXPECT_TRUE(linesMatch(entry.lines, printed)) << "$ " << entry.command << "\n"
                                                << shown.substr(0, 4000);
  if (streamsApart) EXPECT_EQ(result.status, status) << "$ " << entry.command;
}

TEST(TranscriptMatching, NeedsEverythingButTheWildcards) {
  EXPECT_TRUE(linesMatch(Lines{"a...c", "...", "z"}, Lines{"abbc", "x", "y", "z"}));
  EXPECT_FALSE(linesMatch(Lines{"a...c"}, Lines{"abcd"}));
  EXPECT_FALSE(linesMatch(Lines{"a"}, Lines{"a", "b"}));
  EXPECT_FALSE(linesMatch(Lines{"...", "z"}, Lines{"z", "y"}));
}

class Transcripts : public testing::TestWithParam<Transcript> {};

TEST_P(Transcripts, Hold) {
  const testing_support::Sandbox box;
  for (Entry entry : GetParam().entries) {
    while (!entry.lines.empty() && entry.lines.back().empty()) entry.lines.pop_back();
    if (entry.path.empty()) {
      expectCommand(box, entry, !GetParam().name.starts_with("docs_"));
    } else {
      std::string contents;
      for (const std::string& line : entry.lines) contents += line + "\n";
      box.write(entry.path, contents);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, Transcripts, testing::ValuesIn(allTranscripts()),
                         [](const auto& each) { return each.param.name; });

}  // namespace
}  // namespace relata
