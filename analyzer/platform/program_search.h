#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "platform/environment.h"
#include "platform/files.h"
#include "platform/path.h"

namespace relata::platform {

/// `findProgram`, for a PATH with this `separator`. `programAt(path)` gives the program that a path
/// stands for, if any.
template <class ProgramAt>
std::optional<std::string> searchForProgram(const std::string& program, char separator,
                                            ProgramAt programAt) {
  if (fileNameOf(program) != program) return programAt(absolutePath(program));
  const std::string folders = environmentValue("PATH");
  for (std::string_view rest = folders; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(separator));
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
    if (!isAbsolute(folder)) continue;
    if (std::optional<std::string> found = programAt(joinPath(folder, program))) return found;
  }
  return std::nullopt;
}

}  // namespace relata::platform
