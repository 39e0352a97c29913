#include <gmock/gmock.h>

#include "lsp/editor.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing::AnyOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Its second line is a query that no analysis can see the end of, and its third a quick one.
const std::string endless =
    "(defrel (loop n) (fresh () (loop (+ n 1))))\n(‸run* (q) (loop 0))\n(run* (q) (== q 1))";

Editor::Setup threaded() {
  return {.options = R"({"hover": {"timeoutMs": 600000}, "run": {"timeoutMs": 600000}})"_json,
          .threading = Threading::Background};
}

Json errorCode(Editor& editor, int id) { return editor.replyTo(id)["error"]["code"]; }

TEST(Lifecycle, RefusesRequestsBeforeInitializeAndAfterShutdown) {
  Editor editor(Editor::Setup{.initialize = false});
  editor.type("main.scm", "(run* (q) (nope q))");
  EXPECT_EQ(editor.errorOf("textDocument/hover")["code"], -32002);
  EXPECT_EQ(errorCode(editor, editor.start("initialize", {{"processId", "me"}})), -32602);
  EXPECT_EQ(editor.ask("initialize")["serverInfo"]["name"], "relata");
  EXPECT_EQ(editor.errorOf("initialize")["code"], -32600);
  EXPECT_EQ(editor.errorOf("textDocument/nothing")["code"], -32601);
  EXPECT_EQ(editor.errorOf("$/nothing")["code"], -32601);
  editor.notify("$/nothing", nullptr);
  EXPECT_EQ(editor.server().exitStatus(), 1);

  EXPECT_EQ(editor.ask("shutdown"), nullptr);
  EXPECT_EQ(editor.errorOf("textDocument/hover")["code"], -32600);
  EXPECT_FALSE(editor.server().isOver());
  editor.notify("exit", nullptr);
  EXPECT_TRUE(editor.server().isOver());
  EXPECT_EQ(editor.server().exitStatus(), 0);
  EXPECT_THAT(editor.untaken(), IsEmpty());
}

TEST(Parameters, OfTheWrongTypeAreNamed) {
  Editor editor("(run* (q) (== q 1))");
  const std::pair<const char*, const char*> cases[] = {
      {R"({"textDocument": 1})", "params.textDocument must be an object"},
      {R"({"textDocument": {"uri": 1}})", "params.textDocument.uri must be a string"},
      {R"({"textDocument": null})", "params.textDocument.uri must be a string"},
      {R"({"position": {"line": "0"}})", "params.position.line must be a whole number"},
      {R"({"position": {"character": -1}})", "params.position.character must be a whole number"},
      {"[]", "params must be an object"},
  };
  for (const auto& [patch, message] : cases) {
    const Json error = editor.errorOf("textDocument/hover", Json::parse(patch));
    EXPECT_EQ(error["code"], -32602);
    EXPECT_THAT(error["message"].get<std::string>(), HasSubstr(message));
  }
}

TEST(Parameters, ABadChangeIsLoggedAndChangesNothing) {
  Editor editor("(run* (q) (== q 1))");
  editor.notify("textDocument/didChange",
                editor.here(R"({"contentChanges": [{"text": ""}, {"text": 1}]})"_json));
  EXPECT_THAT(pluck(editor.takeAll("window/logMessage"), "params/message"),
              ElementsAre(HasSubstr("params.contentChanges[1].text must be a string")));
  EXPECT_EQ(editor.ask("relata/run")["answers"], Json::array({"1"}));
}

TEST(Parameters, APositionPastTheEndIsTheEnd) {
  Editor editor("(run* (q) (== q 1))\n(run* (q) (== q 2))");
  const auto answersAt = [&](double line) {
    return editor.ask("relata/run",
                      {{"position", {{"line", line}, {"character", 1e15}}}})["answers"];
  };
  EXPECT_EQ(answersAt(0), Json::array({"1"}));
  EXPECT_EQ(answersAt(4294967295), Json::array({"2"}));
}

