#include "workspace/draft.h"

#include <gmock/gmock.h>

#include <random>

#include "base/text.h"
#include "workspace/workspace.h"

namespace relata::workspace {
namespace {

/// Independent groups of forms, with a few mistakes that an edit elsewhere must leave in place.
std::string chapters(int count) {
  std::string text =
      "(load \"lib.scm\")\n(define-syntax is (syntax-rules () ((_ x v) (== x 'v))))\n";
  for (int n = 0; n < count; ++n) {
    text += format(R"(;; relata: mode (in out)
(defrel (size{0}o l n)
  (conde
    ((== l '()) (is n z))
    ((fresh (a d m spare)
       (== l `(,a . ,d))
       (== n `(s ,m))
       (size{0}o d m)))))
(define (two{0}o l) (size{0}o l '(s (s z)))) #| not
(code) |# (run* (q) (== q "a string"))
(run* (q) (two{0}o q) (== q 1)) ; relata: ignore unbound-answer
(run* (q) (oneo q q))
)",
                   n);
  }
  return text;
}

/// Each diagnostic's rule and places. A suggested spelling may differ, so messages are left out.
std::vector<std::string> placesOf(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> places;
  for (const Diagnostic& diagnostic : diagnostics) {
    places.push_back(
        format("{} {} {}", diagnostic.rule, diagnostic.span.begin, diagnostic.span.text()));
    if (diagnostic.rule == "unbound-name") continue;
    for (const Note& note : diagnostic.notes) places.back() += format(", {}", note.span.text());
  }
  return places;
}

class Drafts : public testing::Test {
 protected:
  Drafts() { disk->add("/p/lib.scm", "(defrel (oneo x) (== x 1))"); }

  static std::shared_ptr<const SourceFile> mainFile(const std::string& text) {
    return std::make_shared<const SourceFile>("/p/main.scm", text);
  }
  std::shared_ptr<const Snapshot> snapshotOf(const std::string& text) {
    return takeSnapshot(mainFile(text), *disk, {});
  }
  std::shared_ptr<const Draft> carry(const Draft& before, const std::string& text) {
    return redraft(before, mainFile(text), *disk, {}, nullptr);
  }

  std::shared_ptr<MemoryFileSystem> disk = std::make_shared<MemoryFileSystem>();
};

TEST_F(Drafts, AgreeWithTheSnapshotOverRandomEdits) {
  const std::string original = chapters(8);
  const char* const typed[] = {"",   "(",  ")",  " x ",        "'",
                               ",",  "\n", ";",  " (== l 1) ", "(size3o l l)",
                               "\"", "#|", "|#", "#;",         "\n#!eof\n"};
  std::mt19937 random(1);
  auto draft = draftOf(*snapshotOf(original), nullptr);
  int carried = 0;
  for (int round = 0; round < 300; ++round) {
    std::string edited = original;
    edited.replace(random() % original.size(), random() % 3, typed[random() % std::size(typed)]);
    for (const std::string& text : {edited, original}) {
      const auto snapshot = snapshotOf(text);
      const auto next = carry(*draft, text);
      if (next) {
        ASSERT_EQ(placesOf(next->diagnostics), placesOf(snapshot->diagnostics)) << edited;
        ++carried;
      }
      draft = next ? next : draftOf(*snapshot, draft.get());
    }
  }
  EXPECT_GT(carried, 400);
}

TEST_F(Drafts, AreNotCarriedOverAChangeToAnImportOrAMacro) {
  const std::string original = chapters(8);
  const auto draft = draftOf(*snapshotOf(original), nullptr);
  for (const char* word : {"lib.scm", "syntax-rules"}) {
    EXPECT_EQ(carry(*draft, std::string(original).insert(original.find(word), "x")), nullptr);
  }
}

TEST_F(Drafts, ServeALongFileUntilItsSnapshotIsReadyAndNotAfterAnImportChanges) {
  Workspace workspace({disk});
  const std::string text = chapters(300);
  workspace.edit(mainFile(text), 1).front().revision->firstDiagnostics();

  const auto edited = workspace.edit(mainFile(text + "(run* (q) (size7o q))"), 2).front().revision;
  const std::vector<std::string> drafted = placesOf(edited->firstDiagnostics());
  EXPECT_TRUE(edited->isDrafted());
  EXPECT_EQ(drafted, placesOf(edited->snapshot().diagnostics));

  const auto library =
      std::make_shared<const SourceFile>("/p/lib.scm", "(defrel (oneo x y) (== x y))");
  const auto refreshed = workspace.edit(library, 1).at(1).revision;
  const auto isOfArity = testing::StartsWith("wrong-arity");
  EXPECT_THAT(drafted, testing::Contains(isOfArity).Times(301));
  EXPECT_THAT(placesOf(refreshed->firstDiagnostics()), testing::Contains(isOfArity).Times(1));
  EXPECT_FALSE(refreshed->isDrafted());
}

}  // namespace
}  // namespace relata::workspace
