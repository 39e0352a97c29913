#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "base/file_system.h"
#include "syntax/document.h"

namespace relata::expand {

/// How far to look for the files that load a file.
enum class SearchExtent : bool {
  Near,  ///< in its own folder, if that is small
  Far,   ///< in a large folder too, and in the folder above
};

/// The string in `(load "path")` or `(include "path")`; null for any other form.
const Datum* pathLoadedBy(const Datum& form);

/// A few files that `load` or `include` the one at `path`, directly or not, and that nothing loads
/// in turn; the likeliest first.
std::vector<std::shared_ptr<const Document>> rootsLoading(const std::string& path,
                                                          const FileSystem& files,
                                                          SearchExtent reach);

}  // namespace relata::expand
