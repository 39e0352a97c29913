#include "analysis/modes/declarations.h"

#include <algorithm>

#include "base/text.h"

namespace relata::analysis {
namespace {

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

DirectiveSubjects::DirectiveSubjects(const SourceFile& file, const relations::Model& model)
    : model_(model) {
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    const Relation& relation = model[id];
    if (relation.name && !relation.isCopy && relation.nameSpan.file == &file) {
      places_.try_emplace(relation.nameSpan.begin, id);
    }
  }
}

RelationId DirectiveSubjects::of(const Directive& directive) const {
  const auto next = places_.lower_bound(directive.subject);
  if (next == places_.end()) return none;
  const SourceFile& file = *directive.span.file;
  const bool follows = model_[next->second].span.begin == directive.subject ||
                       file.lineOf(next->first) == file.lineOf(directive.subject);
  return follows ? next->second : none;
}

Declarations readDeclarations(const Program& program, const relations::Model& model) {
  Declarations all;
  for (const auto& document : program.documents) {
    std::vector<Directive> directives = directivesOf(*document);
    std::erase_if(directives,
                  [](const Directive& each) { return each.kind != Directive::Kind::Mode; });
    if (directives.empty()) continue;
    const DirectiveSubjects subjects(*document->file, model);
    for (const Directive& directive : directives) {
      if (const RelationId id = subjects.of(directive); id != none) {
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
