#include <gmock/gmock.h>

#include <random>
#include <set>

#include "base/text.h"
#include "lsp/editor.h"
#include "support/sampling.h"

namespace relata::lsp {
namespace {

const std::string sweptText = R"(;; Pairs 𝒳 with a tag.
(load "lib.scm")
(define-syntax is (syntax-rules () ((_ x v) (== x 'v))))
(defrel (tago 𝒳 out) #| 😀 |#
  (conde
    [(is 𝒳 😀) (oneo out)]
    [(matche 𝒳 ((,a . ,d) (== out `("😀" ,a #\( |b c|))))]))
(test "t" (run 1 (q) (fresh (n) (oneo n) (project (n) (== q (+ n 1))))) '(2))
(run* (q) #;(no) (tago '(1) q))
)";

constexpr const char* wholeFileRequests[] = {
    "textDocument/codeLens",
    "textDocument/diagnostic",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/formatting",
    "textDocument/semanticTokens/full",
    "relata/queries",
    "relata/status",
    "relata/tests",
    "workspace/symbol",
};

constexpr const char* cursorRequests[] = {
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/definition",
    "textDocument/documentHighlight",
    "textDocument/hover",
    "textDocument/inlayHint",
    "textDocument/onTypeFormatting",
    "textDocument/prepareCallHierarchy",
    "textDocument/prepareRename",
    "textDocument/rangeFormatting",
    "textDocument/references",
    "textDocument/rename",
    "textDocument/selectionRange",
    "textDocument/semanticTokens/range",
    "textDocument/signatureHelp",
    "callHierarchy/incomingCalls",
    "callHierarchy/outgoingCalls",
    "codeLens/resolve",
    "relata/graph",
    "relata/run",
    "relata/runTests",
    "relata/steps",
    "relata/why",
};

/// Sends requests about one text, and checks that each gets one reply whose places are in it.
class Sweep {
 public:
  Sweep(Editor& editor, const std::string& text) : editor_(editor), file_("", text) {
    editor.type("main.scm", text);
    checkPlaces(editor.diagnostics());
  }

  Json positionAt(std::uint32_t offset) const {
    const Position place = file_.positionOf(offset, ColumnUnit::Utf16);
    return {{"line", place.line}, {"character", place.column}};
  }

  /// Whether the result has anything in it.
  bool ask(const std::string& method, const Json& start, const Json& end) {
    const Json document = {{"uri", editor_.uri("main.scm")}};
    const Json range = {{"start", start}, {"end", end}};
    Json params = {{"textDocument", document},
                   {"position", end},
                   {"positions", Json::array({end})},
                   {"range", range},
                   {"newName", "new"}};
    if (method == "workspace/symbol") params = {{"query", ""}};
    if (method.starts_with("callHierarchy")) {
      params = {{"item", {{"uri", document["uri"]}, {"selectionRange", {{"start", end}}}}}};
    }
    if (method == "codeLens/resolve") params = {{"data", Json(params)}};

    SCOPED_TRACE(method + " at " + end.dump() + " in\n" + std::string(file_.text()));
    const Json reply = editor_.replyTo(editor_.start(method, params));
    EXPECT_THAT(editor_.untaken(), testing::IsEmpty());
    EXPECT_NE(reply.contains("result"), reply.contains("error"));
    if (reply.contains("error")) {
      EXPECT_EQ(reply["error"]["code"], -32803) << reply;
      return false;
    }
    const Json& result = reply["result"];
    if (method == "textDocument/completion") {
      // Its items all replace one range.
      if (!result["items"].empty()) checkPlaces(result["items"].front());
      return !result["items"].empty();
    }
    if (method != "codeLens/resolve") checkPlaces(result);
    return !result.empty();
  }

 private:
  std::uint32_t checkedOffset(const Json& position) const {
    const std::uint32_t offset =
        file_.offsetOf({position["line"], position["character"]}, ColumnUnit::Utf16);
    EXPECT_EQ(positionAt(offset), position);
    return offset;
  }

  void checkPlaces(const Json& value) const {
    if (!value.is_structured()) return;
    if (value.contains("uri") && value["uri"] != editor_.uri("main.scm")) return;
    if (value.contains("start")) {
      EXPECT_LE(checkedOffset(value["start"]), checkedOffset(value["end"]));
      return;
    }
    if (value.contains("character")) checkedOffset(value);
    if (value.contains("selectionRange")) {
      EXPECT_LE(checkedOffset(value["range"]["start"]),
                checkedOffset(value["selectionRange"]["start"]));
      EXPECT_GE(checkedOffset(value["range"]["end"]),
                checkedOffset(value["selectionRange"]["end"]));
    }
    for (auto member = value.begin(); member != value.end(); ++member) {
      if (!value.is_object() || member.key() != editor_.uri("lib.scm")) checkPlaces(*member);
    }
  }

  Editor& editor_;
  SourceFile file_;
};

class EveryPrefix : public testing::TestWithParam<const char*> {};

/// Every prefix gets every request: at its end, where the user is typing, and at a random place.
TEST_P(EveryPrefix, GetsOneValidReplyToEachRequest) {
  std::string text;
  for (const char byte : sweptText) text += byte == '\n' ? GetParam() : std::string(1, byte);
  Editor editor(Editor::Setup{.files = {{"lib.scm", "(defrel (oneo x) (== x 1))"}}});
  std::mt19937 random(text.size());
  std::set<std::string> answered;
  for (std::string_view rest = text; !HasFailure(); takeCodePoint(rest)) {
    const auto size = static_cast<std::uint32_t>(text.size() - rest.size());
    const bool isSampled = random() % testing_support::samplingInterval == 0;
    const auto isWanted = [&](const char* method) {
      return isSampled || !answered.contains(method);
    };
    Sweep sweep(editor, text.substr(0, size));
    const Json start = sweep.positionAt(0);
    const Json end = sweep.positionAt(size);
    for (const char* method : wholeFileRequests) {
      if (isWanted(method) && sweep.ask(method, start, end)) answered.insert(method);
    }
    // Columns are drawn blindly, so some are past their line's end or inside a surrogate pair.
    const Json anywhere = {{"line", random() % (end["line"].get<unsigned>() + 1)},
                           {"character", random() % 60}};
    for (const char* method : cursorRequests) {
      if (!isWanted(method)) continue;
      if (sweep.ask(method, end, end)) answered.insert(method);
      if (sweep.ask(method, start, anywhere)) answered.insert(method);
    }
    if (rest.empty()) break;
  }
  EXPECT_THAT(answered, testing::IsSupersetOf(wholeFileRequests));
  EXPECT_THAT(answered, testing::IsSupersetOf(cursorRequests));
}

INSTANTIATE_TEST_SUITE_P(LineEnds, EveryPrefix, testing::Values("\n", "\r\n"),
                         [](const auto& test) { return test.index == 0 ? "Lf" : "CrLf"; });

}  // namespace
}  // namespace relata::lsp
