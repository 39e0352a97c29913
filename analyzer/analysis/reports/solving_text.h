#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"
#include "base/symbol.h"

/// What the `ednf` and `planned` strategies have to report, in words.
namespace relata::analysis {

/// A `project`, and those of its variables that have no value.
struct WaitingProject {
  Span span;
  std::vector<Symbol> needs = {};
};

/// `waiting` is of the first of the branches that were dropped.
std::string incompleteText(std::uint64_t branches, bool hasAnswers,
                           std::span<const WaitingProject> waiting);
/// The answers are those of the written order, in which `project` ran without a value.
std::string shortfallText(const Span& project);

/// What one turn of the `ednf` loop does.
struct StepAction {
  enum class Kind : std::uint8_t { Convert, Emit, ReplaceCalls };
  Kind kind;
  std::size_t calls = 0;
};

std::string actionText(const StepAction& action, std::size_t dropped);
std::string formTooLargeText(std::size_t mostConjunctions);

// Why a conjunction was dropped.
std::string incompleteReason(std::span<const WaitingProject> waiting);
std::string reachedFailReason();
/// `values` may be empty.
std::string failedGoalReason(std::string_view goal, std::string_view values);

}  // namespace relata::analysis
