#pragma once

#include <string>
#include <string_view>

#include "base/source.h"

namespace relata::host {

/// Gives the file that `before` was read from the new `text`, in its own encoding. A reader, or a
/// crash, sees all of the old file or all of the new. Permissions and symbolic links are kept.
/// Refuses a read-only file, and one that no longer holds `before`.
/// Returns what completes "cannot write PATH: ...", or nothing on success.
[[nodiscard]] std::string replaceFile(const SourceFile& before, std::string_view text);

}  // namespace relata::host