TEST(Faults, InOneRequestLeaveTheServerWorking) {
  bool broken = true;
  Editor editor(Editor::Setup{.projectOf = [&](const std::string&) {
    return broken ? throw std::runtime_error("a bug") : workspace::ProjectSettings();
  }});
  editor.type("main.scm", "(run* (q) (== q 1))");
  EXPECT_EQ(editor.errorOf("relata/run")["code"], -32603);
  broken = false;
  EXPECT_EQ(editor.ask("relata/run")["outcome"], "finished");
}

TEST(Uris, ComeBackInTheClientsSpelling) {
  for (const std::string root :
       {"file:///my%20work/caf%C3%A9", "file:///my%20work/caf%c3%a9", "file:///café",
        "file:///c%3A/work", "file:///C:/work", "file://localhost/work", "file:/work"}) {
    Editor editor(
        Editor::Setup{.files = {{"é l.scm", "(defrel (r x) (== x 1))"}}, .rootUri = root});
    editor.type("sub/m%61in.scm", "(load \"../é l.scm\")\n(run* (q) (‸r q))");
    EXPECT_THAT(editor.rules("sub/m%61in.scm"), IsEmpty()) << root;
    EXPECT_THAT(pluck(editor.ask("textDocument/references"), "uri"),
                testing::UnorderedElementsAre(root + "/sub/m%61in.scm", root + "/%C3%A9%20l.scm"));
  }
}

TEST(Uris, NeedNotNameAFile) {
  Editor editor(Editor::Setup{});
  for (const std::string uri : {"untitled:Untitled-1", "git://host/a/../b.scm?{}"}) {
    editor.type(uri, "(run* (q) (nope ‸q))");
    EXPECT_THAT(editor.rules(uri), ElementsAre("unbound-name"));
    EXPECT_THAT(pluck(editor.ask("textDocument/definition"), "uri"), ElementsAre(uri));
  }
}

TEST(Progress, UsesTheRequestsTokenOrAsksForOne) {
  Editor editor(Editor::Setup{.files = {{"a.scm", ""}, {"b.scm", ""}},
                              .capabilities = R"({"window": {"workDoneProgress": true}})"_json});
  editor.ask("workspace/symbol", {{"query", ""}, {"workDoneToken", 7}});
  const Json reports = editor.takeAll("$/progress");
  EXPECT_THAT(pluck(reports, "params/value/kind"), ElementsAre("begin", "report", "end"));
  EXPECT_EQ(reports[0]["params"]["token"], 7);

  editor.ask("workspace/symbol", {{"query", ""}});
  EXPECT_THAT(editor.takeAll("$/progress"), IsEmpty());
  editor.answer(editor.takeAll("window/workDoneProgress/create").at(0), nullptr);
  EXPECT_THAT(pluck(editor.takeAll("$/progress"), "params/value/kind"),
              ElementsAre("begin", "end"));
}

TEST(Folders, AreSearchedFromWhenTheyAreAddedUntilTheyAreRemoved) {
  Editor editor(Editor::Setup{.files = {{"sub/a.scm", "(define far 1)"}}});
  const Json folders = Json::array({{{"uri", editor.uri("sub")}, {"name", "sub"}}});
  const auto found = [&] { return editor.ask("workspace/symbol", {{"query", "far"}}).size(); };
  editor.notify("workspace/didChangeWorkspaceFolders", {{"event", {{"added", folders}}}});
  EXPECT_EQ(found(), 1U);
  editor.notify("workspace/didChangeWorkspaceFolders", {{"event", {{"removed", folders}}}});
  EXPECT_EQ(found(), 0U);
}

TEST(Threads, AnEndlessQueryDelaysNothingAndCanBeCancelled) {
  Editor editor(threaded());
  editor.type("main.scm", endless);
  const int run = editor.start("relata/run", editor.here());
  const int hover = editor.start("textDocument/hover", editor.here());
  const Json quick = editor.ask("textDocument/hover", {{"position", {{"line", 2}}}});
  EXPECT_THAT(quick["contents"]["value"].get<std::string>(), HasSubstr("1 answer"));

  editor.type("main.scm", "(run* (q) (nope q))");
  EXPECT_THAT(editor.rules(), ElementsAre("unbound-name"));
  EXPECT_EQ(errorCode(editor, hover), -32801);
  editor.notify("$/cancelRequest", {{"id", run}});
  EXPECT_EQ(errorCode(editor, run), -32800);
}

