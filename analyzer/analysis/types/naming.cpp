#include "analysis/types/naming.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/text.h"
#include "syntax/write.h"

namespace relata::analysis::types {
namespace {

/// `env` for `env2`, `env^` and `env-1`. Empty if it could not be a type's name.
std::string_view stemOf(std::string_view name) {
  const std::size_t last = name.find_last_not_of("0123456789^'_-");
  const std::string_view stem = name.substr(0, last == std::string_view::npos ? 0 : last + 1);
  return stem != "=" && stem != "list-of" && writeSymbol(stem) == stem ? stem : "";
}

bool isPairForm(const Draft::Alternative& alternative) {
  return alternative.form.key.kind == FormKey::Kind::Pair;
}

bool isInfix(const Draft::Alternative& alternative) {
  return alternative.form.key.kind == FormKey::Kind::Tagged && alternative.form.item > 0;
}

bool isEmptyForm(const Draft::Alternative& alternative) {
  return alternative.form.key == FormKey::emptyList();
}

bool isBit(const Type& type) {
  return std::ranges::all_of(type.constructors, [](const Constructor& each) {
    return each.sorts == sort::number && (each.value == 0 || each.value == 1);
  });
}

bool isBoolean(const Type& type) {
  return std::ranges::all_of(type.constructors,
                             [](const Constructor& each) { return each.sorts == sort::boolean; });
}

}  // namespace

GrammarBuilder::GrammarBuilder(const Patterns& patterns, const Classes& classes, Grammar& grammar)
    : patterns_(patterns),
      drafts_(patterns, classes),
      grammar_(grammar),
      firstInferred_(static_cast<TypeId>(grammar.size())),
      types_(drafts_.drafts.size(), none),
      namings_(drafts_.drafts.size()) {}

TypeId GrammarBuilder::typeOfDraft(std::uint32_t draft) {
  if (drafts_.drafts[draft].known != none) return drafts_.drafts[draft].known;
  if (types_[draft] == none) {
    types_[draft] = static_cast<TypeId>(grammar_.size());
    grammar_.emplace_back();
    draftsOfTypes_.push_back(draft);
  }
  return types_[draft];
}

/// The type whose only term is the tag of a form.
TypeId GrammarBuilder::typeOfTag(const Form& tagged) {
  const PatternId tag = patterns_[tagged.source].first + tagged.item;
  drafts_.drafts.push_back(
      {.alternatives = {{{.key = Typing::atomKey(patterns_[tag]), .source = tag}}}});
  types_.push_back(none);
  namings_.emplace_back();
  return typeOfDraft(static_cast<std::uint32_t>(types_.size() - 1));
}

void GrammarBuilder::suggestName(ClassId id, std::string_view name, bool isParameter) {
  const std::uint32_t draft = drafts_.draftOf[id];
  if (drafts_.drafts[draft].known != none) return;
  namings_[draft].isParameter |= isParameter;
  const std::string_view stem = stemOf(name);
  if (stem.empty()) return;
  // A word says more than a letter.
  namings_[draft].votes[std::string(stem)] +=
      (isParameter ? 1'000 : 1) * (stem.substr(0, stem.find('-')).size() > 2 ? 3 : 1);
}

void GrammarBuilder::finish() {
  for (std::size_t next = 0; next < draftsOfTypes_.size(); ++next) {
    define(firstInferred_ + static_cast<TypeId>(next), draftsOfTypes_[next]);
  }
  assignNames();
}

void GrammarBuilder::define(TypeId type, std::uint32_t draft) {
  const auto& alternatives = drafts_.drafts[draft].alternatives;
  std::vector<Constructor> constructors;
  for (const Draft::Alternative& alternative : alternatives) {
    const PatternId source = alternative.form.source;
    const std::size_t first = constructors.size();
    if (isPairForm(alternative)) {
      addLists({.kind = Constructor::Kind::List}, alternative, draft, constructors);
    } else {
      constructors.push_back(atomOrTag(alternative));
    }
    for (std::size_t i = first; source != none && i < constructors.size(); ++i) {
      if (!patterns_[source].span.isBundled()) constructors[i].span = patterns_[source].span;
    }
  }
  if (alternatives.size() == 2 && isEmptyForm(alternatives[0]) && isPairForm(alternatives[1]) &&
      alternatives[1].parts[1] == draft) {
    grammar_[type].item = constructors[1].fields[0];
  }
  grammar_[type].constructors = std::move(constructors);
}

/// Adds the name of the part of a form's source at `index`.
void GrammarBuilder::addPart(Constructor& list, const Form& form, std::uint32_t index) const {
  Symbol name;
  if (form.source != none && index < patterns_[form.source].count) {
    const Pattern& part = patterns_[patterns_[form.source].first + index];
    if (part.isVariable() && !patterns_.bindingOf(part).generated) {
      name = patterns_.bindingOf(part).name;
    }
  }
  list.fieldNames.push_back(name);
}

Constructor GrammarBuilder::atomOrTag(const Draft::Alternative& alternative) {
  const Form& form = alternative.form;
  if (form.key.kind == FormKey::Kind::Sort) {
    return {.kind = Constructor::Kind::Include, .tail = typeOfSort(form.key.sorts)};
  }
  if (form.key.kind == FormKey::Kind::Atom) {
    return {.sorts = form.key.sorts,
            .value = form.key.value,
            .text = isEmptyForm(alternative) ? "()" : writeDatum(*patterns_[form.source].datum)};
  }
  Constructor list{.kind = Constructor::Kind::List,
                   .tag = patterns_[patterns_[form.source].first + form.item].datum->name};
  for (std::uint32_t i = 0; i < form.key.parts; ++i) {
    const TypeId part = typeOfDraft(alternative.parts[i]);
    if (form.key.dotted && i + 1 == form.key.parts) {
      list.tail = part;
    } else {
      list.fields.push_back(part);
    }
    addPart(list, form, form.item + i + 1);
  }
  return list;
}

/// Whether the rest of a list is written as further items, not as a tail with a type of its own.
bool GrammarBuilder::isSpelledOut(std::uint32_t rest, std::uint32_t whole,
                                  std::size_t count) const {
  constexpr std::size_t mostItems = 12;
  // It must come to an end without a loop.
  for (; count < mostItems && rest != whole; ++count) {
    const auto& alternatives = drafts_.drafts[rest].alternatives;
    const auto pair = std::ranges::find_if(alternatives, isPairForm);
    const bool isList = std::ranges::all_of(alternatives, [](const Draft::Alternative& each) {
      return isPairForm(each) || isEmptyForm(each) || isInfix(each);
    });
    if (alternatives.empty() || !isList) return false;
    if (pair == alternatives.end()) return true;
    if (pair->parts[1] == rest) return false;
    if (alternatives.size() == 1) return true;
    rest = pair->parts[1];
  }
  return false;
}

void GrammarBuilder::addLists(Constructor list, const Draft::Alternative& pair, std::uint32_t whole,
                              std::vector<Constructor>& constructors) {
  list.fields.push_back(typeOfDraft(pair.parts[0]));
  addPart(list, pair.form, pair.form.item);
  if (!isSpelledOut(pair.parts[1], whole, list.fields.size())) {
    list.tail = typeOfDraft(pair.parts[1]);
    addPart(list, pair.form, pair.form.item + 1U);
    constructors.push_back(std::move(list));
    return;
  }
  for (const Draft::Alternative& rest : drafts_.drafts[pair.parts[1]].alternatives) {
    if (isPairForm(rest)) {
      addLists(list, rest, whole, constructors);
      continue;
    }
    constructors.push_back(list);
    if (!isInfix(rest)) continue;
    Constructor& longer = constructors.back();
    const Constructor end = atomOrTag(rest);
    longer.fields.push_back(typeOfTag(rest.form));
    longer.fieldNames.emplace_back();
    longer.fields.insert(longer.fields.end(), end.fields.begin(), end.fields.end());
    longer.fieldNames.insert(longer.fieldNames.end(), end.fieldNames.begin(), end.fieldNames.end());
    longer.tail = end.tail;
  }
}

/// The parts of a type's text where it is used. Names one that would hold itself, or be long.
std::size_t GrammarBuilder::measure(TypeId type, std::size_t depth) {
  constexpr std::size_t mostParts = 10, open = 0, unseen = none;
  if (type == none) return 0;
  if (type < firstInferred_) return 1;
  const std::size_t index = type - firstInferred_;
  if (sizes_[index] == open || depth > mostParts) isNamed_[index] = true;
  if (isNamed_[index]) return 1;
  if (sizes_[index] != unseen) return sizes_[index];
  sizes_[index] = open;
  std::size_t size = 1;
  if (grammar_[type].item != none) {
    size += measure(grammar_[type].item, depth + 1);
  } else {
    const Constructor& only = grammar_[type].constructors.front();
    for (const TypeId field : only.fields) size += measure(field, depth + 1);
    size += measure(only.tail, depth + 1);
  }
  sizes_[index] = size;
  if (size > mostParts) isNamed_[index] = true;
  return isNamed_[index] ? 1 : size;
}

void GrammarBuilder::assignNames() {
  const std::size_t count = draftsOfTypes_.size();
  sizes_.assign(count, none);
  isNamed_.assign(count, false);
  const auto isTuple = [&](TypeId type) {
    return type >= firstInferred_ && grammar_[type].constructors.size() == 1 &&
           grammar_[type].constructors[0].kind == Constructor::Kind::List;
  };
  for (std::size_t i = 0; i < count; ++i) {
    const Type& type = grammar_[firstInferred_ + i];
    const bool isOwn =
        namings_[draftsOfTypes_[i]].isParameter && drafts_.drafts[draftsOfTypes_[i]].isShared;
    isNamed_[i] = type.item != none ? isOwn && isTuple(type.item)
                                    : type.constructors.size() > 1 ||
                                          (type.constructors[0].tag &&
                                           (isOwn || type.constructors[0].tag == "list-of"));
  }
  for (std::size_t i = 0; i < count; ++i) measure(firstInferred_ + static_cast<TypeId>(i), 0);

  struct Claim {
    std::uint32_t votes;
    std::size_t index;
    std::string_view name;
  };
  std::vector<Claim> claims;
  for (std::size_t i = 0; i < count; ++i) {
    if (!isNamed_[i]) continue;
    Claim best{0, i, "term"};
    for (const auto& [name, votes] : namings_[draftsOfTypes_[i]].votes) {
      if (votes > best.votes) best = {votes, i, name};
    }
    if (isBoolean(grammar_[firstInferred_ + i])) best.name = "boolean";
    if (isBit(grammar_[firstInferred_ + i])) best.name = "bit";
    if (drafts_.drafts[draftsOfTypes_[i]].isShared) best.votes *= 4;
    claims.push_back(best);
  }
  std::ranges::stable_sort(claims, std::ranges::greater(), &Claim::votes);
  std::unordered_set<std::string> taken;
  for (TypeId type = 0; type < firstInferred_; ++type) taken.insert(grammar_[type].name);
  std::unordered_map<std::string_view, int> repeats;
  for (const Claim& claim : claims) {
    std::string name(claim.name);
    while (!taken.insert(name).second) name = format("{}{}", claim.name, ++repeats[claim.name] + 1);
    grammar_[firstInferred_ + claim.index].name = std::move(name);
  }
}

}  // namespace relata::analysis::types
