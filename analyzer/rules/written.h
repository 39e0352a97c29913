#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "syntax/document.h"

/// The code as the user wrote it, for messages and fixes.
namespace relata::rules {

/// The data that hold `span`, outermost first. The last is the smallest.
std::vector<const Datum*> dataAround(const Document& document, const Span& span);

/// A datum and the list that it is written in.
struct Written {
  const Datum* datum = nullptr;
  const Datum* parent = nullptr;
};

/// The datum with exactly that span; both fields are null without one.
Written writtenAt(const Document& document, const Span& span);

/// Whether `datum` is `(keyword x)`, in full or abbreviated.
bool isPrefixed(const Datum& datum, std::string_view keyword);

/// Whether `keyword` starts a form whose second item lists what its clauses' patterns match.
inline bool isMatcher(std::string_view keyword) {
  return keyword == "matche" || keyword == "lambdae" || keyword == "defmatche";
}

/// A short excerpt in backticks.
std::string inBackticks(std::string_view code);
inline std::string inBackticks(const Span& span) { return inBackticks(span.text()); }

/// "`a`, `b` and `c`".
std::string allInWords(std::vector<std::string> items);
/// The same, with the end of a long list only counted.
std::string inWords(std::vector<std::string> items);

inline TextEdit insertBefore(const Span& span, std::string text) {
  return {{span.file, span.begin, span.begin}, std::move(text)};
}
inline TextEdit insertAfter(const Span& span, std::string text) {
  return {{span.file, span.end, span.end}, std::move(text)};
}

/// Turns the call whose first item is `head` into a list of its items.
inline Fix buildWithList(const Span& head) {
  return {"Build a list with `list`", {insertBefore(head, "list ")}};
}

/// Removes one item of a list with the white space that set it apart, and no comment.
TextEdit removeItem(const Span& item);

/// Puts `(opening` before `body` and `)` after it. A body that starts its line moves down one
/// line and is indented.
std::vector<TextEdit> wrapIn(std::string_view opening, const Span& body);

}  // namespace relata::rules
