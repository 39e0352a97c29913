#include "workspace/inspection/type_facts.h"

#include <algorithm>
#include <span>

#include "analysis/findings.h"
#include "analysis/types/printing.h"
#include "base/text.h"
#include "platform/path.h"
#include "syntax/write.h"

namespace relata::workspace {
namespace {

using analysis::types::Grammar;
using analysis::types::TypeId;
using analysis::types::Use;

/// Few, so that the rest of a hover is seen without scrolling.
constexpr std::size_t grammarLinesShown = 12;
constexpr std::size_t grammarLineCharacters = 160;
constexpr std::size_t tagLinesShown = 8;

/// `heading`, and the definitions that `roots` lead to, the nearest first, as far as they fit.
std::vector<std::string> withDefinitions(const std::string& heading, const Grammar& grammar,
                                         std::span<const TypeId> roots) {
  std::vector<std::string> lines;
  std::vector<std::string> leftOut;
  for (const TypeId type : analysis::types::namedTypesIn(grammar, roots)) {
    std::vector<std::string> own = analysis::types::definitionLines(grammar, type);
    if (!lines.empty() && lines.size() + own.size() > grammarLinesShown) {
      leftOut.push_back(grammar[type].name);
      continue;
    }
    if (own.size() > grammarLinesShown) {
      own.resize(grammarLinesShown);
      own.back() = own.back().substr(0, own.back().find('|')) + "| …";
    }
    lines.insert(lines.end(), own.begin(), own.end());
  }
  if (!leftOut.empty()) lines.push_back("; not shown: " + join(leftOut, ", "));
  lines.insert(lines.begin(), heading);
  for (std::string& line : lines) line = shortened(line, grammarLineCharacters);
  return lines;
}

std::vector<std::string> nameWithType(const std::string& name, const Grammar& grammar,
                                      TypeId type) {
  if (type == relations::none || type == analysis::types::anyType) return {name};
  return withDefinitions(format("{} : {}", name, analysis::types::typeText(grammar, type)), grammar,
                         {&type, 1});
}

/// Such as "lines 3, 8; tests.scm, line 2". `uses` are by file.
std::string linesOfUses(std::span<const TagUse> uses, const SourceFile& from) {
  std::vector<std::string> files;
  while (!uses.empty()) {
    const SourceFile* file = uses.front().span.file;
    std::vector<std::string> lines;
    for (; !uses.empty() && uses.front().span.file == file; uses = uses.subspan(1)) {
      std::string line = std::to_string(uses.front().span.lineNumber());
      if (lines.empty() || lines.back() != line) lines.push_back(std::move(line));
    }
    const std::size_t count = lines.size();
    lines.resize(std::min(count, tagLinesShown));
    files.push_back(
        format("{}line{} {}{}", file == &from ? "" : platform::fileNameOf(file->path()) + ", ",
               count > 1 ? "s" : "", join(lines, ", "),
               count > lines.size() ? format(" and {} more", count - lines.size()) : ""));
  }
  return join(files, "; ");
}

}  // namespace

std::vector<std::string> variableWithType(const Snapshot& snapshot, const std::string& label,
                                          const core::Binding& variable) {
  const analysis::types::Types& types = analysis::typesOf(*snapshot.analysis);
  return nameWithType(label, types.grammar, types.typeOf(variable));
}

std::vector<std::string> relationWithTypes(const Snapshot& snapshot, const std::string& label,
                                           relations::RelationId relation) {
  const analysis::types::Types& types = analysis::typesOf(*snapshot.analysis);
  const std::vector<TypeId>& parameters = types.signatures[relation].parameters;
  if (std::ranges::all_of(parameters, [](TypeId id) { return id == analysis::types::anyType; })) {
    return {label};
  }
  return withDefinitions(
      format("{} : {}", label, analysis::types::signatureText(types.grammar, parameters)),
      types.grammar, parameters);
}

RichText describeTag(const Snapshot& snapshot, const TagOccurrence& tag) {
  RichText text;
  const std::vector<TagUse> uses = tagUsesIn(snapshot, tag);
  const analysis::types::Types& types = analysis::typesOf(*snapshot.analysis);
  if (uses.size() == 1 && types[tag.type].constructors.size() < 2) return text;
  // In `absento` it has no type of its own.
  const auto typed = std::ranges::find_if(types.tags, [&](const TagOccurrence& other) {
    return other.identity == tag.identity && other.type != analysis::types::anyType;
  });
  const TagOccurrence& shown =
      tag.type == analysis::types::anyType && typed != types.tags.end() ? *typed : tag;
  const std::string name = excerpt(writeSymbol(tag.name.text()));
  const bool isTag = shown.headsList && shown.type >= analysis::types::builtinTypeCount;
  text.addCode(nameWithType(isTag ? format("({} …)", name) : name, types.grammar, shown.type));
  constexpr std::pair<Use, std::string_view> titles[] = {{Use::Declared, "Declared"},
                                                         {Use::Built, "Built"},
                                                         {Use::Matched, "Matched"},
                                                         {Use::Excluded, "Ruled out"},
                                                         {Use::Expected, "Expected by tests"}};
  for (const auto& [use, title] : titles) {
    std::vector<TagUse> chosen = uses;
    std::erase_if(chosen, [wanted = use](const TagUse& each) { return each.use != wanted; });
    if (!chosen.empty())
      text.addItem(format("{}: {}", title, linesOfUses(chosen, snapshot.file())));
  }
  return text;
}

}  // namespace relata::workspace