TEST(Threads, ACancelThatRacesItsReplyGivesOneAnswer) {
  Editor editor(threaded());
  std::vector<int> ids;
  for (int round = 0; round < 100; ++round) {
    editor.type("lib.scm", "(defrel (r x) (== x " + std::to_string(round) + "))");
    editor.type("main.scm", "(load \"lib.scm\") (run* (q) (‸r q))");
    for (const char* method : {"relata/run", "textDocument/hover", "textDocument/references"}) {
      ids.push_back(editor.start(method, editor.here()));
      if (round % 2 == 0) editor.notify("$/cancelRequest", {{"id", ids.back()}});
    }
  }
  EXPECT_EQ(editor.ask("relata/run")["answers"], Json::array({"99"}));
  editor.vanish();
  for (const int id : ids) {
    const Json reply = editor.replyTo(id);
    if (reply.contains("error")) EXPECT_THAT(reply["error"]["code"], AnyOf(-32800, -32801));
  }
  for (const Json& message : editor.untaken()) EXPECT_TRUE(message.contains("method")) << message;
}

TEST(Threads, ShutdownAnswersTheRequestsUnderWay) {
  Editor editor(threaded());
  editor.type("main.scm", endless);
  const int run = editor.start("relata/run", editor.here());
  editor.ask("shutdown");
  EXPECT_THAT(Json(editor.untaken()).dump(), HasSubstr("-32800"));
  EXPECT_EQ(errorCode(editor, run), -32800);
}

/// Shell functions for talking to the real binary.
const std::string shellClient = R"(
  export XDG_CACHE_HOME=$PWD/cache
  send() { local m="{\"jsonrpc\":\"2.0\",$1}"; printf 'Content-Length: %d\r\n\r\n%s' ${#m} "$m"; }
  start() { send '"id":1,"method":"initialize","params":{"processId":'${1:-null}',"capabilities":{}}'; }
  run() { send '"id":2,"method":"relata/run","params":{"textDocument":{"uri":"file://'$PWD'/a.scm"},
    "position":{"line":'$1',"character":1},"timeoutMs":600000}'; }
)";

TEST(Process, WritesOnlyFramesAndExitsCleanlyAfterShutdown) {
  const testing_support::Sandbox sandbox;
  sandbox.write("a.scm", "(run* (q) (fresh (x) (begin (display \"noise\") (== q x))))");
  sandbox.write("relata.toml", "dialect = \"trs2\"");
  const auto result = sandbox.run(shellClient + R"(
    { start; run 0; send '"id":3,"method":"shutdown"'; send '"method":"exit"'; } | relata lsp --stdio)");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
  rpc::FrameReader frames;
  frames.feed(result.out);
  std::string again;
  std::vector<Json> replies;
  while (const auto frame = frames.next()) {
    again += rpc::framed(frame->body);
    replies.push_back(Json::parse(frame->body));
  }
  EXPECT_EQ(again, result.out);
  ASSERT_EQ(replies.size(), 3U);
  EXPECT_EQ(replies[1]["result"]["answers"], Json::array({"(_0)"}));
  EXPECT_EQ(replies[1]["result"]["output"], "noise");
}

TEST(Process, EndsWhenItsClientVanishes) {
  const testing_support::Sandbox sandbox;
  sandbox.write("a.scm", unmarked(endless));
  const auto result = sandbox.run(shellClient + R"(
    { start; run 1; printf 'Content-Le'; } | relata lsp >/dev/null; echo "input closed: $?"
    { start; run 1; while run 2; do sleep 0.1; done; } | relata lsp | true
    echo "output closed: ${PIPESTATUS[1]}"
    mkfifo input; exec 3<>input; sleep 600 & client=$!
    relata lsp <input >output & server=$!
    start $client >&3; until [ -s output ]; do sleep 0.05; done
    kill $client; wait $client; send '"method":"$/ping"' >&3; wait $server; echo "process gone: $?")");
  EXPECT_EQ(result.out, "input closed: 1\noutput closed: 1\nprocess gone: 1\n");
}

}  // namespace
}  // namespace relata::lsp
