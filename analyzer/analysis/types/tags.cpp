#include "analysis/types/tags.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace relata::analysis::types {
namespace {

/// Groups the occurrences that share a key.
class Identities {
 public:
  enum class By : std::uint8_t { Class, DeclaredType, Spelling };

  explicit Identities(std::size_t count) : sets_(static_cast<std::uint32_t>(count), false) {}

  void join(std::uint32_t one, std::uint32_t other) { sets_.join(one, other); }
  void file(std::uint32_t occurrence, Symbol name, By by, std::uint32_t key) {
    join(occurrence, firsts_.try_emplace({name.hash(), by, key}, occurrence).first->second);
  }
  std::uint32_t of(std::uint32_t occurrence) const { return sets_.find(occurrence); }

 private:
  Classes sets_;
  std::map<std::tuple<std::size_t, By, std::uint32_t>, std::uint32_t> firsts_;
};

/// Calls `visit(TypeId)` on a declared type and on those that it includes.
template <class Visit>
void forEachIncluded(const Grammar& grammar, TypeId type, Visit&& visit) {
  std::vector<TypeId> included = {type};
  for (std::size_t next = 0; next < included.size(); ++next) {
    visit(included[next]);
    for (const Constructor& each : grammar[included[next]].constructors) {
      if (each.kind == Constructor::Kind::Include &&
          std::ranges::find(included, each.tail) == included.end()) {
        included.push_back(each.tail);
      }
    }
  }
}

bool hasSymbol(const Type& type, Symbol name) {
  return std::ranges::any_of(type.constructors, [&](const Constructor& each) {
    return each.tag == name ||
           (each.sorts == sort::symbol && each.value == static_cast<std::int64_t>(name.hash()));
  });
}

}  // namespace

std::vector<TagOccurrence> findTags(const Patterns& patterns, const Components& components,
                                    const Declared& declared, const std::vector<TypeId>& typeAt) {
  Inference meetings(patterns, components, Reading::Meetings);
  meetings.addQueries();
  const Classes& classes = meetings.typing.classes;

  std::vector<bool> headsList(patterns.patterns.size());
  for (const Pattern& pattern : patterns.patterns) {
    if (pattern.isList()) headsList[pattern.first] = true;
  }
  std::vector<TagOccurrence> tags = declared.tags;
  std::vector<ClassId> places(tags.size(), none);
  // A symbol that may be compared with any part of a term, or that unknown code sees.
  std::unordered_set<Symbol> global;
  for (PatternId id = 0; id < patterns.patterns.size(); ++id) {
    const Pattern& symbol = patterns[id];
    if (!symbol.isSymbol() || !symbol.span || symbol.span.isBundled()) continue;
    const Placement& placement = meetings.typing.placements[id];
    ClassId in = placement.in;
    if (in == none || classes.lookUp(in, {}) != none) global.insert(symbol.datum->name);
    if (const FormId pair = placement.isTag ? classes.lookUp(in, FormKey::pair()) : none;
        pair != none) {
      in = classes[pair].parts;
    }
    places.push_back(in != none ? classes.find(in) : none);
    tags.push_back({.span = symbol.span,
                    .name = symbol.datum->name,
                    .type = typeAt[id],
                    .use = patterns.useOf(id),
                    .headsList = headsList[id],
                    .relation = patterns.statementOf(id).relation});
  }

  Identities identities(tags.size());
  std::map<std::pair<std::string_view, std::uint32_t>, std::uint32_t> bySpan;
  for (std::uint32_t i = 0; i < tags.size(); ++i) {
    const TagOccurrence& tag = tags[i];
    identities.join(i,
                    bySpan.try_emplace({tag.span.file->path(), tag.span.begin}, i).first->second);
    if (places[i] != none) identities.file(i, tag.name, Identities::By::Class, places[i]);
    if (global.contains(tag.name)) identities.file(i, tag.name, Identities::By::Spelling, 0);
    if (tag.type >= declared.grammar.size()) continue;
    forEachIncluded(declared.grammar, tag.type, [&](TypeId type) {
      if (hasSymbol(declared.grammar[type], tag.name)) {
        identities.file(i, tag.name, Identities::By::DeclaredType, type);
      }
    });
  }
  std::vector<TagOccurrence> inOrder;
  for (const auto& [place, index] : bySpan) {
    inOrder.push_back(tags[index]);
    inOrder.back().identity = identities.of(index);
  }
  return inOrder;
}

}  // namespace relata::analysis::types
