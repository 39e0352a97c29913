#include "expand/forms/syntax_objects.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/core/evaluation.h"
#include "expand/scopes/refusal.h"

namespace relata::expand {
namespace {

bool isCompound(const Datum& datum) { return datum.isList() || datum.kind == DatumKind::Vector; }

const Datum& identifierIn(const Datum& value) {
  const Datum* syntax = syntaxIn(value);
  if (syntax != nullptr && syntax->isSymbol()) return *syntax;
  throw SyntaxFailure{true, "an identifier is needed here"};
}

}  // namespace

std::size_t SyntaxObjects::add(Text text) {
  texts_.push_back(std::move(text));
  return texts_.size() - 1;
}

const SyntaxObjects::Text& SyntaxObjects::text(const Datum& number) const {
  return texts_.at(static_cast<std::size_t>(number.integer));
}

const Datum& SyntaxObjects::perform(const Datum& request, MacroCall& call) {
  results_ = std::make_unique<Arena>();
  const std::string_view operation = headOf(request);
  const Items rest = request.items.subspan(1);
  if (operation == "use") return result(syntaxObjectOf(call.renaming.use()));
  if (operation == "temporary") {
    const std::uint32_t mark = data_.newMark(0, names_.builtinScope(), call.renaming.use());
    return result(syntaxObjectOf(syntaxOf(*rest[0], mark, call)));
  }
  if (operation == "match") return match(text(*rest[0]), introduced(*rest[1], call), call);
  if (operation == "fill") return fill(text(*rest[0]), rest.subspan(1), call);
  if (operation == "strip") return introduced(*rest[0], call);
  if (operation == "unwrap") return unwrapped(introduced(*rest[0], call), call);
  if (operation == "transform") return transform(*rest[0], introduced(*rest[1], call), call);
  if (operation == "place") return placeOf(introduced(*rest[0], call));
  if (operation == "wrap") {
    const std::uint32_t mark = contextOf(*rest[0], call);
    const Datum& syntax = syntaxOf(*rest[1], mark, call);
    if (isCompound(*rest[1])) contexts_.emplace(&syntax, mark);
    return result(syntaxObjectOf(syntax));
  }
  if (operation == "identifier?") return boolean(introduced(*rest[0], call).isSymbol());
  if (operation == "same-binder?") {
    return boolean(sameIdentifier(identifierIn(*rest[0]), identifierIn(*rest[1])));
  }
  if (operation == "same-meaning?") {
    return boolean(&names_.resolve(identifierIn(*rest[0]), *call.scope) ==
                   &names_.resolve(identifierIn(*rest[1]), *call.scope));
  }
  if (operation == "reject") {
    call.rejected = true;
    throw SyntaxFailure{true, std::string(rest[0]->text)};
  }
  if (operation != "finish") unsupported(format("`{}`", operation));
  call.output = &introduced(*rest[0], call);
  return boolean(true);
}

const Datum& SyntaxObjects::syntaxOf(const Datum& value, std::uint32_t mark, MacroCall& call) {
  if (const Datum* syntax = syntaxIn(value)) return *syntax;
  const std::uint32_t own = call.renaming.markFor(0, *call.macroScope);
  if (!isCompound(value)) {
    Datum atom = value;
    atom.mark = value.isSymbol() ? mark : own;
    atom.span = data_.written(call.renaming.use()).span;
    atom.text = program_.arena.copyText(value.text);
    data_.spend(value.text.size() / sizeof(Datum));
    return data_.atom(atom);
  }
  std::vector<const Datum*> items;
  items.reserve(value.items.size());
  for (const Datum* item : value.items) items.push_back(&syntaxOf(*item, mark, call));
  return data_.compound(value.kind, own, items,
                        value.tail != nullptr ? &syntaxOf(*value.tail, mark, call) : nullptr);
}

/// A bare symbol is taken as a name from the macro's own template.
const Datum& SyntaxObjects::introduced(const Datum& value, MacroCall& call) {
  return syntaxOf(value, call.renaming.markFor(0, *call.macroScope), call);
}

std::uint32_t SyntaxObjects::contextOf(const Datum& value, MacroCall& call) {
  const Datum& syntax = introduced(value, call);
  const auto known = contexts_.find(&syntax);
  return known != contexts_.end() ? known->second : syntax.mark;
}

const Datum& SyntaxObjects::match(const Text& pattern, const Datum& input, MacroCall& call) {
  const std::optional<PatternVariables> found =
      matchPattern(pattern.macro, *pattern.datum, input, *call.scope, names_.scopes(), data_);
  if (!found) return boolean(false);
  std::vector<const Datum*> values;
  for (const PatternVariable& variable : *found) values.push_back(&valueOf(variable.capture, call));
  return result({.kind = DatumKind::List, .items = results_->copy(values)});
}

const Datum& SyntaxObjects::fill(const Text& output, Items values, MacroCall& call) {
  PatternVariables variables = output.variables;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    variables[index].capture = captureOf(*values[index], variables[index].depth, call);
  }
  return valueOf(fillTemplate(output.macro, *output.datum, variables, call.renaming, data_), call);
}

