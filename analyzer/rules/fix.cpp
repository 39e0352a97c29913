#include "rules/fix.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.h"

#include "syntax/walk.h"

namespace relata::rules {
namespace {

/// Fixes that meet wait for the next round, and one fix can uncover another.
constexpr int maxFixRounds = 20;

/// The fixes of one round: those whose stretches of text do not meet.
class FixRound {
 public:
  void offer(const Fix& fix) {
    if (fix.edits.empty()) return;
    std::uint32_t begin = fix.edits.front().span.begin;
    std::uint32_t end = begin;
    for (const TextEdit& edit : fix.edits) {
      begin = std::min(begin, edit.span.begin);
      end = std::max(end, edit.span.end);
    }
    const auto next = beginByEnd_.lower_bound(begin);
    if (next != beginByEnd_.end() && next->second <= end) return;
    beginByEnd_.emplace(end, begin);
    edits_.insert(edits_.end(), fix.edits.begin(), fix.edits.end());
  }

  std::size_t size() const { return beginByEnd_.size(); }
  const std::vector<TextEdit>& edits() const { return edits_; }

 private:
  std::map<std::uint32_t, std::uint32_t> beginByEnd_;
  std::vector<TextEdit> edits_;
};

FixRound chooseFixes(const FixResult& state, bool unsafeFixes) {
  const auto inEntry = [&](const TextEdit& edit) {
    return edit.span.file == state.program->entry->file.get();
  };
  FixRound round;
  for (const Diagnostic& diagnostic : state.remaining) {
    if (diagnostic.fixes.empty()) continue;
    const Fix& fix = diagnostic.fixes.front();
    if ((fix.safe || unsafeFixes) && std::all_of(fix.edits.begin(), fix.edits.end(), inEntry)) {
      round.offer(fix);
    }
  }
  return round;
}

}  // namespace

std::string applyEdits(std::string_view text, std::vector<TextEdit> edits) {
  std::stable_sort(edits.begin(), edits.end(), [](const TextEdit& a, const TextEdit& b) {
    return std::pair(a.span.begin, a.span.end) < std::pair(b.span.begin, b.span.end);
  });
  std::string result;
  std::size_t copied = 0;
  for (const TextEdit& edit : edits) {
    result.append(text.substr(copied, edit.span.begin - copied)).append(edit.replacement);
    copied = edit.span.end;
  }
  return result.append(text.substr(copied));
}

Fix ignoreFix(const Diagnostic& diagnostic) {
  const SourceFile& file = *diagnostic.span.file;
  const std::uint32_t line = file.lineOf(diagnostic.span.begin);
  const std::string_view text = file.lineText(line);
  const std::string_view margin = text.substr(0, text.find_first_not_of(" \t"));
  const Span start{&file, file.lineStart(line), file.lineStart(line)};
  return {format("Ignore {} here", diagnostic.rule),
          {{start, format("{};; relata: ignore {}{}", margin, diagnostic.rule, file.lineEnd())}},
          true};
}

bool canIgnore(const Diagnostic& diagnostic, const Document& document) {
  const std::uint32_t start =
      document.file->lineStart(document.file->lineOf(diagnostic.span.begin));
  const std::vector<const Datum*> path = pathAt(document, start);
  if (path.empty() || !path.back()->items.empty()) return true;
  return start == path.back()->span.begin || start == path.back()->span.end;
}

FixResult fixAll(std::shared_ptr<const Program> program, const Reload& reload,
                 const CheckOptions& options, bool unsafeFixes) {
  FixResult result{std::move(program)};
  result.remaining = check(*result.program, options);
  for (int count = 0; count < maxFixRounds; ++count) {
    const Document& document = *result.program->entry;
    const FixRound round = chooseFixes(result, unsafeFixes);
    std::string text = applyEdits(document.file->text(), round.edits());
    if (text == document.file->text()) break;
    std::shared_ptr<const Program> fixed = reload(std::make_shared<SourceFile>(
        document.file->path(), std::move(text), document.file->encoding()));
    if (fixed->entry->faults.size() > document.faults.size()) break;
    result.remaining = check(*fixed, options);
    result.program = std::move(fixed);
    result.applied += round.size();
  }
  return result;
}

}  // namespace relata::rules
