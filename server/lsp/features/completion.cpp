#include "workspace/editing/completion.h"

#include <utility>

#include "base/printable.h"
#include "base/text.h"
#include "lsp/features/features.h"

namespace relata::lsp {
namespace {

int completionKindOf(workspace::NameKind kind) {
  constexpr int function = 3;
  constexpr int variable = 6;
  constexpr int keyword = 14;
  // In the order of `NameKind`.
  constexpr int kinds[] = {function, function, variable, variable, keyword, keyword};
  return kinds[static_cast<std::size_t>(kind)];
}

void addDocumentation(const workspace::Signature& signature, bool asMarkdown, Json& item) {
  workspace::RichText text;
  for (const std::string& paragraph : signature.documentation) text.addParagraph(paragraph);
  if (!text.empty()) item["documentation"] = asMarkdown ? markup(text, true) : Json(text.plain());
}

/// As a snippet, each field is a placeholder.
std::string insertionOf(const workspace::PatternCompletion& pattern, bool asSnippet) {
  if (!asSnippet) return join(pattern.pieces, "");
  std::string snippet;
  for (std::size_t index = 0; index < pattern.pieces.size(); ++index) {
    const bool isField = index % 2 == 1;
    if (isField) snippet += format("${{{}:", index / 2 + 1);
    for (const char letter : pattern.pieces[index]) {
      if (letter == '$' || letter == '\\' || (isField && letter == '}')) snippet += '\\';
      snippet += letter;
    }
    if (isField) snippet += '}';
  }
  return snippet;
}

Json toPatternItem(const workspace::PatternCompletion& pattern, bool asSnippet) {
  constexpr int enumMember = 20;
  constexpr int snippetFormat = 2;
  Json item = {{"label", printable(pattern.pattern)},
               {"filterText", pattern.name},
               {"kind", enumMember},
               {"detail", printable(pattern.detail)}};
  item["textEdit"]["newText"] = insertionOf(pattern, asSnippet);
  if (asSnippet) item["insertTextFormat"] = snippetFormat;
  return item;
}

Json toParameters(const Client& client, const workspace::Signature& signature) {
  const std::string label = signature.label();
  const auto column = [&](std::size_t offset) {
    return client.columnsIn(std::string_view(label).substr(0, offset));
  };
  Json parameters = Json::array();
  std::size_t end = 1 + signature.name.size();
  for (const std::string& parameter : signature.parameters) {
    const std::size_t start = end + 1;
    end = start + parameter.size();
    parameters.push_back(
        {{"label", client.can.parameterOffsets ? Json::array({column(start), column(end)})
                                               : Json(parameter)}});
  }
  return parameters;
}

}  // namespace

Json completion(const Request& request) {
  const workspace::Completions found =
      workspace::completionsAt(request.revision(), request.offset(), request.cancellation);
  // An editor's idea of a word seldom takes in `-`, `=` or `*`, so each item says what it replaces.
  const Json typed = found.typed ? request.client.range(found.typed) : Json();
  Json items = Json::array();
  const auto add = [&](Json item) {
    item["sortText"] = format("{:06}", items.size());
    item["textEdit"]["range"] = typed;
    items.push_back(std::move(item));
  };
  for (const workspace::PatternCompletion& pattern : found.patterns) {
    add(toPatternItem(pattern, request.client.can.snippets));
  }
  for (const workspace::Completion& candidate : found.items) {
    const workspace::Signature& signature = candidate.signature;
    Json item;
    item["label"] = signature.name;
    item["kind"] = completionKindOf(candidate.kind);
    item["textEdit"]["newText"] = signature.name;
    if (signature.callable) item["detail"] = printable(signature.label());
    addDocumentation(signature, request.client.can.markdownCompletion, item);
    add(std::move(item));
  }
  return {{"isIncomplete", false}, {"items", std::move(items)}};
}

Json signatureHelp(const Request& request) {
  constexpr int invoked = 1;
  const Field context = request.params["context"];
  const bool asked = !context || (context["triggerKind"].json() == invoked &&
                                  context["isRetrigger"].json() != true);
  auto help =
      workspace::callHelpAt(request.revision(), request.offset(), asked, request.cancellation);
  if (!help) return nullptr;
  workspace::Signature& signature = help->signature;
  signature.name = printable(signature.name);
  for (std::string& parameter : signature.parameters) parameter = printable(parameter);
  Json item = {{"label", signature.label()},
               {"parameters", toParameters(request.client, signature)}};
  addDocumentation(signature, request.client.can.markdownSignature, item);
  Json result = {{"signatures", Json::array({std::move(item)})}, {"activeSignature", 0}};
  if (!signature.parameters.empty()) {
    result["activeParameter"] = help->parameter.value_or(signature.parameters.size() - 1);
  }
  return result;
}

}  // namespace relata::lsp
