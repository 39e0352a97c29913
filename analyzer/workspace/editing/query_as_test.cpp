#include "workspace/editing/query_as_test.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <string_view>

#include "base/text.h"
#include "syntax/format.h"
#include "syntax/walk.h"
#include "syntax/write.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::size_t longestExpectedLine = 76;

struct TestForm {
  std::string_view head;
  bool hasTitle = true;
};

TestForm testFormOf(const Program& program) {
  TestForm chosen =
      program.host == Host::Racket ? TestForm{"check-equal?", false} : TestForm{"test"};
  for (const core::Test* test : testsOf(program)) {
    const std::vector<const Datum*> path = pathAt(*program.entry, test->span.begin + 1);
    const Datum* form = path.size() > 1 ? path[path.size() - 2] : nullptr;
    const std::size_t size = form != nullptr ? form->items.size() : 0;
    if (test->style == core::Test::Style::Equal && (size == 3 || size == 4) &&
        form->items[size - 2]->span == test->actual->span) {
      chosen = {form->items.front()->span.text(), size == 4};
    }
  }
  return chosen;
}

/// The query's text, with a count under which it ends with just these answers.
std::optional<std::string> queryEndingWith(const core::Run& query,
                                           const evaluate::QueryResult& result) {
  const std::size_t found = result.answers.size();
  const bool finished = result.ending.outcome == Outcome::Finished;
  const std::optional<std::uint64_t> count = writtenCount(query);
  if (finished ? query.count == nullptr || count >= found : count == found) {
    return std::string(query.span.text());
  }
  if (query.generated || !query.span.contains(query.keyword) || (!finished && found == 0)) {
    return std::nullopt;
  }
  const std::uint32_t rest =
      std::max(query.keyword.end, query.count != nullptr ? query.count->span.end : 0);
  return format("{}{}{}", Span{query.span.file, query.span.begin, query.keyword.begin}.text(),
                finished ? "run*" : format("run {}", found),
                Span{query.span.file, std::min(rest, query.span.end), query.span.end}.text());
}

}  // namespace

std::string queryAsTest(const Program& program, const core::Run& query,
                        const evaluate::QueryResult& result) {
  const std::optional<std::string> text = queryEndingWith(query, result);
  if (!text || !result.isList) return {};
  const TestForm form = testFormOf(program);
  const Span& subject = query.goals.empty() ? query.span : query.goals.back()->span;
  const std::string title = form.hasTitle ? " " + writeString(excerpt(subject.text())) : "";
  const bool fitsOneLine = result.text().size() <= longestExpectedLine;
  const std::string test = format("({}{}\n{}\n'({}))\n", form.head, title, *text,
                                  join(result.answers, fitsOneLine ? " " : "\n"));
  const auto document = readDocument(std::make_shared<const SourceFile>("", test));
  return document->faults.empty() ? formattedText(*document) : "";
}

}  // namespace relata::workspace
