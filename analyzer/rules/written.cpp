#include "rules/written.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace relata::rules {
namespace {

const Datum* itemHolding(std::span<const Datum* const> items, const Span& span) {
  const auto after = std::partition_point(items.begin(), items.end(), [&](const Datum* item) {
    return item->span.begin <= span.begin;
  });
  return after != items.begin() && after[-1]->span.contains(span) ? after[-1] : nullptr;
}

bool isBlank(std::string_view text) { return text.find_first_not_of(" \t") == text.npos; }

/// The text between the start of the span's line and the span.
std::string_view lineBefore(const Span& span) {
  return Span{span.file, span.file->lineStart(span.file->lineOf(span.begin)), span.begin}.text();
}

}  // namespace

std::vector<const Datum*> dataAround(const Document& document, const Span& span) {
  std::vector<const Datum*> path;
  for (const Datum* datum = itemHolding(document.forms, span); datum != nullptr;) {
    path.push_back(datum);
    const bool inTail = datum->tail != nullptr && datum->tail->span.contains(span);
    datum = inTail ? datum->tail : itemHolding(datum->items, span);
  }
  return path;
}

Written writtenAt(const Document& document, const Span& span) {
  const Datum* parent = nullptr;
  for (const Datum* datum : dataAround(document, span)) {
    if (datum->span == span) return {datum, parent};
    parent = datum;
  }
  return {};
}

bool isPrefixed(const Datum& datum, std::string_view keyword) {
  return datum.items.size() == 2 && datum.tail == nullptr && datum.startsWith(keyword);
}

std::string inBackticks(std::string_view code) {
  constexpr std::size_t bytesRead = 400;
  return format("`{}`", excerpt(firstBytes(code, bytesRead), 48));
}

std::string allInWords(std::vector<std::string> items) {
  if (items.size() < 2) return join(items, "");
  const std::string last = std::move(items.back());
  items.pop_back();
  return join(items, ", ") + " and " + last;
}

std::string inWords(std::vector<std::string> items) {
  constexpr std::size_t mostItems = 6;
  if (items.size() > mostItems) {
    items[mostItems - 1] = format("{} more", items.size() - (mostItems - 1));
    items.resize(mostItems);
  }
  return allInWords(std::move(items));
}

TextEdit removeItem(const Span& item) {
  const std::string_view text = item.file->text();
  constexpr std::string_view space = " \t\r\n";
  const auto offset = [&](std::size_t found) {
    return static_cast<std::uint32_t>(std::min(found, text.size()));
  };
  const std::uint32_t begin = offset(text.find_last_not_of(space, item.begin - 1) + 1);
  const std::uint32_t end = offset(text.find_first_not_of(space, item.end));
  const bool isLast = end < text.size() && (text[end] == ')' || text[end] == ']');
  const bool commentFollows = end < text.size() && text[end] == ';';
  // Joining the rest to a line that ends in a comment would comment it out.
  const bool mayFollowComment =
      item.file->lineOf(begin) != item.file->lineOf(item.begin) &&
      item.file->lineText(item.file->lineOf(begin)).find(';') != std::string_view::npos;
  const bool takeSpaceBefore = (isLast || commentFollows) && !mayFollowComment;
  return {takeSpaceBefore ? Span{item.file, begin, item.end} : Span{item.file, item.begin, end},
          ""};
}

std::vector<TextEdit> wrapIn(std::string_view opening, const Span& body) {
  const SourceFile& file = *body.file;
  const std::string_view margin = lineBefore(body);
  if (!isBlank(margin))
    return {insertBefore(body, format("({} ", opening)), insertAfter(body, ")")};
  std::vector<TextEdit> edits = {
      insertBefore(body, format("({}{}{}  ", opening, file.lineEnd(), margin))};
  // A line may start inside a string or a |symbol|, which indenting would change.
  if (body.text().find_first_of("\"|") == std::string_view::npos) {
    for (std::uint32_t line = file.lineOf(body.begin) + 1; line <= file.lineOf(body.end); ++line) {
      const Span start{&file, file.lineStart(line), file.lineStart(line)};
      if (!file.lineText(line).empty()) edits.push_back({start, "  "});
    }
  }
  edits.push_back(insertAfter(body, ")"));
  return edits;
}

}  // namespace relata::rules
