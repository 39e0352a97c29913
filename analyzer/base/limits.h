#pragma once

#include <cstddef>

/// Hard limits on input, each far above real use. Passing one gets a refusal that names it.
namespace relata::limits {

constexpr std::size_t fileBytes = std::size_t{32} << 20U;
/// Open parentheses and quote marks around one datum.
constexpr std::size_t nesting = 2'000;
/// Depth of the core tree after macros. It bounds every recursive walk of that tree.
constexpr std::size_t expansionDepth = 10'000;
/// Data that macros may produce for one top-level form.
constexpr std::size_t macroOutput = 2'000'000;
constexpr std::size_t importDepth = 100;
constexpr std::size_t numberBits = 1'000'000;
constexpr std::size_t messageBytes = std::size_t{128} << 20U;
/// All the printed answers of one query.
constexpr std::size_t answerBytes = std::size_t{64} << 20U;
/// The stack that `Thread` gives: enough for `expansionDepth` in a sanitized build.
constexpr std::size_t stackBytes = std::size_t{256} << 20U;

}  // namespace relata::limits