/// One step of the macro that has `name` at the top level.
const Datum& SyntaxObjects::transform(const Datum& name, const Datum& use, MacroCall& call) {
  const Meaning& meaning = names_.resolve(syntaxOf(name, 0, call), *call.macroScope);
  const bool hasRules = name.isSymbol() && meaning.macro != nullptr && !meaning.bundled &&
                        meaning.transformer == nullptr && use.isList();
  if (!hasRules) unsupported("`top-level-syntax` of anything but your own `syntax-rules` macro");
  const Datum* output = transcribe(*meaning.macro, use, *call.scope, names_.scopes(), data_).output;
  if (output == nullptr) throw SyntaxFailure{true, "this matches none of the macro's patterns"};
  return result(syntaxObjectOf(*output));
}

Capture SyntaxObjects::captureOf(const Datum& value, std::size_t depth, MacroCall& call) {
  if (depth == 0) return {&introduced(value, call)};
  Capture capture;
  for (const Datum* turn : value.items) capture.turns.push_back(captureOf(*turn, depth - 1, call));
  return capture;
}

const Datum& SyntaxObjects::valueOf(const Capture& capture, const MacroCall& call) {
  if (capture.datum != nullptr) return valueOf(*capture.datum, call);
  std::vector<const Datum*> turns;
  turns.reserve(capture.turns.size());
  for (const Capture& turn : capture.turns) turns.push_back(&valueOf(turn, call));
  return result({.kind = DatumKind::List, .items = results_->copy(turns)});
}

/// In R6RS, the lists that a template builds are ordinary ones. In Racket they are wrapped.
const Datum& SyntaxObjects::valueOf(const Datum& syntax, const MacroCall& call) {
  const bool isBare = program_.host != Host::Racket && !syntax.isSymbol() &&
                      (syntax.mark >= call.firstMark || (syntax.isList() && syntax.items.empty()));
  return isBare ? unwrapped(syntax, call) : result(syntaxObjectOf(syntax));
}

const Datum& SyntaxObjects::unwrapped(const Datum& syntax, const MacroCall& call) {
  if (!isCompound(syntax)) return syntax;
  const Datum& flat = data_.flattened(syntax);
  data_.spend(flat.items.size());
  std::vector<const Datum*> items;
  items.reserve(flat.items.size());
  for (const Datum* item : flat.items) items.push_back(&valueOf(*item, call));
  return result({.kind = flat.kind,
                 .items = results_->copy(items),
                 .tail = flat.tail != nullptr ? &valueOf(*flat.tail, call) : nullptr});
}

/// `(path line column)`, counted as Racket does.
const Datum& SyntaxObjects::placeOf(const Datum& syntax) {
  const Span span = data_.written(syntax).span;
  if (!span) unsupported("asking for the place of this syntax");
  const Position position = span.file->positionOf(span.begin, ColumnUnit::CodePoint);
  const std::vector<const Datum*> parts = {
      &result({.kind = DatumKind::String, .text = span.file->path()}),
      &result({.kind = DatumKind::Integer, .integer = position.line + 1}),
      &result({.kind = DatumKind::Integer, .integer = position.column})};
  return result({.kind = DatumKind::List, .items = results_->copy(parts)});
}

const Datum& SyntaxObjects::boolean(bool truth) {
  return result({.kind = DatumKind::Boolean, .integer = truth ? 1 : 0});
}

}  // namespace relata::expand
