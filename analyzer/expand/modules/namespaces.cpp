// The part of the loader that serves Racket's `module->namespace`.

#include "base/text.h"
#include "expand/modules/loader.h"
#include "syntax/walk.h"

namespace relata::expand {

/// The miniKanren in use must be known before the program runs, so the modules whose namespaces it
/// may ask for are required before it: each whose path is written in such a call, or, if a path is
/// computed, each that a string in the file names.
void Loader::requireNamespaces(const FormPosition& place) {
  if (x_.program().host != Host::Racket) return;
  std::vector<const Datum*> written;
  std::vector<const Datum*> strings;
  bool isComputed = false;
  for (const Datum* form : place.document->forms) {
    if (isAmong(headOf(*form), "require include load")) continue;
    walkDatum(*form, [&](const Datum& part) {
      if (part.kind == DatumKind::String && hasSourceExtension(part.text)) strings.push_back(&part);
      if (!isTagged(part, "module->namespace")) return;
      const bool isWritten = part.items[1]->kind == DatumKind::String;
      if (isWritten) written.push_back(part.items[1]);
      isComputed |= !isWritten;
    });
  }
  for (const Datum* path : isComputed ? strings : written) {
    topLevel_.withinLimits(*path, [&] {
      const std::string name(path->text);
      const Located located = find({&name, 1}, Search::BesideFile, place);
      if (located.document && located.document->language && located.identity != entryIdentity_) {
        namespaces_.emplace(name, require(*path, located, place));
      }
    });
  }
}

Module& Loader::namespaceAt(std::string_view path) const {
  const auto found = namespaces_.find(path);
  if (found == namespaces_.end() || found->second == nullptr) {
    unsupported(format("reading `{}` while the program runs", excerpt(path, 200)));
  }
  return *found->second;
}

}  // namespace relata::expand
