#include "workspace/navigation/signature.h"

#include <algorithm>
#include <memory>

#include "base/text.h"
#include "syntax/walk.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

constexpr std::uint32_t commentLines = 60;
constexpr std::string_view repeatMark = " ...";

std::string_view withoutLeading(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

/// The comment above a definition that starts its line. Directives and rules of dashes are left
/// out.
std::vector<std::string> commentAbove(const Span& definition) {
  const SourceFile& file = *definition.file;
  const std::uint32_t end = file.lineOf(definition.begin);
  const std::uint32_t start = file.lineOf(startOfCommentAbove(file, definition.begin));
  std::vector<std::string> paragraphs(1);
  bool inDirective = false;
  for (std::uint32_t line = start; line < std::min(end, start + commentLines); ++line) {
    const std::string_view words = withoutLeading(file.lineText(line), "; \t");
    inDirective = words.starts_with("relata:") || (inDirective && words.starts_with('|'));
    if (inDirective || withoutLeading(words, "-=*; \t").empty()) {
      if (!paragraphs.back().empty()) paragraphs.emplace_back();
    } else {
      paragraphs.back().append(paragraphs.back().empty() ? "" : " ").append(excerpt(words, 400));
    }
  }
  if (paragraphs.back().empty()) paragraphs.pop_back();
  return paragraphs;
}

/// Takes the parameters from a pattern such as `(name a (b c) d ...)`, from `first` on.
void readPattern(const Datum& pattern, std::size_t first, Signature& signature) {
  signature.callable = true;
  for (const Datum* item : pattern.items.subspan(std::min(first, pattern.items.size()))) {
    if (item->isSymbol("...") && !signature.parameters.empty()) {
      signature.parameters.back() += repeatMark;
    } else {
      signature.parameters.push_back(excerpt(item->span.text()));
    }
  }
  const Datum* rest = pattern.isList() ? pattern.tail : &pattern;
  if (rest != nullptr)
    signature.parameters.push_back(excerpt(rest->span.text()).append(repeatMark));
}

/// `holder` is the list in which a name is bound: `(name a b)` in a `define`'s header, or else
/// `(define name VALUE)` or `(name VALUE)`.
void readValue(const Datum& holder, Signature& signature) {
  const Datum& value = *holder.items.back();
  if ((value.startsWith("lambda") || value.startsWith("λ")) && value.items.size() > 1) {
    readPattern(*value.items[1], 0, signature);
  } else if (value.startsWith("syntax-rules") && value.items.size() > 2) {
    const Datum& rule = *value.items.back();
    if (rule.isList() && !rule.items.empty()) readPattern(*rule.items.front(), 1, signature);
  }
}

/// For macros and local procedures, which leave no definition in the program.
void readWrittenDefinition(const Document& document, const Span& name, Signature& signature) {
  const std::vector<const Datum*> path = pathAt(document, name.begin);
  if (path.size() < 2) return;
  const Datum* holder = path[path.size() - 2];
  const Datum* outer = path.size() > 2 ? path[path.size() - 3] : nullptr;
  const auto isDefinition = [](const Datum* form) {
    return form != nullptr && form->items.size() > 2 &&
           form->items.front()->name.text().starts_with("def");
  };
  if (holder->items.empty()) return;
  if (isDefinition(outer) && outer->items[1] == holder && holder->items.front() == path.back()) {
    readPattern(*holder, 1, signature);
    holder = outer;
  } else {
    readValue(*holder, signature);
  }
  if (isDefinition(holder)) signature.documentation = commentAbove(holder->span);
}

void readDefinition(const core::Define& define, Signature& signature) {
  signature.documentation = commentAbove(define.span);
  const auto* lambda = define.value->as<core::Lambda>();
  const auto* cases = define.value->as<core::CaseLambda>();
  if (cases != nullptr && !cases->cases.empty()) lambda = cases->cases.back();
  if (lambda == nullptr) return;
  signature.callable = true;
  for (const core::Binding* parameter : lambda->parameters) {
    signature.parameters.emplace_back(parameter->name.text());
  }
  if (lambda->rest != nullptr) {
    signature.parameters.push_back(std::string(lambda->rest->name.text()).append(repeatMark));
  }
}

void readArity(const core::Primitive& primitive, Signature& signature) {
  signature.callable = true;
  const bool open = primitive.maxArguments == core::Primitive::anyCount;
  const unsigned count = open ? primitive.minArguments : primitive.maxArguments;
  for (unsigned index = 0; index < count; ++index) {
    const std::string name = count == 1 && !open ? "x" : format("x{}", index + 1);
    signature.parameters.push_back(index < primitive.minArguments ? name : format("[{}]", name));
  }
  if (open) signature.parameters.push_back(format("x{}", repeatMark));
}

const core::Define& definitionFor(const core::Binding& binding, const Span& place) {
  const core::Define* chosen = binding.definitions.back();
  for (const core::Define* define : binding.definitions) {
    if (define->span.file == place.file && define->span.begin <= place.begin) chosen = define;
  }
  return *chosen;
}

}  // namespace

std::string Signature::label() const {
  if (!callable) return name;
  return format("({}{}{})", name, parameters.empty() ? "" : " ", join(parameters, " "));
}

std::optional<std::size_t> Signature::parameterFor(std::size_t index) const {
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    if (at == index || parameters[at].ends_with(repeatMark)) return at;
  }
  return std::nullopt;
}

Signature signatureOf(const Program& program, const core::Binding& binding, const Span& place) {
  if (isBuiltin(binding)) {
    const BuiltinName* builtin =
        findBuiltinName(binding.name.text(), program.dialect, program.host);
    if (builtin != nullptr) return signatureOf(*builtin, program.host);
  }
  Signature signature{std::string(binding.name.text())};
  if (!binding.definitions.empty()) {
    readDefinition(definitionFor(binding, place), signature);
  } else if (binding.kind == core::BindingKind::Macro || binding.kind == core::BindingKind::Local) {
    const auto* document = documentOf(program, binding.span);
    if (document != nullptr) readWrittenDefinition(**document, binding.span, signature);
  }
  return signature;
}

Signature signatureOf(const BuiltinName& builtin, Host host) {
  Signature signature{std::string(builtin.name)};
  if (!builtin.summary.empty()) signature.documentation.emplace_back(builtin.summary);
  if (builtin.signature.starts_with('(')) {
    const auto pattern =
        readDocument(std::make_shared<SourceFile>("", std::string(builtin.signature)));
    readPattern(*pattern->forms.front(), 1, signature);
  } else if (builtin.signature.empty()) {
    const core::Primitive* primitive = core::findPrimitive(Symbol(builtin.name), host);
    if (primitive != nullptr && !primitive->isGoalValue()) readArity(*primitive, signature);
  }
  return signature;
}

std::uint32_t startOfCommentAbove(const SourceFile& file, std::uint32_t offset) {
  std::uint32_t line = file.lineOf(offset);
  while (line > 0 && withoutLeading(file.lineText(line - 1), " \t").starts_with(';')) --line;
  return file.lineStart(line);
}

}  // namespace relata::workspace
