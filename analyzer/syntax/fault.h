#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "base/diagnostic.h"

namespace relata {

/// Text with more faults than this is not Scheme, and a longer list would help nobody.
constexpr std::size_t maxSyntaxFaults = 100;

inline Diagnostic syntaxFault(Span span, std::string message) {
  return {"syntax-error", Severity::Error, span, std::move(message)};
}

/// A repair is a guess at what the author meant, so it is never marked safe.
inline Fix guessedFix(std::string title, Span span, std::string replacement) {
  return {std::move(title), {{span, std::move(replacement)}}, false};
}

}  // namespace relata
