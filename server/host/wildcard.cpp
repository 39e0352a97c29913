#include "host/wildcard.h"

#include <bitset>
#include <cctype>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace relata::host {
namespace {

using ByteSet = std::bitset<256>;

unsigned char takeLiteral(std::string_view& pattern) {
  if (pattern.size() > 1 && pattern.front() == '\\') pattern.remove_prefix(1);
  const auto byte = static_cast<unsigned char>(pattern.front());
  pattern.remove_prefix(1);
  return byte;
}

/// Takes a class such as `[:digit:]`, if `pattern` starts with one.
bool takeNamedClass(std::string_view& pattern, ByteSet& set) {
  using Test = int (*)(int);
  static const std::pair<std::string_view, Test> classes[] = {
      {"[:alnum:]", std::isalnum}, {"[:alpha:]", std::isalpha}, {"[:blank:]", std::isblank},
      {"[:cntrl:]", std::iscntrl}, {"[:digit:]", std::isdigit}, {"[:graph:]", std::isgraph},
      {"[:lower:]", std::islower}, {"[:print:]", std::isprint}, {"[:punct:]", std::ispunct},
      {"[:space:]", std::isspace}, {"[:upper:]", std::isupper}, {"[:xdigit:]", std::isxdigit}};
  for (const auto& [name, test] : classes) {
    if (!pattern.starts_with(name)) continue;
    for (int byte = 0; byte < 128; ++byte) set[byte] = set[byte] || test(byte) != 0;
    pattern.remove_prefix(name.size());
    return true;
  }
  return false;
}

ByteSet inBothCases(ByteSet set) {
  for (int lower = 'a'; lower <= 'z'; ++lower) {
    const int upper = std::toupper(lower);
    set[lower] = set[upper] = set[lower] || set[upper];
  }
  return set;
}

/// Takes a `[...]`. One that is never closed accepts nothing.
ByteSet takeBrackets(std::string_view& pattern, bool ignoreCase) {
  pattern.remove_prefix(1);
  const bool negated = pattern.starts_with('!') || pattern.starts_with('^');
  if (negated) pattern.remove_prefix(1);
  ByteSet set;
  for (bool first = true; !pattern.empty(); first = false) {
    if (!first && pattern.front() == ']') {
      pattern.remove_prefix(1);
      if (ignoreCase) set = inBothCases(set);
      return negated ? ~set : set;
    }
    if (takeNamedClass(pattern, set)) continue;
    const unsigned low = takeLiteral(pattern);
    const bool isRange = pattern.size() > 1 && pattern[0] == '-' && pattern[1] != ']';
    if (isRange) pattern.remove_prefix(1);
    const unsigned high = isRange ? takeLiteral(pattern) : low;
    for (unsigned byte = low; byte <= high; ++byte) set.set(byte);
  }
  return {};
}

}  // namespace

bool wildcardMatches(std::string_view pattern, std::string_view name, bool ignoreCase) {
  // An element is the bytes that it accepts, or nothing for a star.
  using Element = std::optional<ByteSet>;
  std::vector<Element> elements;
  elements.reserve(pattern.size());
  while (!pattern.empty()) {
    if (pattern.front() == '[') {
      elements.emplace_back(takeBrackets(pattern, ignoreCase));
    } else if (pattern.front() == '*' || pattern.front() == '?') {
      elements.push_back(takeLiteral(pattern) == '*' ? Element() : ~ByteSet());
    } else {
      const ByteSet literal = ByteSet().set(takeLiteral(pattern));
      elements.emplace_back(ignoreCase ? inBothCases(literal) : literal);
    }
  }
  // A final star may match nothing, so both end in a byte that no name holds.
  elements.emplace_back(ByteSet().set('/'));
  return sequenceMatches(
      elements, std::string(name) + '/', [](const Element& element) { return !element; },
      [](const Element& element, char byte) {
        return element->test(static_cast<unsigned char>(byte));
      });
}

}  // namespace relata::host
