#include "workspace/editing/pattern_completion.h"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

#include "analysis/findings.h"
#include "analysis/reports/reports.h"
#include "analysis/types/declared.h"
#include "analysis/types/printing.h"
#include "base/text.h"
#include "syntax/walk.h"
#include "syntax/write.h"
#include "workspace/navigation/matching.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

using analysis::types::Constructor;
using analysis::types::TypeId;

/// How much of a pattern is still to be written.
enum class Missing : std::uint8_t { Whole, Inside, Tag };

/// Cuts a pattern at its variables. Under a plain quote they lose their commas.
std::vector<std::string> piecesOf(const std::string& pattern, bool hasCommas) {
  const auto document = readDocument(std::make_shared<SourceFile>("", pattern));
  std::vector<std::string> pieces;
  std::uint32_t done = 0;
  for (const Datum* form : document->forms) {
    walkDatum(*form, [&](const Datum& part) {
      if (!part.abbreviated || !part.startsWith("unquote") || part.span.begin < done) return;
      const Span& variable = part.items.back()->span;
      pieces.push_back(pattern.substr(done, (hasCommas ? variable : part.span).begin - done));
      pieces.emplace_back(variable.text());
      done = variable.end;
    });
  }
  pieces.push_back(pattern.substr(done));
  return pieces;
}

class PatternList {
 public:
  PatternList(const Cursor& cursor, const analysis::types::Grammar& grammar)
      : grammar_(grammar), word_(*cursor.path.back()), quoting_(quotingOf(cursor.path)) {
    typed_ = Span{word_.span.file, word_.span.begin, cursor.offset}.text();
    // A `matche` pattern binds its variables, so they must not hide others.
    if (quoting_ != core::Quoting::None) return;
    for (const VisibleName& name : cursor.visibleNames()) {
      if (core::isLocal(*name.binding)) taken_.emplace_back(name.name.text());
    }
  }

  void addAll(TypeId type, Missing missing) {
    for (const Constructor* constructor : alternativesOf(grammar_, type)) {
      if (constructor->tag || (missing == Missing::Whole && constructor->sorts == sort::symbol)) {
        add(type, *constructor, missing);
      } else if (missing != Missing::Whole && !constructor->fields.empty()) {
        // The word may as well be the first item of a list with no tag.
        addAll(constructor->fields.front(), Missing::Whole);
      }
    }
  }

  std::vector<PatternCompletion> sorted() {
    std::ranges::stable_sort(
        items_, {}, [&](const PatternCompletion& item) { return distanceOf(typed_, item.name); });
    return std::move(items_);
  }

 private:
  void add(TypeId type, const Constructor& constructor, Missing missing) {
    const std::string name =
        constructor.tag ? writeSymbol(constructor.tag.text()) : constructor.text;
    std::vector<std::string> variables = taken_;
    const std::string pattern = analysis::types::patternText(grammar_, constructor, variables);
    const auto isSame = [&](const PatternCompletion& item) {
      return item.name == name && item.pattern == pattern;
    };
    // The type was inferred with the half-typed word in it.
    if (!distanceOf(typed_, name) || name == writeSymbol(word_.name.text()) ||
        std::ranges::any_of(items_, isSame)) {
      return;
    }
    std::vector<std::string> pieces = piecesOf(pattern, quoting_ != core::Quoting::Quote);
    if (missing == Missing::Inside && pattern.starts_with('(')) {
      pieces.front().erase(0, 1);
      pieces.back().pop_back();
    } else if (missing != Missing::Whole) {
      pieces = {name};
    }
    const std::string& typeName = grammar_[type].name;
    items_.push_back({name, pattern,
                      analysis::types::constructorText(grammar_, constructor) +
                          (typeName.empty() ? "" : " : " + typeName),
                      std::move(pieces)});
  }

  const analysis::types::Grammar& grammar_;
  const Datum& word_;
  core::Quoting quoting_;
  std::string_view typed_;
  std::vector<std::string> taken_;
  std::vector<PatternCompletion> items_;
};

/// The type of the item `index` in a list of `type`, or of the list's tail if that is past `items`.
TypeId typeOfPart(const analysis::types::Grammar& grammar, TypeId type,
                  std::span<const Datum* const> items, std::size_t index) {
  while (type != relations::none && !items.empty()) {
    const Constructor* chosen = nullptr;
    for (const Constructor* each : alternativesOf(grammar, type)) {
      const bool fits = each->tag ? items.front()->name == each->tag : !each->fields.empty();
      if (fits && (chosen == nullptr || each->tag)) chosen = each;
    }
    if (chosen == nullptr) return relations::none;
    const std::size_t first = chosen->tag ? 1 : 0;
    const std::size_t length = first + chosen->fields.size();
    if (index < length) {
      return first <= index && index < items.size() ? chosen->fields[index - first]
                                                    : relations::none;
    }
    items = items.subspan(length);
    index -= length;
    type = chosen->tail;
  }
  return type;
}

TypeId typeOfArgument(const Snapshot& snapshot, const Datum& call, std::size_t index) {
  const Occurrence* name = occurrenceAt(*snapshot.program, call.items.front()->span.begin);
  const auto callee =
      name != nullptr ? analysis::relationOf(*snapshot.analysis, *name->binding) : std::nullopt;
  if (!callee) return relations::none;
  const auto& parameters = analysis::typesOf(*snapshot.analysis).signatures[callee->id].parameters;
  return index < parameters.size() ? parameters[index] : relations::none;
}

/// The type that belongs at the last datum of `path`; `none` if that is not known. Inference gives
/// none to a list after a dot, nor inside a call that still lacks its later arguments.
TypeId typeAt(const Snapshot& snapshot, std::span<const Datum* const> path) {
  if (path.size() < 2) return relations::none;
  const analysis::types::Types& types = analysis::typesOf(*snapshot.analysis);
  const Datum& datum = *path.back();
  const Datum& around = *path[path.size() - 2];
  if (around.tail != &datum || !datum.isList()) {
    const TypeId inferred = types.expectedAt(snapshot.file(), datum.span.begin);
    if (inferred != relations::none && inferred != analysis::types::anyType) return inferred;
  }
  const auto outer = path.first(path.size() - 1);
  const auto index =
      static_cast<std::size_t>(std::ranges::find(around.items, &datum) - around.items.begin());
  if (quotingOf(path) == core::Quoting::None && index > 0 && index < around.items.size()) {
    return typeOfArgument(snapshot, around, index - 1);
  }
  const bool opensQuote = quotingOf(outer) != quotingOf(path);
  const TypeId whole = typeAt(snapshot, outer);
  return opensQuote ? whole : typeOfPart(types.grammar, whole, around.items, index);
}

}  // namespace

std::vector<PatternCompletion> patternsAt(const Cursor& cursor, const Snapshot& typed) {
  const std::vector<const Datum*>& path = cursor.path;
  if (path.size() < 2) return {};
  const analysis::types::Types& types = analysis::typesOf(*typed.analysis);
  const Datum& around = *path[path.size() - 2];
  const bool isHead = !around.items.empty() && around.items.front() == path.back();
  const TypeId type = typeAt(typed, std::span(path).first(path.size() - (isHead ? 1 : 0)));
  if (type == relations::none) return {};
  PatternList list(cursor, types.grammar);
  const bool isAlone = around.items.size() == 1 && around.tail == nullptr;
  list.addAll(type, !isHead ? Missing::Whole : isAlone ? Missing::Inside : Missing::Tag);
  return list.sorted();
}

}  // namespace relata::workspace
