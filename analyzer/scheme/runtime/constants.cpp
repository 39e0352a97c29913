#include "scheme/runtime/constants.h"

#include <algorithm>
#include <vector>

#include "base/limits.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/number.h"
#include "scheme/runtime/override.h"
#include "scheme/runtime/record.h"
#include "syntax/document.h"

namespace relata::scheme {

std::optional<Value> Constants::valueOf(const core::Constant& constant) {
  if (constant.datum == nullptr) return Value::unspecified();
  if (const auto known = known_.find(&constant); known != known_.end()) return known->second;
  return known_[&constant] = convert(*constant.datum);
}

std::optional<Value> Constants::convert(const Datum& datum) {
  switch (datum.kind) {
    case DatumKind::Symbol:
      return Value::symbol(datum.name);
    case DatumKind::Keyword:
      return Value::keyword(datum.name);
    case DatumKind::Boolean:
      return Value::boolean(datum.integer != 0);
    case DatumKind::Integer:
      return runtime_.constantAtom(makeInteger(runtime_, datum.integer));
    case DatumKind::Number: {
      const std::optional<Value> number = parseNumber(runtime_, datum.text);
      return number ? runtime_.constantAtom(*number) : number;
    }
    case DatumKind::Character:
      return Value::character(static_cast<char32_t>(datum.integer));
    case DatumKind::String:
      return convertString(datum.text);
    case DatumKind::List:
    case DatumKind::Vector:
      return convertSequence(datum);
    case DatumKind::Foreign:
      return convertForeign(datum.text);
    case DatumKind::Invalid:
      break;
  }
  return std::nullopt;
}

std::optional<std::vector<Value>> Constants::convertItems(const Datum& datum) {
  std::vector<Value> items;
  for (const Datum* item : datum.items) {
    runtime_.spend();
    const std::optional<Value> value = convert(*item);
    if (!value) return std::nullopt;
    items.push_back(*value);
  }
  return items;
}

std::optional<Value> Constants::convertSequence(const Datum& datum) {
  const auto items = convertItems(datum);
  if (!items) return std::nullopt;
  if (datum.kind == DatumKind::Vector) return runtime_.constantObject(Type::Vector, *items);
  std::optional<Value> list = datum.tail != nullptr ? convert(*datum.tail) : Value::nil();
  for (auto item = items->rbegin(); list && item != items->rend(); ++item)
    list = runtime_.constantPair(*item, *list);
  return list;
}

/// The reader keeps only the spelling of a tagged datum, so what follows the tag is read here.
std::optional<Value> Constants::convertForeign(std::string_view text) {
  if (text == "#!eof") return Value::eof();
  const std::size_t tagEnd = text.starts_with("#&") ? 2 : text.find_first_of("([");
  if (tagEnd == std::string_view::npos || foreignDepth_ == limits::nesting) return std::nullopt;
  const Override depth(foreignDepth_, foreignDepth_ + 1);
  runtime_.spend(std::ssize(text));
  const auto document =
      readDocument(std::make_shared<const SourceFile>("<datum>", std::string(text.substr(tagEnd))));
  if (!document->faults.empty() || document->forms.size() != 1) return std::nullopt;
  return convertTagged(text.substr(0, tagEnd), *document->forms[0]);
}

std::optional<Value> Constants::convertTagged(std::string_view tag, const Datum& datum) {
  if (tag == "#&") {
    const std::optional<Value> contents = convert(datum);
    return contents ? runtime_.constantObject(Type::Box, Values(&*contents, 1)) : contents;
  }
  auto items = datum.isProperList() ? convertItems(datum) : std::nullopt;
  if (!items) return std::nullopt;
  if (tag == "#s" && !items->empty() && items->front().isSymbol()) {
    items->front() =
        makeRecordType(runtime_, items->front(), RecordKind::Prefab, Value::boolean(false),
                       std::vector(items->size() - 1, makeSymbol("field")));
    return runtime_.constantObject(Type::Record, *items);
  }
  if ((tag != "#u8" && tag != "#vu8") || !std::ranges::all_of(*items, isByte)) return std::nullopt;
  return runtime_.constantAtom(makeBytevector(runtime_.heap, *items));
}

Value Constants::convertString(std::string_view text) {
  // The second edition unifies strings by identity, and Racket makes equal literals identical.
  const bool isShared = runtime_.program.host == Host::Racket || text.empty();
  if (const auto known = strings_.find(text); isShared && known != strings_.end())
    return known->second;
  const Value string = runtime_.constantAtom(makeString(runtime_.heap, text));
  if (isShared) strings_.emplace(textOf(string), string);
  return string;
}

}  // namespace relata::scheme
