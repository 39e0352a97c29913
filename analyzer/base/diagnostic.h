#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"

namespace relata {

enum class Severity : std::uint8_t { Error, Warning, Info, Hint };

constexpr std::string_view nameOf(Severity severity) {
  constexpr std::string_view names[] = {"error", "warning", "info", "hint"};
  return names[static_cast<std::size_t>(severity)];
}

struct TextEdit {
  Span span;
  std::string replacement;
};

/// Edits to one file that do not overlap and apply together.
struct Fix {
  std::string title;
  std::vector<TextEdit> edits;
  /// False when it can change answers or their order.
  bool safe = false;
};

/// Another place that takes part in a fault.
struct Note {
  Span span;
  std::string message;
};

/// Messages are plain text, with the user's names in backticks; each output format escapes them.
struct Diagnostic {
  std::string rule;
  Severity severity = Severity::Error;
  Span span;
  std::string message;
  std::vector<Note> notes = {};
  std::vector<Fix> fixes = {};
};

}  // namespace relata
