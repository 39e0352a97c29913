#include "evaluate/written_forms.h"

#include <algorithm>

#include "expand/scopes/datum_factory.h"
#include "syntax/walk.h"

namespace relata::evaluate {
namespace {

using expand::containsAny;
using expand::isAmong;

void addTestsWrittenIn(const Datum& form, std::vector<const Datum*>& tests) {
  const std::string_view head = headOf(form);
  if (isAmong(head, "quote quasiquote syntax") || head.starts_with("define-syntax")) return;
  const std::size_t before = tests.size();
  // A definition's header has the shape of a use.
  const std::size_t first = head.starts_with("def") && form.items.size() > 1 ? 2 : 0;
  const bool isGroup = containsAny(head, {"suite", "case", "group", "begin"});
  if (isGroup || !looksLikeTest(form)) {
    for (const Datum* item : form.items.subspan(first)) addTestsWrittenIn(*item, tests);
  }
  if (tests.size() == before && looksLikeTest(form)) tests.push_back(&form);
}

}  // namespace

std::vector<const Datum*> pathTo(const Document& document, const Span& span) {
  std::vector<const Datum*> path;
  for (expand::Items items = document.forms; path.empty() || path.back()->span != span;) {
    const auto next = std::ranges::partition_point(
        items, [&](const Datum* each) { return each->span.end < span.end; });
    if (next == items.end() || !(*next)->span.contains(span)) return {};
    path.push_back(*next);
    items = (*next)->items;
  }
  return path;
}

const Datum* datumAt(const Program& program, const Span& span) {
  for (const auto& document : program.documents) {
    if (document->file.get() != span.file) continue;
    if (const auto path = pathTo(*document, span); !path.empty()) return path.back();
  }
  return nullptr;
}

bool looksLikeQuery(const Datum& form) {
  const std::string_view head = headOf(form);
  if (head == "time" && form.items.size() == 2) return looksLikeQuery(*form.items[1]);
  if (!head.starts_with("run") || form.items.size() < 3) return false;
  const bool isOtherWord = head.size() > 3 && head[3] >= 'a' && head[3] <= 'z';
  return !isOtherWord && !containsAny(head, {"test", "suite", "bench"});
}

bool holdsQuery(const Datum& form) {
  bool found = false;
  walkDatum(form, [&](const Datum& part) { found = found || looksLikeQuery(part); });
  return found;
}

bool looksLikeTest(const Datum& form) {
  const std::string_view head = headOf(form);
  const auto hasWord = [&](std::string_view word) {
    const std::size_t rest = head.size() - std::min(head.size(), word.size());
    return (head.starts_with(word) && (rest == 0 || head[word.size()] < 'a')) ||
           (head.ends_with(word) && (word == "test" || (rest > 0 && head[rest - 1] == '-')));
  };
  const bool isNamed =
      hasWord("test") || hasWord("check") || hasWord("assert") || hasWord("expect");
  return isNamed && !head.starts_with("def") && !head.starts_with("run") &&
         !containsAny(head, {"occurs", "unify", "==", "ext-s", "runner"}) &&
         std::ranges::any_of(form.items.subspan(1), [](const Datum* item) {
           return item->isList() && !item->abbreviated;
         });
}

std::vector<const Datum*> testsWrittenIn(const Datum& form) {
  std::vector<const Datum*> tests;
  addTestsWrittenIn(form, tests);
  return tests;
}

std::string writtenTitleOf(const Datum& test) {
  const bool isTitled = test.items.size() > 1 && test.items[1]->kind == DatumKind::String;
  return std::string(isTitled ? test.items[1]->text : "");
}

bool tellsOfFailure(std::string output, const Datum& test) {
  walkDatum(test, [&](const Datum& part) {
    const std::string_view own = part.isSymbol() ? part.name.text() : part.text;
    if (!containsAny(own, {"fail", "error"})) return;
    if (const std::size_t at = output.find(own); at != std::string::npos) {
      output.erase(at, own.size());
    }
  });
  return containsAny(output, {"fail", "error"});
}

}  // namespace relata::evaluate
