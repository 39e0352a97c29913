#include "rules/flow/plain_data.h"

#include <algorithm>
#include <unordered_set>

#include "analysis/findings.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

std::unordered_set<Symbol> symbolsQuotedByImplementation(const Program& program) {
  std::unordered_set<Symbol> quoted;
  for (const auto& document : program.documents) {
    if (document->file.get() != program.implementation.file) continue;
    for (const Datum* form : document->forms) {
      walkDatum(*form, [&](const Datum& part) {
        if (part.items.size() != 2 ||
            !(part.startsWith("quote") || part.startsWith("quasiquote"))) {
          return;
        }
        const Datum& datum = *part.items[1];
        const Datum& tag = datum.items.empty() ? datum : *datum.items.front();
        if (tag.isSymbol()) quoted.insert(tag.name);
      });
    }
  }
  return quoted;
}

}  // namespace

std::vector<bool> relationsWithOwnTerms(const Context& context) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  std::vector<bool> found(summaries.model().relations.size());
  if (!context.program.implementation.hasOwnUnifier) return found;
  const std::unordered_set<Symbol> tags = symbolsQuotedByImplementation(context.program);
  const auto isOwn = [&](const relations::Term& term) {
    using Kind = relations::Term::Kind;
    return term.kind != Kind::Variable && term.kind != Kind::Pair &&
           ((term.sorts & sort::other) != 0 ||
            (term.datum != nullptr && tags.contains(term.datum->name)));
  };
  const auto holdsOwn = [&](relations::RelationId id) {
    return std::ranges::any_of(summaries[id].terms, isOwn) ||
           std::ranges::any_of(summaries[id].callees,
                               [&](relations::RelationId callee) -> bool { return found[callee]; });
  };
  // Callees come first.
  for (std::uint32_t component = 0; component < summaries.components().count(); ++component) {
    const auto members = summaries.components().members(component);
    if (std::ranges::none_of(members, holdsOwn)) continue;
    for (const relations::RelationId id : members) found[id] = true;
  }
  return found;
}

}  // namespace relata::rules
