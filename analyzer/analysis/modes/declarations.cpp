#include "analysis/modes/declarations.h"

#include <algorithm>
#include <map>

#include "base/text.h"
#include "expand/core/directives.h"

namespace relata::analysis {
namespace {

/// The named relations of one file, by where their names start.
using RelationsByPlace = std::map<std::uint32_t, RelationId>;

RelationsByPlace relationsIn(const SourceFile& file, const relations::Model& model) {
  RelationsByPlace found;
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    const Relation& relation = model[id];
    if (relation.name && !relation.isCopy && relation.nameSpan.file == &file) {
      found.try_emplace(relation.nameSpan.begin, id);
    }
  }
  return found;
}

RelationId relationOfMode(const Directive& directive, const RelationsByPlace& places,
                          const relations::Model& model) {
  const auto next = places.lower_bound(directive.subject);
  if (next == places.end()) return none;
  const SourceFile& file = *directive.span.file;
  const bool follows = model[next->second].span.begin == directive.subject ||
                       file.lineOf(next->first) == file.lineOf(directive.subject);
  return follows ? next->second : none;
}

void declare(const Directive& directive, RelationId id, const Relation& relation,
             Declarations& all) {
  DeclaredMode mode{.comment = directive.span};
  for (std::size_t i = 0; i < directive.words.size(); ++i) {
    const std::string_view word = directive.words[i].text();
    if (word == "in") {
      mode.in |= bitOf(i);
    } else if (word == "out") {
      mode.out |= bitOf(i);
    } else if (word != "?") {
      return all.faults.push_back(
          {directive.words[i],
           format("`{}` is not a mode: write `in`, `out` or `?`", excerpt(word))});
    }
  }
  if (directive.words.size() != relation.writtenCount) {
    return all.faults.push_back(
        {directive.span,
         format("this mode needs one word for each parameter of `{}`: {}, not {}",
                relation.name.text(), relation.writtenCount, directive.words.size())});
  }
  // Nothing is declared of the names that it takes from around it, so they cause no complaint.
  mode.in |= allBits(relation.parameterCount) & ~allBits(relation.writtenCount);
  all.modes[id].push_back(mode);
}

}  // namespace

Declarations readDeclarations(const Program& program, const relations::Model& model) {
  Declarations all;
  for (const auto& document : program.documents) {
    std::vector<Directive> directives = directivesOf(*document);
    std::erase_if(directives,
                  [](const Directive& each) { return each.kind != Directive::Kind::Mode; });
    if (directives.empty()) continue;
    const RelationsByPlace places = relationsIn(*document->file, model);
    for (const Directive& directive : directives) {
      if (const RelationId id = relationOfMode(directive, places, model); id != none) {
        declare(directive, id, model[id], all);
      } else if (!program.hasUnknownNames && !model.isAbandoned) {
        all.faults.push_back(
            {directive.span, "a mode belongs directly above the definition of a relation"});
      }
    }
  }
  return all;
}

std::string modeText(Mode in, Mode out, std::size_t count) {
  std::vector<std::string_view> words(count, "?");
  for (std::size_t i = 0; i < count; ++i) {
    if (hasBit(in | out, i)) words[i] = hasBit(in, i) ? "in" : "out";
  }
  return "(" + join(words, " ") + ")";
}

}  // namespace relata::analysis
