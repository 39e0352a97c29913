#include "analysis/types/printing.h"

#include <algorithm>
#include <unordered_set>

#include "base/text.h"

namespace relata::analysis::types {
namespace {

/// A directive's line, with `;; relata: type ` before it, stays within 100 columns.
constexpr std::size_t longestDefinitionLine = 84;

bool isWrittenInPlace(const Type& type) { return type.name.empty() && type.item == none; }

/// `(tag field ... . tail)`, with each part as `partText(TypeId, index)` gives it.
template <class PartText>
std::string listText(const Constructor& list, PartText&& partText) {
  std::vector<std::string> items;
  if (list.tag) items.emplace_back(list.tag.text());
  for (std::size_t i = 0; i < list.fields.size(); ++i) items.push_back(partText(list.fields[i], i));
  if (list.tail != none) items.push_back(". " + partText(list.tail, list.fields.size()));
  return "(" + join(items, " ") + ")";
}

std::string newVariable(std::string_view stem, std::vector<std::string>& variables) {
  std::string name(stem);
  for (int number = 2; std::ranges::find(variables, name) != variables.end(); ++number) {
    name = format("{}{}", stem, number);
  }
  variables.push_back(name);
  return "," + name;
}

std::string_view variableStem(const Grammar& grammar, TypeId type) {
  if (type == anyType) return "x";
  return grammar[type].name.empty() ? "items" : std::string_view(grammar[type].name);
}

}  // namespace

std::string typeText(const Grammar& grammar, TypeId type) {
  const Type& found = grammar[type];
  if (!found.name.empty()) return found.name;
  if (found.item != none) return format("(list-of {})", typeText(grammar, found.item));
  const Constructor& only = found.constructors.front();
  const bool isSymbol = only.kind == Constructor::Kind::Atom && only.sorts == sort::symbol;
  return (isSymbol ? "'" : "") + constructorText(grammar, only);
}

std::string constructorText(const Grammar& grammar, const Constructor& constructor) {
  const auto partText = [&](TypeId part, std::size_t /*index*/) {
    return isWrittenInPlace(grammar[part])
               ? constructorText(grammar, grammar[part].constructors.front())
               : "," + typeText(grammar, part);
  };
  if (constructor.kind == Constructor::Kind::Atom) return constructor.text;
  if (constructor.kind == Constructor::Kind::Include) return partText(constructor.tail, 0);
  return listText(constructor, partText);
}

std::string patternText(const Grammar& grammar, const Constructor& constructor,
                        std::vector<std::string>& variables) {
  const auto partText = [&](TypeId part, std::size_t index) {
    if (isWrittenInPlace(grammar[part])) {
      return patternText(grammar, grammar[part].constructors.front(), variables);
    }
    const Symbol name =
        index < constructor.fieldNames.size() ? constructor.fieldNames[index] : Symbol();
    return newVariable(name ? name.text() : variableStem(grammar, part), variables);
  };
  if (constructor.kind == Constructor::Kind::Atom) return constructor.text;
  if (constructor.kind == Constructor::Kind::Include) return partText(constructor.tail, 0);
  return listText(constructor, partText);
}

std::string signatureText(const Grammar& grammar, std::span<const TypeId> parameters) {
  std::vector<std::string> texts;
  for (const TypeId parameter : parameters) texts.push_back(typeText(grammar, parameter));
  return "(" + join(texts, " ") + ")";
}

std::vector<TypeId> namedTypesIn(const Grammar& grammar, std::span<const TypeId> roots) {
  std::vector<TypeId> reached;
  std::unordered_set<TypeId> seen;
  const auto reach = [&](TypeId type) {
    if (type != none && type >= builtinTypeCount && seen.insert(type).second) {
      reached.push_back(type);
    }
  };
  std::ranges::for_each(roots, reach);
  for (std::size_t next = 0; next < reached.size();) {
    for (const Constructor& constructor : grammar[reached[next++]].constructors) {
      std::ranges::for_each(constructor.fields, reach);
      reach(constructor.tail);
    }
  }
  std::erase_if(reached, [&](TypeId type) { return grammar[type].name.empty(); });
  return reached;
}

std::vector<std::string> definitionLines(const Grammar& grammar, TypeId type) {
  const std::string& name = grammar[type].name;
  std::vector<std::string> lines = {name + " ="};
  std::string_view separator = " ";
  for (const Constructor& constructor : grammar[type].constructors) {
    const std::string text = constructorText(grammar, constructor);
    if (separator != " " && lines.back().size() + text.size() + 3 > longestDefinitionLine) {
      lines.emplace_back(name.size(), ' ');
    }
    lines.back().append(separator).append(text);
    separator = " | ";
  }
  return lines;
}

std::vector<std::string> typeDirective(const Grammar& grammar, TypeId type) {
  std::vector<std::string> lines = definitionLines(grammar, type);
  std::string_view opening = ";; relata: type ";
  for (std::string& line : lines) {
    line.insert(0, opening);
    opening = ";;              ";
  }
  return lines;
}

std::string signatureDirective(const Grammar& grammar, std::span<const TypeId> parameters) {
  return ";; relata: signature " + signatureText(grammar, parameters);
}

}  // namespace relata::analysis::types
