#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "base/budget.h"
#include "expand/core/core.h"

namespace relata::evaluate {

enum class Strategy : std::uint8_t { Interleave, Ednf, Planned };
/// Whose miniKanren does the search: the solver's, the project's own on Relata's Scheme, or the
/// project's own on the user's Scheme. `Auto` picks one of the first two.
enum class Engine : std::uint8_t { Auto, Native, Imported, External };

constexpr std::array<std::string_view, 3> strategyNames = {"interleave", "ednf", "planned"};
constexpr std::array<std::string_view, 4> engineNames = {"auto", "native", "imported", "external"};

constexpr std::string_view nameOf(Strategy strategy) {
  return strategyNames[static_cast<std::size_t>(strategy)];
}
constexpr std::string_view nameOf(Engine engine) {
  return engineNames[static_cast<std::size_t>(engine)];
}

template <class Enum>
std::optional<Enum> enumeratorNamed(std::span<const std::string_view> names,
                                    std::string_view name) {
  const auto found = std::ranges::find(names, name);
  return found != names.end() ? std::optional(static_cast<Enum>(found - names.begin()))
                              : std::nullopt;
}
inline std::optional<Strategy> strategyNamed(std::string_view name) {
  return enumeratorNamed<Strategy>(strategyNames, name);
}
inline std::optional<Engine> engineNamed(std::string_view name) {
  return enumeratorNamed<Engine>(engineNames, name);
}

class ExternalEngine;

struct Options {
  Strategy strategy = Strategy::Interleave;
  /// Granted anew to each query, test and other top-level form.
  Allowance allowance = {};
  /// Replaces the count of the reported queries.
  std::optional<std::uint64_t> limit = {};
  /// Receives what the code displays; without it, output is dropped.
  std::function<void(std::string_view)> output = {};
  /// When set, coverage is added to it.
  core::ClauseCounts* coverage = nullptr;
  Engine engine = Engine::Auto;
  /// What `Engine::External` needs. It leaves the sandbox, so only the user may ask for one.
  std::shared_ptr<const ExternalEngine> external = {};
};

}  // namespace relata::evaluate
