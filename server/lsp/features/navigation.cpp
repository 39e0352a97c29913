#include <string_view>
#include <utility>
#include <vector>

#include "lsp/features/features.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/references.h"
#include "workspace/navigation/tags.h"

namespace relata::lsp {
namespace {

using analysis::types::Use;

/// In the order of `Use`.
constexpr std::string_view useNames[] = {"built", "matched", "excluded", "expected", "declared"};

/// Locations by what the tag does there, which each also says in a field of Relata's own.
Json tagReferences(const Request& request, const workspace::TagOccurrence& tag, bool usesOnly) {
  const workspace::TagSearch found = workspace::findTag(
      request.workspace, request.snapshot(), tag, workspace::TagSearch::Extent::FilesThatSpellIt,
      request.job("Finding references"));
  Json places = Json::array();
  for (const Use use : {Use::Declared, Use::Built, Use::Matched, Use::Excluded, Use::Expected}) {
    for (const auto& [place, each] : found.uses) {
      if (each.use != use || (usesOnly && use == Use::Declared)) continue;
      places.push_back(request.client.location(each.span));
      places.back()["use"] = useNames[static_cast<std::size_t>(use)];
    }
  }
  return places;
}

}  // namespace

Json definition(const Request& request) {
  Json places = Json::array();
  const workspace::TagOccurrence* tag = workspace::tagAt(request.snapshot(), request.offset());
  for (const Span& span : tag != nullptr
                              ? std::vector{workspace::tagDefinition(request.snapshot(), *tag)}
                              : workspace::definitionsAt(request.program(), request.offset())) {
    if (Json place = request.client.location(span); !place.is_null()) {
      places.push_back(std::move(place));
    }
  }
  return places;
}

Json references(const Request& request) {
  const Field wantsDefinitions = request.params["context"]["includeDeclaration"];
  const bool usesOnly = wantsDefinitions && !wantsDefinitions.flag();
  if (const auto* tag = workspace::tagAt(request.snapshot(), request.offset())) {
    return tagReferences(request, *tag, usesOnly);
  }
  Json places = Json::array();
  for (const workspace::NameUse& reference :
       workspace::findReferences(request.workspace, request.program(), request.offset(),
                                 request.job("Finding references"))) {
    if (usesOnly && reference.role == Occurrence::Role::Definition) continue;
    places.push_back(request.client.location(reference.span));
  }
  return places;
}

Json documentHighlights(const Request& request) {
  constexpr int read = 2;
  constexpr int write = 3;
  Json highlights = Json::array();
  const auto add = [&](const Span& span, bool writes) {
    if (span.file != &request.file()) return;
    highlights.push_back({{"range", request.client.range(span)}, {"kind", writes ? write : read}});
  };
  if (const auto* tag = workspace::tagAt(request.snapshot(), request.offset())) {
    for (const workspace::TagUse& each : workspace::tagUsesIn(request.snapshot(), *tag)) {
      add(each.span, each.use == Use::Built || each.use == Use::Declared);
    }
    return highlights;
  }
  for (const workspace::NameUse& reference :
       workspace::referencesInProgram(request.program(), request.offset())) {
    add(reference.span, reference.role != Occurrence::Role::Use);
  }
  return highlights;
}

}  // namespace relata::lsp
