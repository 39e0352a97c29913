#include "expand/modules/reader_options.h"

#include <algorithm>
#include <string>
#include <unordered_set>
#include <vector>

#include "base/text.h"
#include "syntax/atom.h"
#include "syntax/language.h"

namespace relata::expand {
namespace {

bool isForR7rs(const Document& document) {
  const auto isStandard = [](const Datum* library) { return library->startsWith("scheme"); };
  return document.language == "r7rs" || std::ranges::any_of(document.forms, [&](const Datum* form) {
           return form->startsWith("define-library") ||
                  (form->startsWith("import") && std::ranges::any_of(form->items, isStandard));
         });
}

struct Rereader {
  Arena& arena;
  bool foldsCase = false;
  bool hasExactDecimals = false;
  bool hasEscapesInBars = false;

  const Datum* reread(const Datum& datum) const {
    Datum copy = datum;
    if (datum.isSymbol()) copy.name = nameOf(datum);
    // `#i` keeps a number inexact, and `+inf.0` and `+nan.0` have no exact value.
    if (hasExactDecimals && datum.kind == DatumKind::Number &&
        datum.text.find_first_of("#nN") == std::string_view::npos) {
      copy.text = arena.copyText(format("#e{}", datum.text));
    }
    if (datum.tail != nullptr) copy.tail = reread(*datum.tail);
    copy.items = reread(datum.items);
    return arena.make(copy);
  }

  Items reread(Items items) const {
    std::vector<const Datum*> copies;
    for (const Datum* item : items) copies.push_back(reread(*item));
    return arena.copy(copies);
  }

  Symbol nameOf(const Datum& symbol) const {
    const std::string_view spelling = symbol.span.text();
    if (symbol.name == spelling) return foldsCase ? foldedCase(symbol.name) : symbol.name;
    if (!hasEscapesInBars || !spelling.starts_with('|') || !spelling.ends_with('|'))
      return symbol.name;
    const StringContents contents = stringSpelled(spelling.substr(1, spelling.size() - 2), false);
    return contents.badEscape.empty() ? Symbol(contents.text) : symbol.name;
  }
};

void collectNamesInCode(const Datum& datum, const std::unordered_set<Symbol>& sought,
                        std::unordered_set<Symbol>& found) {
  if (isTagged(datum, "quote") || isTagged(datum, "quasiquote")) return;
  if (datum.isSymbol() && sought.contains(datum.name)) found.insert(datum.name);
  for (const Datum* item : datum.items) collectNamesInCode(*item, sought, found);
}

}  // namespace

Items formsAsRead(const Document& document, bool foldsCase, Arena& arena) {
  Items forms = document.forms;
  if (const auto unread = unreadTextOf(document)) {
    const auto isRead = [&](const Datum* form) { return form->span.end <= unread->begin; };
    forms = forms.first(static_cast<std::size_t>(std::ranges::count_if(forms, isRead)));
  }
  const std::string_view text = document.file->text();
  const auto keepsCase = [&](const Token& token) {
    return token.kind == TokenKind::Directive &&
           (token.in(text) == "#!no-fold-case" || token.in(text) == "#cs");
  };
  const Rereader reader{
      arena,
      (foldsCase || document.language == "r5rs") &&
          std::ranges::none_of(document.tokens, keepsCase),
      languageKindOf(document) == LanguageKind::Student,
      text.find('|') != std::string_view::npos && (foldsCase || isForR7rs(document))};
  const bool differs = reader.foldsCase || reader.hasExactDecimals || reader.hasEscapesInBars;
  return differs ? reader.reread(forms) : forms;
}

bool isForMitScheme(const Program& program) {
  static const std::unordered_set<Symbol> mitNames = [] {
    std::unordered_set<Symbol> names;
    forEachWord(
        "unspecific named-lambda default-object? define-integrable cons-stream the-environment "
        "system-global-environment user-initial-environment nearest-repl/environment load-option "
        "list-search-positive make-strong-eqv-hash-table hash-table/get hash-table/put! "
        "string-search-forward string-search-all except-last-pair generate-uninterned-symbol "
        "condition/report-string",
        [&](std::string_view name) { names.emplace(name); });
    return names;
  }();
  if (program.host != Host::Chez) return false;
  std::unordered_set<Symbol> used;
  for (const auto& document : program.documents) {
    // This runs at every keystroke, and the tokens are quicker to search than the forms.
    const auto isMitName = [](const Token& token) {
      return token.name && mitNames.contains(token.name);
    };
    if (Span{document->file.get()}.isBundled() || std::ranges::none_of(document->tokens, isMitName))
      continue;
    for (const Datum* form : document->forms) collectNamesInCode(*form, mitNames, used);
  }
  if (used.empty()) return false;
  for (const Occurrence& each : program.occurrences) {
    if (each.role == Occurrence::Role::Definition) used.erase(each.binding->name);
  }
  return !used.empty();
}

}  // namespace relata::expand
