#pragma once

#include <cstdint>
#include <vector>

#include "syntax/datum.h"
#include "syntax/document.h"

namespace relata {

/// Calls `visit` on `datum` and on everything in it, parents first.
template <class Visit>
void walkDatum(const Datum& datum, Visit&& visit) {
  visit(datum);
  for (const Datum* item : datum.items) walkDatum(*item, visit);
  if (datum.tail != nullptr) walkDatum(*datum.tail, visit);
}

/// The data around a cursor, from the top-level form inwards; empty between forms. A cursor at
/// either edge counts. Where two data meet, an atom beats a list, and then the later one wins.
std::vector<const Datum*> pathAt(const Document& document, std::uint32_t offset);

/// Whether a cursor is in a comment of any kind.
bool isInComment(const Document& document, std::uint32_t offset);

/// Whether two data have the same structure and atoms, wherever and however they were written.
bool sameDatum(const Datum& left, const Datum& right);

}  // namespace relata
