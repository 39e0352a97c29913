#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "trace/query.h"

namespace relata::trace {

/// The start of a search. Each node is what one branch did next, so a path is a derivation.
struct SearchTree {
  struct Event {
    enum class Kind : std::uint8_t { Query, Call, Clause, Failure, Answer };

    Kind kind = Kind::Query;
    std::size_t parent = 0;
    Span span = {};
    /// The goal with its values at that moment, the clause, or the answer.
    std::string text = {};
    /// From 1. A new turn starts whenever the search goes over to another branch.
    std::uint32_t turn = 1;
  };

  /// In the order in which they happened; the first is the query. Bundled code adds only its
  /// failures, at the user's call.
  std::vector<Event> events = {};
  /// `Budget` too when the search goes on past these events.
  Ending ending = {};
};

SearchTree traceSearchTree(const Query& query, std::size_t mostEvents);

}  // namespace relata::trace
