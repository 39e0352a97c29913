#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "solver/logic/store.h"

namespace relata::trace {

using namespace solver;

/// What is known of a call's arguments at one moment. It does not change with later bindings.
class CallPattern {
 public:
  /// Numbers the strings and large numbers of patterns that are to be compared.
  using Atoms = std::unordered_map<std::string, std::uint64_t>;

  /// Nothing when the arguments are too large to keep.
  static std::optional<CallPattern> of(Runtime& runtime, Store& store, Values arguments,
                                       Atoms& atoms);

  /// Whether every unification and constraint that holds with `other` holds with this as well.
  bool isNoMoreBoundThan(const CallPattern& other) const;
  /// Equal apart from the names of variables, even to Scheme code, which can tell a bound variable
  /// from its value.
  bool operator==(const CallPattern&) const = default;
  std::size_t size() const { return terms_.size(); }
  std::size_t bytes() const { return (terms_.capacity() + unwalked_.capacity()) * sizeof(Token); }

 private:
  struct Token {
    enum class Kind : std::uint8_t { Variable, Atom, Interned, Compound };
    Kind kind;
    /// How many terms follow as the parts of a compound.
    std::uint32_t parts;
    std::uint64_t identity;
    bool operator==(const Token&) const = default;
  };
  class Builder;

  /// In prefix order, with bound variables replaced, and as Scheme code sees them.
  std::vector<Token> terms_;
  std::vector<Token> unwalked_;
  /// Those of the unbound variables, as an answer would show them; empty for none.
  std::string constraints_;
};

}  // namespace relata::trace
