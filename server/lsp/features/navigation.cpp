#include <utility>

#include "lsp/features/features.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/references.h"

namespace relata::lsp {

Json definition(const Request& request) {
  Json places = Json::array();
  for (const Span& span : workspace::definitionsAt(request.program(), request.offset())) {
    if (Json place = request.client.location(span); !place.is_null()) {
      places.push_back(std::move(place));
    }
  }
  return places;
}

Json references(const Request& request) {
  const Field wantsDefinitions = request.params["context"]["includeDeclaration"];
  const bool usesOnly = wantsDefinitions && !wantsDefinitions.flag();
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
  for (const workspace::NameUse& reference :
       workspace::referencesInProgram(request.program(), request.offset())) {
    if (reference.span.file != &request.file()) continue;
    highlights.push_back({{"range", request.client.range(reference.span)},
                          {"kind", reference.role == Occurrence::Role::Use ? read : write}});
  }
  return highlights;
}

}  // namespace relata::lsp
