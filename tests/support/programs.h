#pragma once

#include <map>
#include <memory>
#include <string>

#include "base/file_system.h"
#include "expand/core/program.h"

namespace relata::testing_support {

/// Expands `text` as /project/main.scm, with `neighbours` (name to text) beside it.
inline std::shared_ptr<const Program> programOf(
    const std::string& text, const std::map<std::string, std::string>& neighbours = {},
    const ExpandOptions& options = {}) {
  MemoryFileSystem files;
  for (const auto& [name, contents] : neighbours) files.add("/project/" + name, contents);
  return expandProgram(readDocument(files.add("/project/main.scm", text)), files, options);
}

}  // namespace relata::testing_support
