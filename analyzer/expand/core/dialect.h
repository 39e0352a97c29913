#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace relata {

/// Which miniKanren's search order and printed form a program has.
enum class Dialect : std::uint8_t { Faster, Trs2, Trs1 };

constexpr std::string_view nameOf(Dialect dialect) {
  constexpr std::string_view names[] = {"faster", "trs2", "trs1"};
  return names[static_cast<std::size_t>(dialect)];
}

constexpr std::optional<Dialect> dialectNamed(std::string_view name) {
  for (const Dialect dialect : {Dialect::Faster, Dialect::Trs2, Dialect::Trs1}) {
    if (nameOf(dialect) == name) return dialect;
  }
  return std::nullopt;
}

/// The Scheme around the relations, which decides the meaning of a few names such as `sort`.
enum class Host : std::uint8_t { Chez, Racket };

}  // namespace relata
