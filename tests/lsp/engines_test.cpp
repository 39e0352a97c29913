#include <gmock/gmock.h>

#include <atomic>
#include <memory>

#include "external/scheme.h"
#include "lsp/editor.h"
#include "support/sandbox.h"

namespace relata::lsp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class CountingScheme : public evaluate::ExternalEngine {
 public:
  void evaluate(const Program& /*program*/, const evaluate::Selection& /*selection*/,
                const evaluate::Options& /*options*/, evaluate::Listener& listener) const override {
    ++runs;
    listener.queryEnded({.answers = {"outside"}, .engine = evaluate::Engine::External});
  }

  mutable std::atomic<int> runs = 0;
};

const std::string queryAndTest = "«(‸run* (q) (== q 1))\n(test \"t\" (run* (q) fail) '())»";

TEST(ExplicitRun, SeesAnImportAsItIsOnDiskNow) {
  Editor editor("(load \"lib.scm\")\n(test \"t\" (‸run* (q) (== q tea)) '(green))",
                {{"lib.scm", "(define tea 'black)"}});
  EXPECT_EQ(editor.ask("relata/runTests")[0]["status"], "failed");
  editor.disk().write("/project/lib.scm", "(define tea 'green)");
  EXPECT_EQ(editor.ask("relata/runTests")[0]["status"], "passed");
  EXPECT_THAT(editor.ask("relata/run").dump(), HasSubstr("green"));
}

TEST(ExternalEngine, IsNotTurnedOnBySettingsOrParameters) {
  Editor editor(Editor::Setup{.options = {{"engine", "external"}}});
  EXPECT_THAT(pluck(editor.takeAll("window/showMessage"), "params/message"),
              ElementsAre(HasSubstr("relata lsp --engine external")));
  editor.type("main.scm", queryAndTest);
  EXPECT_EQ(editor.ask("relata/run")["engine"], "native");
  EXPECT_EQ(editor.ask("relata/status")["engine"], "native");
  EXPECT_EQ(editor.errorOf("relata/run", {{"engine", "external"}})["code"], -32602);
}

TEST(ExternalEngine, RunsOnlyWhatTheUserAsksFor) {
  const auto scheme = std::make_shared<CountingScheme>();
  Editor editor(Editor::Setup{.initialize = false});
  editor.server().useEngine(evaluate::Engine::External, scheme);
  editor.replyTo(editor.start("initialize", {{"initializationOptions", {{"engine", "auto"}}}}));
  editor.type("main.scm", queryAndTest);
  editor.ask("textDocument/hover");
  editor.ask("textDocument/inlayHint");
  for (const Json& lens : editor.ask("textDocument/codeLens")) {
    editor.replyTo(editor.start("codeLens/resolve", lens));
  }
  editor.ask("relata/steps");
  editor.ask("relata/why");
  EXPECT_EQ(editor.ask("relata/run", {{"unasked", true}})["engine"], "native");
  EXPECT_EQ(editor.ask("relata/run", {{"strategy", "ednf"}})["engine"], "native");
  EXPECT_EQ(editor.ask("relata/status")["engine"], "external");
  EXPECT_EQ(scheme->runs, 0);
  EXPECT_EQ(editor.ask("relata/run")["answers"], Json::array({"outside"}));
}

TEST(ExternalEngine, ACancelledRunLeavesNoProcess) {
  const testing_support::Sandbox box;
  Editor editor(Editor::Setup{.threading = Threading::Background,
                              .rootUri = "file://" + box.path(""),
                              .initialize = false});
  editor.server().useEngine(evaluate::Engine::External, external::installedScheme(""));
  editor.replyTo(
      editor.start("initialize", {{"initializationOptions", {{"run", {{"timeoutMs", 600'000}}}}}}));
  editor.type("main.scm",
              "(test \"t\" (system \"echo $PPID $$ > new; mv new started; exec sleep 1000\") 0)");
  const int run = editor.start("relata/runTests", editor.here());
  const auto soon = [&](const std::string& condition) {
    return box.run("for _ in $(seq 600); do " + condition + " && exit; sleep 0.1; done; exit 1")
               .status == 0;
  };
  const std::string running = "$(ps -o stat= -p \"$(cat started)\" | grep -vc Z)";
  ASSERT_TRUE(soon("test -f started && test " + running + " = 2"));
  editor.notify("$/cancelRequest", {{"id", run}});
  EXPECT_EQ(editor.replyTo(run)["error"]["code"], -32800);
  EXPECT_TRUE(soon("test " + running + " = 0"));
}

}  // namespace
}  // namespace relata::lsp
