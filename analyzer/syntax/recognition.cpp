#include "syntax/recognition.h"

#include <algorithm>
#include <cctype>

#include "base/file_system.h"
#include "base/text.h"
#include "platform/path.h"

namespace relata {
namespace {

/// No other Lisp starts a form with these.
constexpr std::string_view schemeOnlyHeads =
    "define define-syntax define-syntax-rule define-record-type define-library define-module "
    "define-relation defrel defmatche run run*";
constexpr std::string_view otherProgramHeads = "load include import require library module provide";

bool isOneOfHeads(std::string_view name, std::string_view heads) {
  bool found = false;
  forEachWord(heads, [&](std::string_view head) { found = found || head == name; });
  return found;
}

bool hasSchemeOnlyForm(const Document& document) {
  return std::ranges::adjacent_find(document.tokens, [](const Token& open, const Token& head) {
           return open.kind == TokenKind::Open && head.kind == TokenKind::Symbol &&
                  isOneOfHeads(head.name.text(), schemeOnlyHeads);
         }) != document.tokens.end();
}

/// As in `(identifier) @function`. SXML and Guile use only a bare `@` or `@@`.
bool isQueryCapture(std::string_view name) {
  return name.size() > 1 && name[0] == '@' &&
         (name[1] == '_' || std::isalpha(static_cast<unsigned char>(name[1])) != 0);
}

bool isTreeSitterQuery(const Document& document) {
  const auto isCapture = [&](const Token& token) {
    return token.kind == TokenKind::Symbol && isQueryCapture(token.in(document.file->text()));
  };
  return std::ranges::any_of(document.tokens, isCapture) && !hasSchemeOnlyForm(document);
}

/// In round brackets, quoted or not. Templates, JSON and INI files are full of the other brackets.
bool isParenthesised(const Datum* form) {
  const std::string_view text = form->span.text();
  return text.substr(std::min(text.find_first_not_of("'`#"), text.size())).starts_with('(');
}

/// What a program hardly has at its top level, and other text mostly consists of.
bool isStrayForm(const Datum* form) {
  switch (form->kind) {
    case DatumKind::Symbol:
    case DatumKind::Keyword:
    case DatumKind::Invalid:
      return true;
    case DatumKind::List:
    case DatumKind::Vector:
      return !isParenthesised(form) && !form->abbreviated;
    case DatumKind::Boolean:
    case DatumKind::Integer:
    case DatumKind::Number:
    case DatumKind::Character:
    case DatumKind::String:
    case DatumKind::Foreign:
      break;
  }
  return false;
}

bool isProgramForm(const Datum* form) {
  return isParenthesised(form) && (isOneOfHeads(headOf(*form), schemeOnlyHeads) ||
                                   isOneOfHeads(headOf(*form), otherProgramHeads));
}

}  // namespace

bool isSurelyScheme(const Document& document) {
  const std::vector<const Datum*>& forms = document.forms;
  if (document.language) return true;
  const std::string name = platform::fileNameOf(document.file->path());
  const bool isNamedOtherwise = name.find('.') != std::string::npos && !hasSourceExtension(name);
  if ((isNamedOtherwise && !hasSchemeOnlyForm(document)) || isTreeSitterQuery(document))
    return false;
  if (forms.empty() || isProgramForm(forms.front())) return true;
  if (isStrayForm(forms.front())) return false;
  const auto strays = std::ranges::count_if(forms, isStrayForm);
  const auto lists = std::ranges::count_if(forms, isParenthesised);
  return strays == 0 ? lists > 0 : strays <= lists && std::ranges::any_of(forms, isProgramForm);
}

}  // namespace relata
