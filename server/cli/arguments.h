#pragma once

#include <span>

#include "cli/command.h"

namespace relata::cli {

/// Reads the words that follow the command's name. Throws `UsageError` on bad usage.
ParsedArguments parseArguments(const Command& command, std::span<const std::string_view> words);

}  // namespace relata::cli
