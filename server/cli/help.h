#pragma once

#include <string>

#include "cli/command.h"

namespace relata::cli {

/// What `relata --help` prints.
std::string helpText();

/// What `relata COMMAND --help` prints.
std::string helpText(const Command& command);

/// relata(1), in roff.
std::string manPage();

}  // namespace relata::cli
